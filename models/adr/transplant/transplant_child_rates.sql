-- One row per period of five years and level: children's transplants, and their rate per 100
-- years of dialysis at those ages.
--
-- USRDS 2014, Figure 7.3.

with counted as (
    {{ transplants_and_dialysis(under_age=var('adr_child_under_age')) }}
),

cells as (
    select
        {{ five_year_period('counted.year', 'years') }} as period,
        {{ child_age_group('counted.age') }} as age_group,
        counted.sex,
        counted.race,
        counted.donor_type,
        sum(counted.transplants) as transplants,
        sum(counted.person_days) as person_days
    from counted
    inner join {{ ref('report_years') }} as years on counted.year >= years.first_year
    group by all
),

levels as (
    {{ recorded_levels('cells', ['age_group', 'sex', 'race']) }}
),

rated as (
    {{ rates_by_donor('levels', ['period', 'characteristic', 'level', 'position']) }}
)

select {{ all_columns_but('rated', 'donor_type') }}
from rated
where rated.donor_type = 'all'
