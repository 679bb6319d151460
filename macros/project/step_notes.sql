{# A Python model returns one table, and dbt prints a traceback for whatever it raises. So the steps
   write their notes, warnings and errors to meta.step_notes, and a hook acts on the errors. #}

{% macro create_step_notes() %}
    create schema if not exists meta;
    create table if not exists meta.step_notes (
        step string, position integer, status string, failing_rows bigint, checked_rows bigint,
        message string
    )
{% endmacro %}

{# The error is the database's own, because eskd.base.withholding keeps those out of dbt's log. #}
{% macro stop_on_step_error() %}
    {% if execute %}
        {% do eskd.warehouse_rows(
            "select error('The step stopped. ' || string_agg(message, chr(10) order by position)) "
            ~ "from meta.step_notes where status = 'fail' and step = " ~ eskd.quoted(this.name)
            ~ " having count(*) > 0"
        ) %}
    {% endif %}
{% endmacro %}

{# dbt puts this at the end of each Python model. What one raises may quote a patient's value. #}
{% macro py_script_comment() %}
from eskd.base.withholding import withholding_errors as _eskd_withholding_errors

model = _eskd_withholding_errors(model)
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
