{# The adapter runs a Python model and writes its table. #}
{% macro eskd_spark__create_table_as(temporary, relation, compiled_code, language='sql') -%}
    {{ spark__create_table_as(temporary, relation, eskd.skipped_without_claims(compiled_code)) if language == 'sql' else compiled_code }}
{%- endmacro %}

{% macro eskd_spark__create_csv_table(model, agate_table) %}
    {% do adapter.write_seed(model, agate_table, this) %}
{% endmacro %}

{% macro eskd_spark__load_csv_rows(model, agate_table) %}
{% endmacro %}
