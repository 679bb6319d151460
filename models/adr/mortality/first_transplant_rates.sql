-- One row per year and level: first transplants per 100 years of dialysis, crude and adjusted.
--
-- The layout is that of Table H.4. A characteristic that nobody has in a year gets no rows.

{% set characteristics = ['age_group', 'sex', 'race', 'ethnicity', 'cause', 'vintage'] %}
{% set row = ['year', 'characteristic', 'level'] %}

with levels as (
    select *
    from ({{ with_levels(ref('eskd', 'first_transplant_cells'), characteristics) }}) as every_level
    where is_detailed or characteristic = 'all'
),

rated as (
    {{ eskd.rates_of_cells(
        'levels', row + ['position'], 'transplants', 100,
        also={'is_recorded': is_recorded_in('year')}
    ) }}
)

select
    {{ all_columns_but('rated', 'is_recorded') }},
    {{ modelled_rate('fits', 'adjusted') }},
    fits.adjusted_for,
    fits.model_events
from rated
left join {{ ref('eskd', 'smoothed_first_transplants') }} as fits
    on fits.analysis = 'adjusted' and {{ eskd.agree_in('rated', 'fits', row) }}
where rated.is_recorded
