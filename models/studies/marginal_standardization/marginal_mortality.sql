-- One row per analysis, measure, population, year group and method: mortality per 100 units.
--
-- The crude figure is deaths over units, with the robust error of a Poisson model of the year group
-- alone. Where nobody died, or everybody did, that error is 0 and there are no limits.

{% set labels = ['analysis', 'measure', 'population', 'year_group'] %}

with totals as (
    select
        {{ labels | join(', ') }},
        min(first_year) as first_year,
        max(last_year) as last_year,
        {% for name in ['patients', 'deaths', 'cut_short'] %}
            cast(sum({{ name }}) as bigint) as {{ name }},
        {% endfor %}
        {{ ordered_sum('units') }} as units,
        {{ ordered_sum('death_units') }} as death_units,
        {{ ordered_sum('squared_units') }} as squared_units
    from {{ ref('marginal_cells') }}
    group by {{ labels | join(', ') }}
),

residuals as (
    select
        *,
        deaths - 2 * deaths / units * death_units
        + power(deaths / units, 2) * squared_units as squares
    from totals
),

estimates as (
    select
        {{ labels | join(', ') }},
        'crude' as method,
        'nothing' as adjusted_for,
        100 * deaths / units as estimate,
        case when squares > 1e-9 then 100 * sqrt(squares) / units end as std_error
    from residuals
    union all
    select
        {{ labels | join(', ') }},
        method,
        adjusted_for,
        estimate,
        std_error
    from {{ ref('marginal_standardized') }}
)

select
    {{ eskd.leading(labels, 'totals') }}
    estimates.method,
    estimates.adjusted_for,
    totals.first_year,
    totals.last_year,
    totals.patients,
    totals.deaths,
    totals.cut_short,
    totals.units,
    estimates.estimate,
    estimates.std_error,
    estimates.estimate
    * exp({{ deviate('lower') }} * estimates.std_error / estimates.estimate) as lower,
    estimates.estimate
    * exp({{ deviate('upper') }} * estimates.std_error / estimates.estimate) as upper
from totals
inner join estimates on {{ eskd.agree_in('totals', 'estimates', labels) }}
