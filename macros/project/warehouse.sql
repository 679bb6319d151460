{# What records a refresh is DuckDB's SQL on either target. On Spark it runs in the warehouse that the
   driver keeps. #}

{% macro is_spark() %}
    {{ return(target.type == 'eskd_spark') }}
{% endmacro %}

{% macro has_warehouse() %}
    {{ return(execute and target.type in ('duckdb', 'eskd_spark')) }}
{% endmacro %}

{# For a hook, whose text dbt would run on the target. #}
{% macro in_warehouse(sql) %}
    {% if execute and eskd.is_spark() %}
        {% do adapter.in_warehouse(sql) %}
    {% else %}
        {{ sql }}
    {% endif %}
{% endmacro %}

{% macro warehouse_rows(query) %}
    {{ return(adapter.in_warehouse(query) if eskd.is_spark() else run_query(query).rows) }}
{% endmacro %}

{% macro warehouse_tables() %}
    {{ return(eskd.warehouse_rows(
        "select schema_name || '.' || table_name from duckdb_tables() where database_name = current_database()"
    ) | map('first') | list) }}
{% endmacro %}

{# On Spark, `eskd build` works in schemas that have this after their names. #}
{% macro draft_suffix() %}
    {{ return(env_var('ESKD_SPARK_DRAFT', '')) }}
{% endmacro %}

{# The schema and name of each table that the run may have written, even if a hook then failed. #}
{% macro written_tables(results) %}
    {% set tables = [] %}
    {% for result in results
        if result.node.resource_type in ('model', 'seed') and result.status | string != 'skipped' %}
        {% do tables.append((result.node.schema, result.node.alias)) %}
    {% endfor %}
    {% for source in graph.sources.values() if source.source_name == 'raw' %}
        {% do tables.append((source.schema, source.identifier)) %}
    {% endfor %}
    {{ return(tables) }}
{% endmacro %}

{% macro bring_from_spark(results) %}
    {% if eskd.is_refresh() and eskd.is_spark() %}
        {% set tables = eskd.written_tables(results) %}
        {% do adapter.bring_results(
            tables | selectattr(1, 'in', ['checks', 'feed_checks']) | list if eskd.has_failures(results) else tables
        ) %}
    {% endif %}
{% endmacro %}

{% macro return_checks_to_spark(results) %}
    {% if eskd.is_refresh() and eskd.is_spark() and not eskd.has_failures(results) %}
        {% do adapter.return_checks() %}
    {% endif %}
{% endmacro %}

{# `eskd build` runs this last, when the report too is ready. #}
{% macro publish_on_spark() %}
    {% do adapter.publish_draft() %}
{% endmacro %}

{# The name under which a node or a relation is published. #}
{% macro public_name(table) %}
    {{ return(table.schema | replace(eskd.draft_suffix(), '') ~ '.' ~ table.identifier) }}
{% endmacro %}

{# The same for a node of dbt's graph. #}
{% macro table_of(node) %}
    {{ return(eskd.public_name({'schema': node.schema, 'identifier': node.alias})) }}
{% endmacro %}
