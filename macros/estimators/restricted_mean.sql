{# A query for each stratum's mean days without an event up to the horizon: the area under its
   Kaplan-Meier curve. It is null if nobody enters before the horizon, or if follow-up ends before it
   with the curve above 0. Each day adds to the variance its term of Greenwood's sum, times the square
   of the area after it.

   Example: select stratum, mean_days, lower, upper from restricted_mean('cohort', 1826)
   Reference: Miller RG (1981). Survival Analysis. Wiley, p. 71; R's print.survfit. #}
{% macro restricted_mean(cohort, horizon) -%}
    {%- set end_day = 'cast(' ~ horizon ~ ' as double)' -%}
    with eskd_mean_steps as (
        select
            *,
            least(cast(day as double), {{ end_day }}) as step_start,
            least(cast(lead(day) over (partition by stratum order by day) as double), {{ end_day }}) as step_end
        from ({{ eskd.with_unbroken_until(eskd.product_limit(eskd.cohort_risk_sets(cohort))) }}) as curve
        where {{ eskd.require_horizon(horizon) }}
    ),

    eskd_mean_areas as (
        select
            *,
            {{ eskd.exact_sum('survival * (step_end - step_start)', eskd.over_rows_so_far('day desc', 'stratum')) }}
                as area_after,
            remaining - at_risk + events + censored as entrants
        from eskd_mean_steps
    ),

    eskd_mean_totals as (
        select
            stratum,
            min(step_start) + max(area_after) as area,
            {{ eskd.ordered_sum(
                'case when events < at_risk then area_after * area_after * hazard / (at_risk - events) else 0 end'
            ) }} as variance,
            cast(sum(case when {{ eskd.just_after('day') }} < {{ end_day }} then entrants else 0 end) as bigint) as patients,
            cast(sum(case when {{ eskd.just_before('day') }} <= {{ end_day }} then events else 0 end) as bigint) as events,
            min(survival) = 0 or {{ end_day }} <= {{ eskd.just_after('max(day)') }} as is_complete,
            least(cast(max(day) as double), {{ end_day }}) as last_day,
            max(unbroken_until) as unbroken_until
        from eskd_mean_areas
        group by stratum
    )

    select
        stratum,
        mean_days,
        std_error,
        {{ eskd.normal_limit('mean_days', 'std_error', 'lower') }} as lower,
        {{ eskd.normal_limit('mean_days', 'std_error', 'upper') }} as upper,
        {{ horizon }} as day,
        patients,
        events,
        case when mean_days is not null then {{ eskd.is_from_origin('last_day') }} end as is_from_origin
    from (
        select
            *,
            case when is_complete and patients > 0 then area end as mean_days,
            case when is_complete and patients > 0 then sqrt(variance) end as std_error
        from eskd_mean_totals
    ) as means
{%- endmacro %}

{# A query for each other stratum's restricted mean less that of the reference, which by default is the
   first in sort order. The strata are independent, so their variances add. `reference` is a value of
   stratum, or {'sql': an expression for one}.

   Example: select * from restricted_mean_difference('cohort', 1826, reference := 'male')
   Reference: as for restricted_mean. #}
{% macro restricted_mean_difference(cohort, horizon, reference=none) -%}
    {%- set value = 'null' if reference is none else eskd.quoted(reference) if reference is string else reference -%}
    {%- set named = 'cast(' ~ (reference.sql if reference is mapping else value) ~ ' as string)' -%}
    with eskd_compared_means as (
        select
            *,
            case
                when {{ named }} is null then row_number() over (order by stratum nulls last) = 1
                else coalesce(cast(stratum as string) in ({{ named }}, {{ named }} || '.0'), false)
            end as is_reference
        from ({{ eskd.restricted_mean(cohort, horizon) }}) as means
    ),

    eskd_paired_means as (
        select
            *,
            bool_or(is_reference) over () as has_reference
            {%- for column in ['stratum', 'mean_days', 'std_error', 'events', 'is_from_origin'] %},
            max(case when is_reference then {{ column }} end) over () as reference_{{ column }}
            {%- endfor %}
        from eskd_compared_means
    ),

    eskd_mean_differences as (
        select
            *,
            mean_days - reference_mean_days as difference_days,
            sqrt(std_error * std_error + reference_std_error * reference_std_error) as difference_std_error
        from eskd_paired_means
        where
            not is_reference
            and {{ eskd.require('has_reference', 'reference must be a stratum of the cohort, written as it prints.') }}
    )

    select
        stratum,
        reference_stratum as reference,
        difference_days,
        difference_std_error as std_error,
        {{ eskd.normal_limit('difference_days', 'difference_std_error', 'lower') }} as lower,
        {{ eskd.normal_limit('difference_days', 'difference_std_error', 'upper') }} as upper,
        {{ eskd.two_sided_normal_tail('z') }} as p_value,
        day,
        events,
        reference_events,
        case when difference_days is not null then is_from_origin and reference_is_from_origin end as is_from_origin
    from (select *, abs(difference_days) / nullif(difference_std_error, 0) as z from eskd_mean_differences) as tests
{%- endmacro %}

{% macro require_horizon(horizon) -%}
    {{ eskd.require('not ' ~ eskd.is_missing(horizon) ~ ' and ' ~ horizon ~ ' > 0', 'horizon must be a number of days above 0.') }}
{%- endmacro %}
