-- One row per period-prevalent cohort, year and level of a characteristic.
--
-- USRDS 2014, Tables H.1 to H.10. A characteristic that nobody has in a year gets no rows.

{% set characteristics = ['age_group', 'sex', 'race', 'ethnicity', 'cause', 'vintage'] %}

with cells as (
    select * from {{ ref('mortality_cells') }}
    where basis = 'period_prevalent' and cohort <> 'dialysis_main_races'
),

levels as (
    select *
    from ({{ with_levels('cells', characteristics) }}) as every_level
    where is_detailed or characteristic = 'all'
),

rated as (
    {{ eskd.rates_of_cells(
        'levels', ['cohort', 'year', 'characteristic', 'level', 'position'],
        rate='death_rate', also={'is_recorded': is_recorded_in('year')}
    ) }}
)

select
    {{ all_columns_but('rated', 'is_recorded') }},
    {{ modelled_rate('fits', 'adjusted') }},
    fits.adjusted_for,
    fits.model_events
from rated
left join {{ ref('smoothed_mortality') }} as fits
    on
        fits.analysis = 'section_h'
        and rated.cohort = fits.cohort
        and rated.year = fits.year
        and rated.characteristic = fits.characteristic
        and rated.level = fits.level
where rated.is_recorded
