{# A query for the days by which 25%, 50% and 75% of each stratum have had an event, with limits. A
   quartile that is not reached is_from_origin if the whole curve is.

   Example: select * from survival_quartiles('cohort')
   Reference: R's quantile.survfit. #}
{% macro survival_quartiles(cohort) -%}
    with eskd_quartile_curves as (
        {{ eskd.kaplan_meier(cohort) }}
    )

    select
        quartiles.*,
        not curves.has_gap or coalesce({{ eskd.is_from_origin('quartiles.day') }}, false) as is_from_origin
    from ({{ eskd.curve_quantiles('eskd_quartile_curves', [0.25, 0.5, 0.75]) }}) as quartiles
    inner join (
        select stratum, bool_or(not is_from_origin) as has_gap, max(case when is_from_origin then day end) as unbroken_until
        from eskd_quartile_curves
        group by stratum
    ) as curves on quartiles.stratum is not distinct from curves.stratum
{%- endmacro %}

{# A query for the days on which a Kaplan-Meier curve and its limits fall to 1 - probability, by the
   rule of R's quantile.survfit. It takes the first day of the highest step at or below that level.
   A step that lies on the level gives its midpoint. #}
{% macro curve_quantiles(curve, probabilities) -%}
    {%- set outputs = {'survival': 'day', 'lower': 'lower', 'upper': 'upper'} -%}
    {%- set tolerance = 2 ** -26 -%}
    select
        stratum,
        probability
        {%- for column, output in outputs.items() %},
        (cast(min(case when {{ column }} = {{ column }}_reached then day end) as double) + coalesce(
            min(case when {{ column }} = {{ column }}_passed then day end),
            case when count({{ column }}) = count(*) then max(day) end
        )) / 2 as {{ output }}
        {%- endfor %}
    from (
        select
            *
            {%- for column in outputs %}
            {%- for name, margin in [('reached', tolerance), ('passed', -tolerance)] %},
            max(case when {{ column }} <= 1 - probability + ({{ margin }}) then {{ column }} end)
                over (partition by stratum, probability) as {{ column }}_{{ name }}
            {%- endfor %}
            {%- endfor %}
        from {{ curve }} as curve
        cross join (
            select cast(share as double) as probability
            from (values ({{ probabilities | join('), (') }})) as shares (share)
        ) as probabilities
    ) as levels
    group by stratum, probability
{%- endmacro %}

{# A query for the median days still to live of those who survive from_day. If the curve does not
   fall that far, the mean hazard from from_day to to_day (by default the end of follow-up) is taken
   to go on. There is none if nobody was at risk for part of the time on which it rests. #}
{% macro conditional_half_life(cohort, from_day, to_day='null') -%}
    with eskd_half_life_sets as (
        {{ eskd.cohort_risk_sets(cohort) }}
    ),

    later as (
        {{ eskd.product_limit('select * from eskd_half_life_sets where ' ~ eskd.just_before('day') ~ ' > ' ~ from_day) }}
    ),

    spans as (
        select
            stratum,
            cast(sum(case when {{ eskd.just_before('day') }} <= {{ from_day }} then remaining - at_risk else 0 end) as bigint) as survivors,
            max(day) as last_day,
            coalesce({{ to_day }}, max(day)) as end_day
        from eskd_half_life_sets
        where {{ eskd.require(
            'not ' ~ eskd.is_missing(from_day) ~ ' and coalesce(' ~ to_day ~ ' > ' ~ from_day ~ ', true)',
            'from_day must be a number, and to_day null or later than it.'
        ) }}
        group by stratum
    ),

    ends as (
        select spans.stratum, spans.survivors, spans.last_day, spans.end_day, min(later.survival) as survival
        from spans
        left join later
            on spans.stratum is not distinct from later.stratum and {{ eskd.just_before('later.day') }} <= spans.end_day
        group by spans.stratum, spans.survivors, spans.last_day, spans.end_day
    ),

    gaps as (
        select stratum, min(day) as gap_start
        from later
        where remaining = 0
        group by stratum
        having count(*) > 1
    ),

    judged as (
        select
            ends.*,
            medians.day as median_day,
            medians.lower,
            medians.upper,
            case
                when ends.survivors = 0 then 'nobody is followed on from from_day'
                when coalesce(medians.day, ends.end_day) > gaps.gap_start then 'nobody is at risk for part of the time'
                when medians.day is not null then null
                when ends.end_day > {{ eskd.just_after('ends.last_day') }} then 'to_day is past the end of follow-up'
                when coalesce(ends.survival, 1) = 1 then 'no events to extrapolate from'
            end as reason
        from ends
        left join gaps on ends.stratum is not distinct from gaps.stratum
        left join ({{ eskd.curve_quantiles('later', [0.5]) }}) as medians
            on ends.stratum is not distinct from medians.stratum and ends.survivors > 0
    )

    select
        stratum,
        survivors,
        case when reason is null then coalesce(
            median_day - {{ from_day }}, ({{ eskd.widened('end_day') }} - {{ from_day }}) * ln(2) / -ln(nullif(survival, 0))
        ) end as half_life,
        case when median_day is not null then lower - {{ from_day }} end as lower,
        case when median_day is not null then upper - {{ from_day }} end as upper,
        case
            when reason is not null then 'not_available'
            when median_day is not null then 'kaplan_meier'
            else 'extrapolated'
        end as method,
        reason
    from judged
{%- endmacro %}

{# A query for the years still to live before age 100, from the first age of each band. The relation
   has stratum, age and rate (deaths per person-year), which holds up to the next band. #}
{% macro expected_lifetime(rates) -%}
    with eskd_lifetime_rates as (
        select stratum, age, cast(rate as double) as rate from {{ rates }}
    ),

    bands as (
        select
            *,
            cast(least(lead(age) over (partition by stratum order by age), 100) - least(age, 100) as double) as width
        from eskd_lifetime_rates
        where {{ eskd.refuse_all([
            eskd.faulty_rows('eskd_lifetime_rates', [(
                eskd.is_not_amount('age') ~ ' or ' ~ eskd.is_not_amount('rate'),
                'have a null, infinite or negative age or rate. Fill it in, or join the band to its neighbour.'
            )]),
            eskd.repeated_keys('eskd_lifetime_rates', 'stratum, age', 'the rates')
        ]) }}
    ),

    lived as (
        select
            *,
            {{ eskd.exact_sum('rate * width', eskd.over_rows_so_far('age', 'stratum')) }} - rate * width as hazard_before,
            case when rate * width < 1e-8 then width else (1 - exp(-rate * width)) / rate end as years_in_band
        from bands
    )

    select
        reached.stratum,
        reached.age,
        case when reached.age < 100 then
            {{ eskd.ordered_sum('exp(reached.hazard_before - ahead.hazard_before) * ahead.years_in_band') }}
        end as remaining_years
    from lived as reached
    inner join lived as ahead on reached.stratum is not distinct from ahead.stratum and reached.age <= ahead.age
    group by reached.stratum, reached.age
{%- endmacro %}
