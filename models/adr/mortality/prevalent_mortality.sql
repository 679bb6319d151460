-- One row per period-prevalent cohort, year and level of a characteristic.
--
-- USRDS 2014, Tables H.1 to H.10. A characteristic that nobody has in a year gets no rows.

with cells as (
    select * from {{ ref('mortality_cells') }}
    where basis = 'period_prevalent' and cohort <> 'dialysis_main_races'
),

levelled as (
    {{ with_levels('cells', ['age_group', 'sex', 'race', 'ethnicity', 'cause', 'vintage']) }}
),

counted as (
    select
        cohort,
        year,
        characteristic,
        level,
        position,
        cast(sum(deaths) as bigint) as events,
        {{ days_to_years('sum(person_days)') }} as person_years,
        {{ is_recorded_in('year') }} as is_recorded
    from levelled
    where is_detailed or characteristic = 'all'
    group by cohort, year, characteristic, level, position
),

rated as (
    {{ rate_per_person_time('counted') }}
)

select
    rated.cohort,
    rated.year,
    rated.characteristic,
    rated.level,
    rated.position,
    rated.events as deaths,
    rated.person_years,
    rated.rate as death_rate,
    rated.lower as death_rate_lower,
    rated.upper as death_rate_upper,
    {{ modelled_rate('fits', 'adjusted') }},
    fits.adjusted_for
from rated
left join {{ ref('smoothed_mortality') }} as fits
    on
        fits.analysis = 'section_h'
        and rated.cohort = fits.cohort
        and rated.year = fits.year
        and rated.characteristic = fits.characteristic
        and rated.level = fits.level
where rated.is_recorded
