{# Stores the descriptions of what a run built as comments. dbt's persist_docs does the same with
   several catalogue queries for each model, and leaves out sources. #}
{% macro store_comments(results) %}
    {% if eskd.has_warehouse() and results %}
        {% set stored = {} %}
        {% for schema, table, kind, columns in eskd.warehouse_rows(eskd.commentable_tables()) %}
            {% set names = fromjson(columns) %}
            {% do stored.update({(schema ~ '.' ~ table) | lower: (kind, dict(zip(names | map('lower'), names)))}) %}
        {% endfor %}
        -- One transaction, or DuckDB waits for the disk after each statement.
        begin;
        {% for node in eskd.built_nodes(results) if eskd.public_name(node) | lower in stored %}
            {%- set kind, columns = stored[eskd.public_name(node) | lower] %}
            {%- set table = eskd.quoted_name(node.schema) ~ '.' ~ eskd.quoted_name(node.identifier) %}
            {%- set mark = eskd.mark_of(node) %}
            {%- if node.description or mark %}
                comment on {{ kind }} {{ table }} is {{ eskd.quoted([node.description | trim, mark] | select | join(' ')) }};
            {%- endif %}
            {%- for column in node.columns.values() if column.description and column.name | lower in columns %}
                comment on column {{ table }}.{{ eskd.quoted_name(columns[column.name | lower]) }} is {{ eskd.quoted(column.description | trim) }};
            {%- endfor %}
        {% endfor %}
        commit;
    {% endif %}
{% endmacro %}

{# The last words of a shipped table's comment. A table is public if it joins the report, or if its YAML
   says `access: public`. So is every seed and source. #}
{% macro mark_of(node) %}
    {% if node.resource_type == 'source' %}
        {{ return(eskd.access_mark(true) if node.package_name == 'eskd' else '') }}
    {% elif eskd.is_own(node) %}
        {{ return('') }}
    {% endif %}
    {{ return(eskd.access_mark(
        node.resource_type == 'seed' or 'report' in node.config.meta or node.config.access | string == 'public'
    )) }}
{% endmacro %}

{% macro access_mark(is_public) -%}
    {{ 'Public table.' if is_public else 'Working step.' }}
{%- endmacro %}

{% macro commentable_tables() %}
    select
        schema_name,
        table_name,
        case when table_oid in (select view_oid from duckdb_views()) then 'view' else 'table' end,
        cast(to_json(list(column_name)) as string)
    from duckdb_columns()
    where database_name = current_database() and not internal
    group by schema_name, table_name, table_oid
{% endmacro %}

{% macro quoted_name(name) -%}
    "{{ name | replace('"', '""') }}"
{%- endmacro %}
