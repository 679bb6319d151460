{# A Python model returns one table, and dbt prints a traceback for whatever it raises. So the steps
   write their notes, warnings and errors to meta.step_notes, and a hook acts on the errors. #}

{% macro create_step_notes() %}
    create schema if not exists meta;
    create table if not exists meta.step_notes (
        step string, position integer, status string, failing_rows bigint, checked_rows bigint,
        message string
    )
{% endmacro %}

{% macro stop_on_step_error() %}
    {% if execute %}
        {% set errors = eskd.warehouse_rows(
            "select message from meta.step_notes where status = 'fail' and step = '" ~ this.name ~ "'"
        ) %}
        {% if errors | length %}
            {% do exceptions.raise_compiler_error(errors | map('first') | join('\n')) %}
        {% endif %}
    {% endif %}
{% endmacro %}

{# A query for the notes as rows of quality.checks. Those of the feeds are there already. #}
{% macro notes_as_checks(notes) -%}
    select
        case when position = 0 then step else concat(step, '_note_', position) end as check_name,
        status,
        failing_rows,
        checked_rows,
        message
    from {{ notes }}
    where step <> 'feed_checks'
{%- endmacro %}
