{# A query for the Kaplan-Meier estimate of a cohort with a `weight`, on each stratum's exit days. The
   standard error is the infinitesimal jackknife's, with each row one patient and its weight known.

   With n the weight at risk and d that of the events, let g = d / (n (n - d)). On each day at risk, the
   influence of a patient of weight w on log survival grows by w g, or falls by w / n at their event. The
   variance is the sum of the squared influences, so a day adds to it
       2 g (sum of w u over those who survive it) - 2 / n (sum of w u over those who do not)
       + g^2 (sum of w^2 over those who survive it) + 1 / n^2 (sum of w^2 over those who do not),
   where u is the influence before that day: w times the growth of Greenwood's sum of g since entry.

   Example: select stratum, day, survival, std_error from weighted_kaplan_meier('cohort')
   Reference: Therneau TM, Grambsch PM (2000). Modeling Survival Data. Springer; R's survfit(robust = TRUE). #}
{% macro weighted_kaplan_meier(cohort) -%}
    {%- set so_far = eskd.over_rows_so_far('day', 'stratum') -%}
    {%- set in_order = 'over (partition by stratum order by day)' -%}
    with eskd_weighted_periods as (
        {{ eskd.weighted_periods(cohort) }}
    ),

    eskd_weighted_days as (
        select
            stratum,
            case direction when 1 then entry_day else exit_day end as day,
            max(unit) as unit,
            sum(direction * patients) as net_entries,
            sum(case direction when 1 then weight else -weight end) as net_weight,
            sum(case direction when 1 then square else -square end) as net_square,
            cast(sum(case when direction = -1 and died then patients else 0 end) as bigint) as events,
            cast(sum(case when direction = -1 and not died then patients else 0 end) as bigint) as censored,
            coalesce(sum(case when direction = -1 and died then weight end), 0) as event_weight,
            coalesce(sum(case when direction = -1 and died then square end), 0) as event_square,
            coalesce(sum(case when direction = -1 then square end), 0) as exit_square
        from eskd_weighted_periods
        cross join (values (1), (-1)) as directions (direction)
        group by stratum, case direction when 1 then entry_day else exit_day end
    ),

    eskd_weighted_risk_sets as (
        select
            stratum, day, unit, at_risk, events, censored,
            cast(weight_at_risk as double) as n,
            cast(event_weight as double) as d,
            case when events < at_risk then cast(weight_at_risk - event_weight as double) else 0 end as surviving_weight,
            cast(event_square as double) / {{ eskd.square_scale() }} as event_square,
            cast(square_at_risk - event_square as double) / {{ eskd.square_scale() }} as surviving_square,
            cast(square_at_risk - exit_square as double) / {{ eskd.square_scale() }} as staying_square
        from (
            select
                *,
                cast(sum(net_entries) {{ so_far }} - net_entries as bigint) as at_risk,
                sum(net_weight) {{ so_far }} - net_weight as weight_at_risk,
                sum(net_square) {{ so_far }} - net_square as square_at_risk
            from eskd_weighted_days
        ) as accumulated
    ),

    eskd_weighted_curve as (
        select *, lag(greenwood, 1, 0e0) {{ in_order }} as greenwood_before
        from (
            select
                *,
                {{ eskd.running_product('case when events = 0 then 1 else surviving_weight / n end', so_far) }} as survival,
                {{ eskd.exact_sum('g', so_far) }} as greenwood
            from (select *, coalesce(d / nullif(n * surviving_weight, 0), 0) as g from eskd_weighted_risk_sets) as terms
        ) as sums
    ),

    -- The sums of w u over those who exit on each day, and over those of them with an event.
    eskd_exit_influences as (
        select
            stratum,
            exit_day,
            {{ eskd.exact_sum('influence') }} as of_exits,
            {{ eskd.exact_sum('case when died then influence else 0 end') }} as of_events
        from (
            select
                periods.stratum,
                periods.exit_day,
                periods.died,
                cast(periods.square as double) / {{ eskd.square_scale() }}
                * (exits.greenwood_before - entries.greenwood) as influence
            from eskd_weighted_periods as periods
            inner join eskd_weighted_curve as entries
                on periods.stratum is not distinct from entries.stratum and periods.entry_day = entries.day
            inner join eskd_weighted_curve as exits
                on periods.stratum is not distinct from exits.stratum and periods.exit_day = exits.day
        ) as influences
        group by stratum, exit_day
    ),

    eskd_influences as (
        select *, {{ eskd.exact_sum('net_influence', so_far) }} - net_influence - of_events as of_survivors
        from (
            select curve.*, exits.of_events, curve.g * curve.staying_square - coalesce(exits.of_exits, 0) as net_influence
            from eskd_weighted_curve as curve
            left join eskd_exit_influences as exits
                on curve.stratum is not distinct from exits.stratum and curve.day = exits.exit_day
        ) as changes
    ),

    eskd_weighted_std_errors as (
        select
            *,
            nullif(survival, 0) * sqrt(greatest({{ eskd.exact_sum(
                'case when events = 0 then 0 else'
                ~ ' g * (2 * of_survivors + g * surviving_square) + (event_square / n - 2 * of_events) / n end',
                so_far
            ) }}, 0)) as std_error
        from eskd_influences
    )

    select
        stratum, day, at_risk, events, censored, survival, std_error,
        {{ eskd.log_log_limit('survival', 'std_error', 'lower') }} as lower,
        {{ eskd.log_log_limit('survival', 'std_error', 'upper') }} as upper,
        n * unit as weighted_at_risk,
        d * unit as weighted_events,
        {{ eskd.is_from_origin() }} as is_from_origin
    from ({{ eskd.with_unbroken_until('select * from eskd_weighted_std_errors') }}) as curve
    where events + censored > 0
{%- endmacro %}

{# A query that checks a weighted cohort, and sums the rows that share a stratum, days and outcome. Days
   that differ only by rounding are tied. A row of weight 0 is checked, and then left out.

   Exact sums keep a fixed number of places. So `weight` is in a unit of the stratum's own, the power of
   two at or above its largest, and `square` is the sum of the squares times square_scale. #}
{% macro weighted_periods(cohort) -%}
    with eskd_weighted_rows as (
        select
            stratum, entry_day, exit_day, outcome,
            case when not {{ eskd.is_not_amount('cast(given.weight as double)') }} then cast(given.weight as double) end as weight
        from {{ cohort }} as given
    ),

    eskd_weight_sums as (
        select
            stratum, entry_day, exit_day, outcome, unit, has_weight, is_too_light,
            count(*) as patients,
            sum({{ eskd.summable('weight / unit') }}) as weight,
            sum({{ eskd.summable('(weight / unit) * (weight / unit) * ' ~ eskd.square_scale()) }}) as square
        from (
            select given.*, units.unit, given.weight > 0 as has_weight, given.weight < units.largest * 1e-12 as is_too_light
            from eskd_weighted_rows as given
            inner join (
                select stratum, max(weight) as largest, power(2, ceil(ln(nullif(max(weight), 0)) / ln(2))) as unit
                from eskd_weighted_rows
                group by stratum
            ) as units on given.stratum is not distinct from units.stratum
        ) as scaled
        group by stratum, entry_day, exit_day, outcome, unit, has_weight, is_too_light
    ),

    eskd_tied_days as (
        {{ eskd.with_tied_days(
            '(select entry_day as day from eskd_weight_sums union select exit_day as day from eskd_weight_sums) as days'
        ) }}
    ),

    eskd_tied_sums as (
        select sums.*, entries.tied_day as tied_entry, exits.tied_day as tied_exit
        from eskd_weight_sums as sums
        left join eskd_tied_days as entries on sums.entry_day = entries.day
        left join eskd_tied_days as exits on sums.exit_day = exits.day
    )

    select
        stratum, tied_entry as entry_day, tied_exit as exit_day, cast(outcome as double) > 0 as died,
        patients, unit, weight, square
    from eskd_tied_sums
    where case
        when {{ eskd.refuse('eskd_tied_sums', eskd.period_faults(is_empty='tied_exit <= tied_entry') + [
            (
                'has_weight is null',
                'have a null, negative or infinite weight. Give each row a weight above 0, or 0 to leave it out.'
            ),
            (
                'has_weight and is_too_light',
                'have a weight below 1e-12 of the largest in their stratum. Truncate the weights, or give these rows 0.'
            )
        ], 'patients') }} then has_weight
    end
{%- endmacro %}

{# The factor that keeps the digits of a small weight's square in an exact sum. #}
{% macro square_scale() -%}
    1e8
{%- endmacro %}
