-- One row per objective on kidney failure due to diabetes, year and level.
--
-- USRDS 2014, Objectives CKD-9.1 and CKD-9.2. A rate is given only where chapter 1 gives that of
-- all causes, and not for a year in which too many causes are missing. The share with diabetes is
-- the mean of three years, or the year's own if a neighbour is not supplied.

{% set row = ['year', 'characteristic', 'level'] %}
{% set shown = ('all',) + objective_traits() %}
{% set surveys %}
    over (
        partition by characteristic, level order by year range between 1 preceding and 1 following
    )
{% endset %}

with starters as (
    select
        year,
        {{ report_age_group('age') }} as age_group,
        sex,
        race,
        ethnicity,
        patients,
        case when cause = 'diabetes' then patients else 0 end as with_diabetes,
        case when coalesce(cause, 'missing') = 'missing' then patients else 0 end as without_cause
    from {{ ref('esrd_cells') }}
    where measure = 'incident' and area = 'main_area'
),

years as (
    select year from starters
    group by year
    having
        sum(without_cause) <= {{ var('adr_unknown_share') }} * sum(patients)
        and sum(without_cause) < sum(patients)
),

counted as (
    select
        {{ row | join(', ') }},
        sum(with_diabetes) as patients
    from ({{ with_levels('starters', objective_traits()) }}) as levels
    group by {{ row | join(', ') }}
),

adjusted as (
    select
        {{ row | join(', ') }},
        {{ direct_rate('with_diabetes') }}
    from {{ ref('rate_cells') }}
    where measure = 'incident' and characteristic in {{ shown }}
    group by {{ row | join(', ') }}, standard_total
),

surveyed as (
    select
        year,
        share,
        case
            when age_group <> 'all' then 'age_group'
            when sex <> 'all' then 'sex'
            when race <> 'all' then 'race'
            when hispanic <> 'all' then 'ethnicity'
            else 'all'
        end as characteristic,
        case hispanic
            when 'yes' then 'hispanic'
            when 'no' then 'non_hispanic'
            else coalesce(nullif(age_group, 'all'), nullif(sex, 'all'), race)
        end as level
    from {{ ref('stg_diabetes_prevalence') }}
    where {{ prevalence_divisions() }} <= 1
),

shares as (
    select
        {{ row | join(', ') }},
        case when count(*) {{ surveys }} = 3 then 3 else 1 end as survey_years,
        case
            when count(*) {{ surveys }} = 3 then {{ exact_sum('share', surveys) }} / 3 else share
        end as prevalence
    from surveyed
),

joined as (
    select
        trends.year,
        trends.characteristic,
        trends.level,
        trends.position,
        trends.population,
        trends.adjusted_for,
        shares.survey_years,
        adjusted.std_error,
        cast(coalesce(counted.patients, 0) as bigint) as patients,
        trends.population * shares.prevalence as population_with_diabetes,
        case when trends.adjusted_per_million is not null then adjusted.rate end as rate
    from {{ ref('esrd_trends') }} as trends
    inner join years on trends.year = years.year
    left join counted on {{ eskd.agree_in('trends', 'counted', row) }}
    left join adjusted on {{ eskd.agree_in('trends', 'adjusted', row) }}
    left join shares on {{ eskd.agree_in('trends', 'shares', row) }}
    where
        trends.measure = 'incident' and trends.per_million is not null
        and trends.characteristic in {{ shown }}
)

select
    'CKD-9.1' as objective,
    {{ row | join(', ') }},
    position,
    patients,
    population,
    case when rate is not null then adjusted_for end as adjusted_for,
    cast(null as integer) as survey_years,
    rate,
    {{ log_normal_limit('rate', 'std_error', 'lower') }} as lower,
    {{ log_normal_limit('rate', 'std_error', 'upper') }} as upper
from joined
union all
select
    'CKD-9.2' as objective,
    {{ row | join(', ') }},
    position,
    patients,
    population_with_diabetes as population,
    'nothing' as adjusted_for,
    survey_years,
    1e6 * patients / population_with_diabetes as rate,
    1e6 * {{ poisson_lower('patients') }} / population_with_diabetes as lower,
    1e6 * {{ poisson_upper('patients') }} / population_with_diabetes as upper
from joined
where population_with_diabetes > 0
