-- One row per adjusted model, therapy, age group and year with person-time.
--
-- The CJASN supplement on excess ESRD mortality, after Figure S3: the crude excess rate of the
-- reference year, times the relative excess risk for each year from it. A crude rate that is not
-- above zero anchors nothing. The limits take that rate and the trend as independent.
-- The parts of the rate are kept, so that the report can work it out from a rounded count.

with anchored as (
    select
        trends.model,
        crude.therapy,
        crude.age_group,
        crude.age_position,
        crude.year,
        years.reference_year,
        crude.deaths,
        anchors.deaths as reference_deaths,
        crude.excess_rate as crude_rate,
        anchors.excess_rate * exp(trends.estimate * (crude.year - years.reference_year))
            as fitted_rate,
        sqrt(
            anchors.deaths / power(anchors.excess_deaths, 2)
            + power(trends.std_error * (crude.year - years.reference_year), 2)
        ) as log_error,
        anchors.deaths - anchors.excess_deaths as expected_reference_deaths,
        anchors.person_years * exp(trends.estimate * (years.reference_year - crude.year))
            as scaled_person_years
    from {{ ref('excess_ratios') }} as trends
    cross join {{ ref('excess_years') }} as years
    inner join {{ ref('excess_rates') }} as crude
        on trends.level = crude.age_group and trends.therapy = crude.therapy
    inner join {{ ref('excess_rates') }} as anchors
        on
            crude.age_group = anchors.age_group
            and crude.therapy = anchors.therapy
            and years.reference_year = anchors.year
    where
        trends.covariate = 'year'
        and trends.model in ('adjusted', 'comorbidity', 'modality')
        and trends.estimate is not null
        and anchors.excess_deaths > 0
        and crude.person_years > 0
)

select
    {{ all_columns_but('anchored', 'log_error') }},
    anchored.fitted_rate * exp({{ deviate('lower') }} * anchored.log_error) as lower,
    -- An anchor barely above zero has no upper limit that a double can hold.
    case
        when anchored.log_error < 300
            then anchored.fitted_rate * exp({{ deviate('upper') }} * anchored.log_error)
    end as upper
from anchored
