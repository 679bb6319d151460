-- One row: the headline figures that end a build. With no death reports, deaths are not available.

with cells as (
    select
        cast(coalesce(sum(person_days), 0) as bigint) as person_days,
        cast(sum(deaths) as bigint) as deaths,
        cast(sum(case when therapy = 'lost' then deaths else 0 end) as bigint) as lost_deaths
    from {{ ref('rated_cells') }}
),

compared as (
    select
        {{ days_to_years('sum(person_days)') }} as person_years,
        cast(sum(deaths) as bigint) as deaths,
        {{ sum_expected_deaths('person_days', 'population_rate') }} as expected_deaths
    from {{ ref('rated_cells') }}
    where is_treated and population_rate is not null
),

life_tables as (
    select distinct country from {{ ref('stg_population_mortality') }}
),

patients as (
    select
        count(*) as patients,
        concat_ws(
            '; ',
            case when count(kept.sex) = 0 then 'no patient has a sex' end,
            case when count(kept.birth_date) = 0 then 'no patient has a birth date or age' end,
            case
                when count(life_tables.country) = 0
                    then concat('population_mortality has no life table for ', min(kept.country))
            end
        ) as lacking
    from {{ ref('patients') }} as kept
    left join life_tables on kept.country = life_tables.country
)

select
    study.study_end,
    (select bool_or(files.is_synthetic) from {{ ref('manifest') }} as files) as is_synthetic,
    (select count(*) from {{ ref('stg_patients') }}) as patients_read,
    patients.patients,
    cells.person_days,
    {{ days_to_years('cells.person_days') }} as person_years,
    compared.expected_deaths,
    {% for name, value in [
        ('deaths', 'cells.deaths'),
        ('deaths_in_lost_time', 'cells.lost_deaths'),
        ('compared_deaths', 'compared.deaths')
    ] %}
        case when study.has_death_reports then {{ value }} end as {{ name }},
    {% endfor %}
    {% for suffix, deaths in [
        ('', 'compared.deaths'),
        ('_lower', poisson_lower('compared.deaths')),
        ('_upper', poisson_upper('compared.deaths'))
    ] %}
        case
            when study.has_death_reports
                then 1000 * ({{ deaths }} - compared.expected_deaths) / compared.person_years
        end as excess_rate{{ suffix }},
    {% endfor %}
    case
        when not study.has_death_reports then 'there are no death_reports'
        when compared.expected_deaths is null
            then coalesce(nullif(patients.lacking, ''), 'no treated time has a population rate')
    end as no_excess_reason,
    study.study_start,
    compared.person_years as compared_person_years
from {{ ref('study_window') }} as study
cross join cells
cross join compared
cross join patients
