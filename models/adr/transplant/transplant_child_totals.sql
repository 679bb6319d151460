-- One row per level: children's transplants in all the report's years together, and their rate per
-- 100 years of dialysis. A small registry has too few for the periods of USRDS 2014, Figure 7.3.

with totals as (
    select
        characteristic,
        level,
        cast(sum(transplants) as bigint) as events,
        min(position) as position,
        {{ eskd.ordered_sum('person_years') }} as person_years
    from {{ ref('transplant_child_rates') }}
    group by characteristic, level
),

rated as (
    {{ eskd.rate_per_person_time('totals', 100) }}
)

select
    characteristic,
    level,
    position,
    events as transplants,
    person_years,
    rate,
    lower,
    upper
from rated
