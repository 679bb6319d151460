{# The `over` clause for one patient's rows so far, the current one included. #}
{% macro over_rows_so_far(order_by, partition_by='patient_id') -%}
    over (
        partition by {{ partition_by }} order by {{ order_by }}
        rows between unbounded preceding and current row
    )
{%- endmacro %}

{# Whether any of the columns differs from the patient's previous row. Null is a value here. #}
{% macro differs_from_previous(columns, order_by) -%}
    (
        {%- for column in columns %}
        {{ 'or ' if not loop.first }}{{ column }} is distinct from
            lag({{ column }}) over (partition by patient_id order by {{ order_by }})
        {%- endfor %}
    )
{%- endmacro %}

{# A query for the first row of each group. `order_by` must break every tie that matters. #}
{% macro first_row_per(relation, group, order_by) -%}
    select {{ eskd.all_columns_but('ranked', 'row_in_group') }}
    from (
        select *, row_number() over (partition by {{ group }} order by {{ order_by }}) as row_in_group
        from {{ relation }}
    ) as ranked
    where ranked.row_in_group = 1
{%- endmacro %}

{# A query that joins neighbouring periods that agree in all of `columns`. Each row of `relation`
   holds from its start_date until the patient's next, and the last until `last_day`. A row for
   which `keep_apart` holds never joins the one before it. #}
{% macro periods_between_changes(relation, columns, last_day='history_end', keep_apart='false') -%}
    select
        patient_id,
        start_date,
        coalesce(
            {{ eskd.add_days('lead(start_date) over (partition by patient_id order by start_date)', -1) }},
            last_end
        ) as end_date,
        {{ columns | join(', ') }}
    from (
        select
            patient_id,
            start_date,
            {{ columns | join(', ') }},
            {{ last_day }} as last_end,
            ({{ keep_apart }}) or {{ eskd.differs_from_previous(columns, 'start_date') }} as begins_run
        from {{ relation }}
    ) as marked
    where begins_run
{%- endmacro %}

{# The same for one column of periods that have an end_date. Each patient's must leave no gaps. #}
{% macro join_neighbours(relation, column, keep_apart='false') -%}
    {{ eskd.periods_between_changes(relation, [column], 'max(end_date) over (partition by patient_id)', keep_apart) }}
{%- endmacro %}

{# A query that joins each group's periods where they overlap or touch. Gaps stay gaps. #}
{% macro union_of_periods(relation, group='patient_id') -%}
    select {{ group }}, run_start as start_date, max(end_date) as end_date
    from (
        select
            {{ group }},
            end_date,
            max(case when begins_run then start_date end) over (partition by {{ group }} order by start_date) as run_start
        from (
            select
                {{ group }},
                start_date,
                end_date,
                (start_date <= {{ eskd.add_days('max(end_date) over (
                    partition by ' ~ group ~ ' order by start_date, end_date
                    rows between unbounded preceding and 1 preceding
                )', 1) }}) is not true as begins_run
            from {{ relation }}
        ) as marked
    ) as runs
    group by {{ group }}, run_start
{%- endmacro %}
