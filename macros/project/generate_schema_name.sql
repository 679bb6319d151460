{# Schemas are public names, so they take no prefix from the target. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ (custom_schema_name or target.schema) | trim }}{{ eskd.draft_suffix() }}
{%- endmacro %}
