{# meta.models has one row per model, seed and source table, as it was last built. `eskd lineage` and
   `eskd docs` read it, so a run with --select replaces only the rows of what it built. #}
{% macro record_models(results) %}
    {% if eskd.has_warehouse() and results %}
        {% set dialect = '-- Spark SQL\n' if eskd.is_spark() else '' %}
        begin;
        create table if not exists meta.models (
            unique_id string, name string, kind string, table_schema string, table_name string,
            language string, parents string[], compiled_code string
        );
        create or replace temporary table built_models as from meta.models limit 0;
        insert into built_models values
        {%- for node in eskd.built_nodes(results) %}
            {%- set is_model = node.resource_type == 'model' %}
            (
                {{ eskd.quoted(node.unique_id) }}, {{ eskd.quoted(node.name) }}, '{{ node.resource_type }}',
                {{ eskd.quoted(node.schema) }}, {{ eskd.quoted(node.identifier) }},
                {{ eskd.quoted(node.language) if is_model else 'null' }},
                [{% for parent in eskd.stored_parents(node) %}{{ eskd.quoted(parent) }}, {% endfor %}],
                {{ eskd.quoted((dialect if node.language == 'sql' else '') ~ node.compiled_code) if is_model else 'null' }}
            ){{ ',' if not loop.last }}
        {%- endfor %};
        delete from meta.models
        where unique_id in (select unique_id from built_models)
            or (table_schema, table_name) in (select (table_schema, table_name) from built_models);
        insert into meta.models from built_models;
        drop table built_models;
        comment on table meta.models is
            'One row per model, seed and source table, with the code and parents it was last built from. {{ eskd.access_mark(true) }}';
        commit;
    {% endif %}
{% endmacro %}

{# The models and seeds that this run built, and every source table. #}
{% macro built_nodes(results) %}
    {% set nodes = graph.sources.values() | list %}
    {% for result in results if result.status == 'success' and result.node.resource_type in ('model', 'seed') %}
        {% do nodes.append(result.node) %}
    {% endfor %}
    {{ return(nodes) }}
{% endmacro %}

{# An ephemeral model has no table, so its own parents stand in for it. #}
{% macro stored_parents(node) %}
    {% set parents = [] %}
    {% for parent in (node.depends_on.nodes if node.resource_type == 'model' else []) %}
        {% if parent in graph.nodes and graph.nodes[parent].config.materialized == 'ephemeral' %}
            {% do parents.extend(eskd.stored_parents(graph.nodes[parent])) %}
        {% else %}
            {% do parents.append(parent) %}
        {% endif %}
    {% endfor %}
    {{ return(parents | unique | sort) }}
{% endmacro %}
