-- One row per measure, year, area and level of a characteristic, with counts and rates.
--
-- USRDS 2014, chapter 1 and reference sections A, B and D. A year in which nobody was counted has
-- no rows, and nor has a characteristic in a year in which nobody has it. The step `rateable` says
-- when a rate is withheld.

{% set stratum = ['measure', 'year', 'characteristic', 'level'] %}
{% set most_unknown = var('adr_unknown_share') %}
{% set entry_delay = var('adr_entry_delay_days') if var('adr_ninety_day_rule') else 0 %}

with with_population as (
    select
        counts.*,
        people.population,
        -- A child's unknown age is counted under age_group.
        replace(counts.characteristic, 'child_', '') as trait
    from {{ ref('eskd', 'esrd_counts') }} as counts
    left join {{ ref('population_cells') }} as people
        on
            counts.area = 'main_area'
            and people.purpose = 'crude'
            and counts.year = people.year
            -- A cause's rate is per million of the whole population.
            and replace(counts.characteristic, 'cause', 'all') = people.characteristic
            and case when counts.characteristic = 'cause' then 'all' else counts.level end
            = people.level
),

with_totals as (
    select
        *,
        max(case when characteristic = 'all' then patients end)
            over (partition by measure, year, area) as total,
        sum(case when level = 'unknown' then patients else 0 end)
            over (partition by measure, year, area, trait) as without_level,
        sum(case when level <> 'unknown' then patients else 0 end)
            over (partition by measure, year, trait) as with_level,
        bool_or(characteristic = 'race' and level <> 'unknown' and population is null)
            over (partition by measure, year, characteristic) as has_unlisted_race
    from with_population
),

direct_rates as (
    select
        {{ stratum | join(', ') }},
        adjusted_for,
        sum(patients) as patients,
        abs({{ exact_sum('standard_population') }} / standard_total - 1) < 1e-12 as is_complete,
        {{ direct_rate('patients') }}
    from {{ ref('rate_cells') }}
    group by {{ stratum | join(', ') }}, adjusted_for, standard_total
),

-- States have too few patients for the direct method, so theirs come from a model.
adjusted_rates as (
    select
        {{ stratum | join(', ') }},
        rate,
        std_error,
        {{ log_normal_limit('rate', 'std_error', 'lower') }} as lower,
        {{ log_normal_limit('rate', 'std_error', 'upper') }} as upper
    from direct_rates
    where is_complete and characteristic <> 'state'
    union all
    select
        measure,
        year,
        'state' as characteristic,
        state as level,
        rate,
        std_error,
        lower,
        upper
    from {{ ref('state_rates') }}
),

rateable as (
    select
        counts.*,
        direct.adjusted_for,
        cast(counts.patients - direct.patients as bigint) as left_out,
        case
            -- Too many patients have no level, so every level's rate would be too low.
            when
                counts.characteristic <> 'cause'
                and counts.without_level > {{ most_unknown }} * counts.total
                then null
            -- The population's `other` holds races that the patients' `other` does not.
            when counts.has_unlisted_race and counts.level = 'other' then null
            -- The registry began or stopped taking patients within the year.
            when counts.measure = 'incident' and part_years.year is not null then null
            -- The report must reach the day on which the year's last patient would be counted.
            when
                {{ days_between('make_date(counts.year, 12, 31)', 'dates.follow_up_end') }}
                >= case when counts.measure = 'incident' then {{ entry_delay }} else 0 end
                then 1e6 / counts.population
        end as unit
    from with_totals as counts
    cross join {{ ref('report_years') }} as dates
    left join {{ ref('eskd', 'part_years') }} as part_years on counts.year = part_years.year
    left join direct_rates as direct
        on {{ eskd.agree_in('counts', 'direct', stratum) }} and counts.area = 'main_area'
    where
        (counts.with_level > 0 or counts.characteristic = 'all')
        and (counts.patients > 0 or counts.level <> 'unknown')
)

select
    crude.measure,
    crude.year,
    crude.is_pooled,
    crude.year = max(crude.year) over (partition by crude.measure) as is_last_year,
    crude.area,
    crude.characteristic,
    crude.level,
    crude.position,
    crude.patients,
    crude.patients_in_any_area,
    100e0 * crude.patients / nullif(crude.total, 0) as percentage,
    crude.population,
    crude.patients * crude.unit as per_million,
    {{ poisson_lower('crude.patients') }} * crude.unit as per_million_lower,
    {{ poisson_upper('crude.patients') }} * crude.unit as per_million_upper,
    case when adjusted.rate is not null then crude.adjusted_for end as adjusted_for,
    crude.left_out,
    adjusted.rate as adjusted_per_million,
    adjusted.std_error as adjusted_std_error,
    adjusted.lower as adjusted_lower,
    adjusted.upper as adjusted_upper
from rateable as crude
left join adjusted_rates as adjusted
    on
        {{ eskd.agree_in('crude', 'adjusted', stratum) }}
        and crude.unit is not null
        and crude.left_out <= {{ most_unknown }} * crude.patients
