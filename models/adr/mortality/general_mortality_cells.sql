-- One row per group of controls, year, age, sex and race. Empty if no control has died.
--
-- USRDS 2014, Table 5.3. The general Medicare cohort of a year is the controls entitled to Part A
-- or B on 1 January, followed to death, kidney failure, the end of entitlement or the end of the
-- year. If no control has an enrollment, all count. If the controls' claims cover any year, all
-- diseases come from the claims of the year before. If not, each counts from when it is recorded.

{% set january = 'make_date(year, 1, 1)' %}

with registry as (
    select bool_and(country = 'US') as is_us from {{ ref('report_patients') }}
),

controls as (
    select
        controls.patient_id,
        controls.birth_date,
        controls.sex,
        controls.entry_date,
        controls.death_date,
        years.first_year,
        {{ mortality_race('controls.race', 'registry.is_us') }} as race,
        least(observed.end_date, years.follow_up_end) as exit_date,
        count(controls.death_date) over () > 0 as has_deaths
    from {{ ref('stg_controls') }} as controls
    inner join {{ ref('eskd', 'control_periods') }} as observed
        on controls.patient_id = observed.patient_id
    cross join registry
    cross join {{ ref('report_years') }} as years
),

enrolled as (
    select
        controls.patient_id,
        greatest(cover.start_date, controls.entry_date) as start_date,
        least(cover.end_date, controls.exit_date) as end_date,
        count(cover.patient_id) over () = 0 or 'yes' in (cover.part_a, cover.part_b) as is_entitled
    from controls
    left join {{ ref('stg_enrollment') }} as cover on controls.patient_id = cover.patient_id
),

entitled as (
    select * from enrolled
    where is_entitled and start_date <= end_date
),

spells as (
    {{ union_of_periods('entitled') }}
),

choice as (
    select count(*) > 0 as uses_claims from {{ ref('control_claim_years') }}
),

conditions as (
    select
        patient_id,
        replace(replace(lower(condition), ' ', '_'), '-', '_') as condition,
        recorded_date
    from {{ ref('stg_comorbidities') }}
    union all
    select
        patient_id,
        'cancer' as condition,
        diagnosis_date as recorded_date
    from {{ ref('stg_cancers') }}
),

diseases as (
    select
        condition,
        concat('general_', disease) as cohort
    from {{ ref('eskd', 'condition_names') }}
),

members as (
    select
        patient_id,
        'general' as cohort,
        cast(null as string) as diseases_from,
        cast(null as date) as since,
        cast(null as integer) as only_year
    from controls
    union all
    select
        controls.patient_id,
        diseases.cohort,
        'recorded_conditions' as diseases_from,
        min(coalesce(conditions.recorded_date, controls.entry_date)) as since,
        null as only_year
    from controls
    inner join conditions on controls.patient_id = conditions.patient_id
    inner join diseases on conditions.condition = diseases.condition
    where not (select choice.uses_claims from choice)
    group by controls.patient_id, diseases.cohort
    union all
    select
        claimed.patient_id,
        diseases.cohort,
        'claims_of_year_before' as diseases_from,
        null as since,
        claimed.year + 1 as only_year
    from {{ ref('claim_conditions') }} as claimed
    inner join {{ ref('control_claim_years') }} as years on claimed.year = years.year
    inner join diseases on claimed.condition = diseases.condition
),

yearly as (
    select
        controls.*,
        members.cohort,
        members.diseases_from,
        members.only_year,
        spells.end_date as spell_end,
        greatest(spells.start_date, members.since) as since,
        {{ each_integer('year(spells.start_date)', 'year(spells.end_date)') }} as year
    from controls
    inner join spells on controls.patient_id = spells.patient_id
    inner join members on controls.patient_id = members.patient_id
    where controls.has_deaths
)

select
    cohort,
    diseases_from,
    cast(year as integer) as year,
    {{ completed_years('birth_date', january) }} as age,
    sex,
    race,
    count(*) as patients,
    count(case when death_date = spell_end and year(death_date) = year then 1 end) as deaths,
    cast(
        sum({{ days_in(january, 'least(spell_end, make_date(year, 12, 31))') }}) as bigint
    ) as person_days
from yearly
where since <= {{ january }} and year >= first_year and year = coalesce(only_year, year)
group by all
