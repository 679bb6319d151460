{# A query for the hazard per day on chosen days: the Nelson-Aalen jumps under an Epanechnikov kernel
   that reaches `bandwidth` days each way.

   Where the kernel overhangs the start or end of follow-up, or a gap in it, it is divided by the part
   of its area in which someone is at risk. A day outside follow-up has a null hazard. #}
{% macro smoothed_hazard(cohort, bandwidth, days) -%}
    with eskd_hazard_steps as (
        select
            *,
            lag(cast(day as double)) over (partition by stratum order by day) as previous_day,
            lag({{ eskd.just_before('day') }}) over (partition by stratum order by day) as followed_from,
            {{ eskd.just_after('day') }} as followed_until
        from ({{ eskd.cohort_risk_sets(cohort) }}) as risk_sets
        where {{ eskd.require(
            'not ' ~ eskd.is_missing(bandwidth) ~ ' and ' ~ bandwidth ~ ' > 0',
            'bandwidth must be a number of days above 0.'
        ) }}
    ),

    chosen as (
        {{ eskd.listed_numbers(days, 'day') }}
    ),

    nearby as (
        select
            steps.stratum,
            chosen.day,
            steps.events,
            steps.at_risk,
            chosen.day between steps.followed_from and steps.followed_until as is_followed,
            greatest((steps.previous_day - chosen.day) / {{ bandwidth }}, -1) as step_start,
            least((cast(steps.day as double) - chosen.day) / {{ bandwidth }}, 1) as step_end
        from eskd_hazard_steps as steps
        inner join chosen
            on
                steps.day > cast(chosen.day as double) - {{ bandwidth }}
                and steps.previous_day < cast(chosen.day as double) + {{ bandwidth }}
        where steps.at_risk > 0
    ),

    sums as (
        select
            stratum,
            day,
            {{ eskd.exact_sum('kernel * events / at_risk') }} as jumps,
            {{ eskd.exact_sum('power(kernel / at_risk, 2) * events') }} as variance,
            {{ eskd.exact_sum(
                '(3 * (step_end - step_start) - power(step_end, 3) + power(step_start, 3)) / 4'
            ) }} * {{ bandwidth }} as area
        from (select *, 3 * (1 - step_end * step_end) / 4 as kernel from nearby) as weighted
        group by stratum, day
        having bool_or(is_followed)
    ),

    smoothed as (
        select strata.stratum, chosen.day, sums.jumps / sums.area as hazard, sqrt(sums.variance) / sums.area as std_error
        from (select distinct stratum from eskd_hazard_steps) as strata
        cross join chosen
        left join sums on strata.stratum is not distinct from sums.stratum and chosen.day = sums.day
    )

    select
        *,
        {{ eskd.log_normal_limit('hazard', 'std_error', 'lower') }} as lower,
        {{ eskd.log_normal_limit('hazard', 'std_error', 'upper') }} as upper
    from smoothed
{%- endmacro %}
