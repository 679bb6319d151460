-- One row per control and year in which Medicare covers them, if any control has a claim in it: the
-- general Medicare sample. Of several periods of cover in one year, the first is taken.

with recorded as (
    select
        count(state) > 0 as has_states,
        count(hispanic) > 0 as has_ethnicity
    from {{ ref('stg_controls') }}
),

places as (
    {{ state_spellings() }}
),

years as (
    select distinct year(claims.through_date) as year
    from {{ ref('stg_claims') }} as claims
    inner join {{ ref('stg_controls') }} as controls on claims.patient_id = controls.patient_id
),

yearly as (
    select
        periods.patient_id,
        cast(years.year as integer) as year,
        min(periods.start_date) as cover_start,
        min(periods.end_date) as cover_end
    from {{ ref('covered_periods') }} as periods
    inner join years
        on years.year between year(periods.start_date) and year(periods.end_date)
    where periods.population = 'controls'
    group by periods.patient_id, years.year
)

select
    yearly.patient_id,
    yearly.year,
    yearly.cover_start,
    yearly.cover_end,
    controls.death_date,
    controls.sex,
    controls.race,
    {{ completed_years('controls.birth_date', 'make_date(yearly.year, 1, 1)') }} as age,
    case
        when controls.hispanic = 'yes' then 'hispanic'
        when recorded.has_ethnicity then 'non_hispanic'
    end as ethnicity,
    yearly.cover_start <= make_date(yearly.year, 1, 1)
    and yearly.cover_end >= make_date(yearly.year, 12, 31) as is_covered_all_year,
    '{{ var("country") }}' <> 'US'
    or not recorded.has_states
    or places.state is not null as lives_in_states_or_territories
from yearly
inner join {{ ref('stg_controls') }} as controls on yearly.patient_id = controls.patient_id
cross join recorded
left join places on upper(controls.state) = places.spelling
