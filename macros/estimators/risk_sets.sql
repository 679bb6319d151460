{# A query that checks a cohort and reduces it, in one scan, to stratum, day, outcome and patients.
   Rows with a null outcome count entries, and the others count exits. Days that differ only by
   rounding are tied. That can leave a short row no time at risk, so such a row keeps its entry. #}
{% macro cohort_counts(cohort) -%}
    with eskd_tallies as (
        select stratum, is_entry, day, outcome, lacks_day, close_entry, cast(sum(patients) as bigint) as patients
        from (
            select
                given.stratum,
                given.patients,
                ends.is_entry,
                case when ends.is_entry then given.entry_day else given.exit_day end as day,
                case when not ends.is_entry then given.outcome end as outcome,
                not ends.is_entry and ({{ eskd.lacks_day() }}) as lacks_day,
                case
                    when not ends.is_entry and {{ eskd.widened('exit_day') }} - entry_day < 1 then given.entry_day
                end as close_entry
            from (
                select stratum, entry_day, exit_day, outcome, count(*) as patients
                from {{ cohort }}
                group by stratum, entry_day, exit_day, outcome
            ) as given
            cross join (values (true), (false)) as ends (is_entry)
        ) as periods
        group by stratum, is_entry, day, outcome, lacks_day, close_entry
    ),

    eskd_tied_tallies as (
        {{ eskd.with_tied_days('eskd_tallies') }}
    )

    select stratum, tied_day as day, cast(floor(cast(outcome as double)) as bigint) as outcome, patients
    from eskd_tied_tallies
    where {{ eskd.refuse('eskd_tied_tallies', eskd.period_faults(
        lacks_day='lacks_day', is_empty='tied_day <= close_entry', has_outcome='not is_entry'
    ), 'patients') }}
{%- endmacro %}

{# A query for each stratum's days in cohort_counts. at_risk is those who entered before the day and
   exit on it or later. remaining is those at risk just after it. #}
{% macro risk_sets(counts) -%}
    select stratum, day, remaining - net_entries as at_risk, remaining, events, censored
    from (
        select
            *,
            cast(sum(net_entries) {{ eskd.over_rows_so_far('day', 'stratum') }} as bigint) as remaining
        from (
            select
                stratum,
                day,
                cast(sum(case when outcome is null then patients else -patients end) as bigint) as net_entries,
                cast(sum(case when outcome > 0 then patients else 0 end) as bigint) as events,
                cast(sum(case when outcome = 0 then patients else 0 end) as bigint) as censored
            from {{ counts }}
            group by stratum, day
        ) as daily
    ) as accumulated
{%- endmacro %}

{# The same, from a cohort. #}
{% macro cohort_risk_sets(cohort) -%}
    {{ eskd.risk_sets('(' ~ eskd.cohort_counts(cohort) ~ ') as counts') }}
{%- endmacro %}

{# A query that adds unbroken_until to a query with the rows of risk_sets: the last day up to which
   someone has been at risk all the time since day 0. With delayed entry that may be before the end of
   follow-up, or day 0 itself. A curve stays flat while nobody is at risk, so on any later day it is not
   an estimate from day 1. #}
{% macro with_unbroken_until(steps, keys=['stratum']) -%}
    {%- set curve = 'partition by ' ~ keys | join(', ') -%}
    select
        *,
        coalesce(min(gap_start) over ({{ curve }}), max(cast(day as double)) over ({{ curve }})) as unbroken_until
    from (
        select
            *,
            case
                when at_risk = 0 and day > 0 then greatest(cast(lag(day) over ({{ curve }} order by day) as double), 0)
            end as gap_start
        from ({{ steps }}) as steps
    ) as gaps
{%- endmacro %}

{# Whether an estimate on the day is one from day 1, in a row with unbroken_until. #}
{% macro is_from_origin(day='day') -%}
    ({{ eskd.just_before(day) }} <= unbroken_until)
{%- endmacro %}

{# A query for curve_on_days, with is_from_origin as its last column. #}
{% macro flagged_curve_on_days(curve, keys, days, starts) -%}
    select {{ eskd.all_columns_but('on_days', 'unbroken_until') }}, {{ eskd.is_from_origin() }} as is_from_origin
    from ({{ eskd.curve_on_days(eskd.with_unbroken_until(curve, keys), keys, days, dict(starts, unbroken_until=0)) }}) as on_days
{%- endmacro %}

{# A query that reads step curves on chosen days. The curve has a row for each row of risk_sets.
   `starts` maps each column to its value before the first row. Past the last row it is null. #}
{% macro curve_on_days(curve, keys, days, starts) -%}
    with steps as (
        select *, lead(day_start) over (partition by {{ keys | join(', ') }} order by day) as next_start
        from (
            select *, {{ eskd.just_before('day') }} as day_start, {{ eskd.just_after('day') }} as day_end
            from ({{ curve }}) as curve
        ) as bounded
    ),

    chosen as (
        select *
        from (select {{ keys | join(', ') }}, max(day_end) as last_day from steps group by {{ keys | join(', ') }}) as curves
        cross join ({{ eskd.listed_numbers(days, 'day') }}) as chosen_days
    )

    select
        {%- for key in keys %}
        chosen.{{ key }},
        {%- endfor %}
        chosen.day,
        coalesce(case when chosen.day <= steps.day_end then steps.at_risk else steps.remaining end, 0) as at_risk,
        coalesce(steps.remaining, 0) as remaining
        {%- for column, start in starts.items() %},
        case
            when steps.day is null then {{ start }}
            when chosen.day <= chosen.last_day then steps.{{ column }}
        end as {{ column }}
        {%- endfor %}
    from chosen
    left join steps
        on
            {%- for key in keys %}
            chosen.{{ key }} is not distinct from steps.{{ key }} and
            {%- endfor %}
            chosen.day >= steps.day_start
            and (steps.next_start is null or chosen.day < steps.next_start)
{%- endmacro %}
