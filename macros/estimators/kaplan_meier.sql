{# A query for the Kaplan-Meier and Nelson-Aalen estimates on each stratum's exit days.

   Example: select * from kaplan_meier('cohort')
   Reference: R's survfit. #}
{% macro kaplan_meier(cohort) -%}
    select
        stratum, day, at_risk, events, censored, survival, std_error, lower, upper,
        cumulative_hazard, cumulative_hazard_std_error, {{ eskd.is_from_origin() }} as is_from_origin
    from ({{ eskd.with_unbroken_until(eskd.product_limit(eskd.cohort_risk_sets(cohort))) }}) as curve
    where events + censored > 0
{%- endmacro %}

{# The same estimates, and the numbers at risk, on chosen days.

   Example: select * from kaplan_meier_at('cohort', [365, 1826])
   Reference: R's summary.survfit. #}
{% macro kaplan_meier_at(cohort, days) -%}
    {{ eskd.flagged_curve_on_days(eskd.product_limit(eskd.cohort_risk_sets(cohort)), ['stratum'], days, {
        'survival': 1, 'std_error': 0, 'lower': 1, 'upper': 1,
        'cumulative_hazard': 0, 'cumulative_hazard_std_error': 0
    }) }}
{%- endmacro %}

{# A query that adds the estimates and events_so_far to a query for risk_sets. Once survival is 0 it
   stays 0, whoever enters later, and has no error or limits. #}
{% macro product_limit(risk_sets) -%}
    {%- set so_far = eskd.over_rows_so_far('day', 'stratum') -%}
    select
        *,
        {{ eskd.log_log_limit('survival', 'std_error', 'lower') }} as lower,
        {{ eskd.log_log_limit('survival', 'std_error', 'upper') }} as upper
    from (
        select *, nullif(survival, 0) * sqrt(greenwood) as std_error
        from (
            select
                *,
                cast(sum(events) {{ so_far }} as bigint) as events_so_far,
                {{ eskd.running_product('1 - hazard', so_far) }} as survival,
                {{ eskd.exact_sum('hazard / greatest(at_risk - events, 1)', so_far) }} as greenwood,
                {{ eskd.exact_sum('hazard', so_far) }} as cumulative_hazard,
                sqrt({{ eskd.exact_sum('hazard / greatest(at_risk, 1)', so_far) }}) as cumulative_hazard_std_error
            from (select *, events / greatest(at_risk, 1) as hazard from ({{ risk_sets }}) as risk_sets) as hazards
        ) as sums
    ) as errors
{%- endmacro %}
