-- One row per calendar year and band of years since first service, or `all`, at all ages together.
--
-- These are the cells of Figure S3 in bands that are wide enough for a death rate. Time with no
-- population rate is left out with its deaths. The expected deaths are taken as fixed.

with banded as (
    select
        *,
        case
            when follow_up_year = 0 then '0'
            when follow_up_year < 5 then '1-4'
            else '5+'
        end as band
    from {{ ref('excess_cells') }}
    where is_compared
),

totals as (
    select
        cast(year as integer) as year,
        coalesce(band, 'all') as follow_up_band,
        {{ days_to_years('sum(person_days)') }} as person_years,
        {{ excess_deaths('deaths') }} as deaths,
        {{ sum_expected_deaths('person_days', 'population_rate') }} as expected_deaths
    from banded
    group by year, rollup(band)
)

select
    *,
    1000 * deaths / person_years as observed_rate,
    1000 * (deaths - expected_deaths) / person_years as excess_rate,
    1000 * ({{ poisson_lower('deaths') }} - expected_deaths) / person_years as lower,
    1000 * ({{ poisson_upper('deaths') }} - expected_deaths) / person_years as upper
from totals
