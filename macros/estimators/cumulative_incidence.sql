{# A query for the Aalen-Johansen incidence of every cause on each stratum's exit days.

   Example: select * from cumulative_incidence('cohort')
   Reference: R's survfit, and cuminc in cmprsk. #}
{% macro cumulative_incidence(cohort) -%}
    select
        stratum, cause, day, at_risk, events, incidence, std_error, aalen_std_error, lower, upper,
        {{ eskd.is_from_origin() }} as is_from_origin
    from ({{ eskd.with_unbroken_until(eskd.aalen_johansen(cohort), ['stratum', 'cause']) }}) as curve
    where exits > 0
{%- endmacro %}

{# The same estimates, and the numbers at risk, on chosen days.

   Example: select * from cumulative_incidence_at('cohort', [365, 1826])
   Reference: as for cumulative_incidence. #}
{% macro cumulative_incidence_at(cohort, days) -%}
    {{ eskd.flagged_curve_on_days(eskd.aalen_johansen(cohort), ['stratum', 'cause'], days, {
        'incidence': 0, 'std_error': 0, 'aalen_std_error': 0, 'lower': 0, 'upper': 0
    }) }}
{%- endmacro %}

{# A query for the estimates on every row of risk_sets. The causes are those of the whole cohort, or
   cause 1 if it has no events, and every cause up to `last_cause`.

   With F the incidence and S survival, each day j adds to a variance at day t a quadratic in
   F(t) - F(j). The delta method's is (Marubini and Valsecchi)
       (F(t) - F(j))^2 d / (n (n - d)) - 2 (F(t) - F(j)) S(j-) d_k / n^2 + S(j-)^2 d_k (n - d_k) / n^3.
   Aalen's, as cmprsk corrects it for ties, with v(d) = S(j-)^2 d (n - d) / (n^2 (n - 1)), is
       v(d_k) (1 - (F(t) - F(j)) / S(j))^2 + v(d - d_k) ((F(t) - F(j)) / S(j))^2. #}
{% macro aalen_johansen(cohort, last_cause=0) -%}
    {%- set so_far = eskd.over_rows_so_far('day', 'stratum, cause') -%}
    with eskd_outcome_counts as (
        {{ eskd.cohort_counts(cohort) }}
    ),

    causes as (
        select outcome as cause from eskd_outcome_counts where outcome > 0
        union
        select 1 as cause from eskd_outcome_counts having max(outcome) = 0
        {%- for cause in range(1, last_cause + 1) %}
        union select {{ cause }} as cause
        {%- endfor %}
    ),

    any_cause as (
        select
            *,
            cast(greatest(at_risk, 1) as double) as n,
            lag(survival, 1, 1e0) over (partition by stratum order by day) as survival_before
        from ({{ eskd.product_limit(eskd.risk_sets('eskd_outcome_counts')) }}) as curve
    ),

    by_cause as (
        select
            any_cause.stratum,
            causes.cause,
            any_cause.day,
            any_cause.at_risk,
            any_cause.remaining,
            any_cause.n,
            any_cause.survival_before,
            coalesce(1 / nullif(any_cause.survival, 0), 0) as inverse_survival,
            any_cause.events + any_cause.censored as exits,
            any_cause.events as all_events,
            coalesce(own.patients, 0) as events
        from any_cause
        cross join causes
        left join (
            select stratum, day, outcome, cast(sum(patients) as bigint) as patients
            from eskd_outcome_counts
            group by stratum, day, outcome
        ) as own
            on
                any_cause.stratum is not distinct from own.stratum
                and any_cause.day = own.day
                and causes.cause = own.outcome
    ),

    incidences as (
        select
            *,
            least({{ eskd.exact_sum('survival_before * events / n', so_far) }}, 1) as incidence,
            {{ eskd.aalen_jump_variance('events') }} as own_variance,
            {{ eskd.aalen_jump_variance('(all_events - events)') }} as other_variance
        from by_cause
    ),

    errors as (
        select
            *,
            {{ eskd.root_of_quadratic_sum(
                'case when survival_before > 0 and all_events < n then all_events / (n * (n - all_events)) else 0 end',
                'survival_before * events / (n * n)',
                'survival_before * survival_before * events * (n - events) / (n * n * n)',
                so_far
            ) }} as std_error,
            {{ eskd.root_of_quadratic_sum(
                '(own_variance + other_variance) * inverse_survival * inverse_survival',
                'own_variance * inverse_survival',
                'own_variance',
                so_far
            ) }} as aalen_std_error
        from incidences
    )

    select
        *,
        {{ eskd.log_log_limit('incidence', 'std_error', 'lower') }} as lower,
        {{ eskd.log_log_limit('incidence', 'std_error', 'upper') }} as upper
    from errors
{%- endmacro %}

{% macro aalen_jump_variance(count) -%}
    survival_before * survival_before * {{ count }} / (n * n)
        * (1 - ({{ count }} - 1) / greatest(n - 1, 1))
{%- endmacro %}

{# The root of the sum over days j so far of a (F - F(j))^2 - 2 b (F - F(j)) + c, where F is this
   row's incidence. Expanding it in F leaves three running sums. What is left when they cancel to
   within rounding is 0. #}
{% macro root_of_quadratic_sum(a, b, c, over) -%}
    {%- set added -%}
        (incidence * incidence * {{ eskd.exact_sum(a, over) }} + {{ eskd.exact_sum(
            '(' ~ a ~ ') * incidence * incidence + 2 * ' ~ b ~ ' * incidence + ' ~ c, over
        ) }})
    {%- endset -%}
    {%- set taken -%}
        (2 * incidence * {{ eskd.exact_sum('(' ~ a ~ ') * incidence + ' ~ b, over) }})
    {%- endset -%}
    sqrt(case when {{ added }} - {{ taken }} > 1e-13 * {{ added }} then {{ added }} - {{ taken }} else 0 end)
{%- endmacro %}
