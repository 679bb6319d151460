{# A query for each stratum's observed and expected events, with the log-rank test of all strata on
   every row. With nothing to compare, chi_square and p_value are null.

   Example: select * from log_rank('cohort')
   Reference: R's survdiff. #}
{% macro log_rank(cohort) -%}
    with eskd_rank_counts as (
        {{ eskd.cohort_counts(cohort) }}
    ),

    -- Exits of nobody give every stratum a row on every day with an event.
    padded as (
        select stratum, day, outcome, patients from eskd_rank_counts
        union all
        select strata.stratum, event_days.day, 0 as outcome, 0 as patients
        from (select distinct stratum from eskd_rank_counts) as strata
        cross join (select distinct day from eskd_rank_counts where outcome > 0) as event_days
    ),

    shares as (
        select
            stratum,
            day,
            events,
            all_events,
            at_risk / greatest(n, 1) as share,
            all_events * (n - all_events) / greatest(n - 1, 1) as spread
        from (
            select
                *,
                cast(sum(at_risk) over (partition by day) as double) as n,
                cast(sum(events) over (partition by day) as double) as all_events
            from ({{ eskd.risk_sets('padded') }}) as risk_sets
        ) as pooled
    ),

    totals as (
        select
            stratum,
            cast(sum(events) as bigint) as observed,
            {{ eskd.exact_sum('all_events * share') }} as expected,
            {{ eskd.exact_sum('spread * share * (1 - share)') }} as variance
        from shares
        group by stratum
    ),

    -- The largest variance goes last, where it is the redundant one and rounding harms least.
    compared as (
        select
            stratum,
            sqrt(variance) as deviation,
            (observed - expected) / sqrt(variance) as score,
            row_number() over (order by variance, stratum nulls last) as place
        from totals
        where variance > 0
    ),

    placed as (
        select compared.place, shares.day, shares.spread, shares.share / compared.deviation as share
        from shares
        inner join compared on shares.stratum is not distinct from compared.stratum
        where shares.spread > 0 and shares.share > 0
    ),

    correlations as (
        select
            one.place as row_place,
            other.place as column_place,
            -{{ eskd.exact_sum('one.spread * (one.share * other.share)') }} as entry
        from placed as one
        inner join placed as other on one.day = other.day and one.place <> other.place
        group by one.place, other.place
        union all
        select place as row_place, place as column_place, 1e0 as entry from compared
    ),

    test as (
        {{ eskd.inverse_quadratic_form('compared', 'correlations') }}
    ),

    tested as (
        {{ eskd.chi_square_tail(
            '(select form as chi_square, matrix_rank as degrees_of_freedom from test where matrix_rank > 0) as forms'
        ) }}
    )

    select
        totals.stratum,
        totals.observed,
        totals.expected,
        tested.chi_square,
        coalesce(tested.degrees_of_freedom, 0) as degrees_of_freedom,
        tested.p_value
    from totals
    left join tested on true
{%- endmacro %}

{# A query for one row: the form u' R^- u, and the rank of R. `scores` holds u as place (from 1) and
   score. `correlations` holds R as row_place, column_place and entry, and may leave out zeros.

   Each step of Gaussian elimination drops the first row and column of [R u], held in one array
   because Spark allows no aggregate in a recursion. A pivot of 0 marks a redundant row. #}
{% macro inverse_quadratic_form(scores, correlations) -%}
    {%- set pivot = eskd.element('entries', 0) -%}
    {%- set row_start = '(floor(cell / height) + 1) * (height + 1)' -%}
    {%- set column = 'cell % height + 1' -%}
    with recursive eskd_elimination (height, entries, form, matrix_rank) as (
        select cast(max(row_place) as integer), {{ eskd.ordered_array('entry', 'cell_order') }}, 0e0, 0
        from (
            select
                one.place as row_place,
                one.place * 1000000 + other.place as cell_order,
                coalesce(known.entry, 0e0) as entry
            from {{ scores }} as one
            cross join {{ scores }} as other
            left join {{ correlations }} as known
                on one.place = known.row_place and other.place = known.column_place
            union all
            select place as row_place, place * 1000000 + 999999 as cell_order, score as entry from {{ scores }}
        ) as cells
        union all
        select
            height - 1,
            {{ eskd.array_by_position(
                'greatest((height - 1) * height, 1)',
                'cell',
                eskd.element('entries', row_start ~ ' + ' ~ column) ~ ' - case when ' ~ pivot ~ ' > 1e-10 then '
                ~ eskd.element('entries', row_start) ~ ' * ' ~ eskd.element('entries', column) ~ ' / ' ~ pivot
                ~ ' else 0 end'
            ) }},
            form + case when {{ pivot }} > 1e-10 then power({{ eskd.element('entries', 'height') }}, 2) / {{ pivot }} else 0 end,
            matrix_rank + case when {{ pivot }} > 1e-10 then 1 else 0 end
        from eskd_elimination
        where height > 0
    )

    select form, matrix_rank from eskd_elimination where height = 0
{%- endmacro %}
