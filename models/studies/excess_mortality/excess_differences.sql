-- One row per adjusted model, therapy and age group: the fitted excess rate of its first year less
-- that of its last, so a fall is positive.
--
-- The CJASN supplement on excess ESRD mortality, after Figure S3. The limits come from the delta
-- method, with the crude rate of the reference year and the trend taken as independent.

with spans as (
    select
        *,
        min(year) over (partition by model, therapy, age_group) as first_year,
        max(year) over (partition by model, therapy, age_group) as last_year
    from {{ ref('excess_fitted_rates') }}
),

ends as (
    select
        model,
        therapy,
        age_group,
        age_position,
        first_year,
        last_year,
        reference_year,
        reference_deaths,
        cast(sum(deaths) as bigint) as deaths,
        max(case when year = first_year then fitted_rate end) as first_rate,
        max(case when year = last_year then fitted_rate end) as last_rate,
        max(expected_reference_deaths) as expected_reference_deaths,
        max(case when year = first_year then scaled_person_years end) as first_person_years,
        max(case when year = last_year then scaled_person_years end) as last_person_years
    from spans
    group by
        model, therapy, age_group, age_position, first_year, last_year, reference_year,
        reference_deaths
),

compared as (
    select
        ends.*,
        ends.first_rate - ends.last_rate as difference,
        sqrt(
            anchors.deaths * power((ends.first_rate - ends.last_rate) / anchors.excess_deaths, 2)
            + power(trends.std_error, 2) * power(
                ends.first_rate * (ends.first_year - ends.reference_year)
                - ends.last_rate * (ends.last_year - ends.reference_year),
                2
            )
        ) as std_error
    from ends
    inner join {{ ref('excess_ratios') }} as trends
        on
            ends.model = trends.model
            and ends.therapy = trends.therapy
            and ends.age_group = trends.level
    inner join {{ ref('excess_rates') }} as anchors
        on
            ends.age_group = anchors.age_group
            and ends.therapy = anchors.therapy
            and ends.reference_year = anchors.year
    where trends.covariate = 'year'
)

select
    *,
    difference + {{ deviate('lower') }} * std_error as lower,
    difference + {{ deviate('upper') }} * std_error as upper
from compared
