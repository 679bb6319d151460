-- One row per objective that is a percentage, year and level.
--
-- USRDS 2014, chapter 2. An objective with follow-up is one minus Kaplan-Meier's estimate, with
-- log(-log) limits. It is not available if nobody was followed to its last day, unless the curve
-- had reached zero. The others are plain shares, with Wilson's limits.

{% set row = ['objective', 'year', 'characteristic', 'level', 'position'] %}

with people as (
    select * from {{ ref('objective_patients') }}
    union all
    select * from {{ ref('objective_controls') }}
),

levels as (
    select
        *,
        0 as entry_day,
        case when is_met then 1 else 0 end as outcome,
        case objective
            {% for objective, day in objective_days().items() %}
                when '{{ objective }}' then {{ day }}
            {% endfor %}
        end as last_day
    from ({{ with_levels('people', objective_traits()) }}) as levelled
),

followed as (
    select * from levels
    where last_day is not null
),

counted as (
    select
        {{ row | join(', ') }},
        count(*) as population,
        cast(sum(outcome) as bigint) as events,
        {{ is_recorded_trait() }} as is_recorded
    from levels
    group by {{ row | join(', ') }}
),

shares as (
    {{ rate_per_population('counted', 100) }}
),

curves as (
    {{ eskd.percentage_with_event('followed', row, objective_days().values() | list) }}
)

select
    {{ eskd.leading(row, 'shares') }}
    shares.population as patients,
    shares.events,
    case when curves.objective is null then shares.rate else curves.percentage end as percentage,
    case
        when curves.objective is null then shares.wilson_lower
        when shares.events > 0 then curves.lower
    end as lower,
    case
        when curves.objective is null then shares.wilson_upper
        when shares.events > 0 then curves.upper
    end as upper
from shares
left join curves on {{ eskd.agree_in('shares', 'curves', row) }}
where shares.is_recorded
