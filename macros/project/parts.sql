{# The parts are the studies and reports that stand on `analysis`. The var `parts` chooses them. #}

{# Each part, and a node that is in dbt's graph only if the part is on. #}
{% macro shipped_parts() %}
    {{ return({
        'excess_mortality': 'seed.eskd.excess_mortality_items',
        'competing_risks': 'seed.eskd.competing_risks_items',
        'marginal_standardization': 'seed.eskd.marginal_standardization_items',
        'paediatric_cancer': 'seed.eskd.paediatric_cancer_items',
        'adr': 'model.eskd.adr_catalog'
    }) }}
{% endmacro %}

{# A project that uses this one as a package may have a var `parts` with a meaning of its own. #}
{% macro chosen_parts() %}
    {% set given, known = var('parts'), eskd.shipped_parts() | list %}
    {% set is_ours = given is sequence and given is not string and given is not mapping
        and not given | reject('in', known) | list %}
    {{ return(known | select('in', given if is_ours else known) | list) }}
{% endmacro %}

{% macro chosen_studies() %}
    {{ return(eskd.chosen_parts() | reject('eq', 'adr') | list) }}
{% endmacro %}

{# dbt turns folders on and off before it reads the vars of any dbt_project.yml. #}
{% macro require_chosen_parts() %}
    {% for part, node in eskd.shipped_parts().items()
        if execute and part not in eskd.chosen_parts() and node in graph.nodes %}
        {% do exceptions.raise_compiler_error(
            'dbt can turn a part off only from the command line. Run the command again with: --vars '
            ~ "'" ~ tojson({'parts': eskd.chosen_parts()}) ~ "'"
        ) %}
    {% endfor %}
{% endmacro %}

{# Plain dbt builds in place, where an earlier run may have left a part that is now off. A whole run
   drops its tables, as `eskd build` would leave them out, so that no old figure reaches the report. #}
{% macro forget_parts_that_are_off() %}
    {% if eskd.is_refresh() and eskd.is_whole_run() and 'meta.models' in eskd.warehouse_tables() %}
        {% for node, schema, table, kind in eskd.warehouse_rows(
            "select unique_id, table_schema, table_name, table_type from meta.models "
            ~ "join information_schema.tables using (table_schema, table_name) "
            ~ "where table_catalog = current_database() and table_schema in ('studies', 'adr', 'reference') "
            ~ "and split_part(unique_id, '.', 2) = 'eskd'"
        ) if node not in graph.nodes %}
            drop {{ kind.split() | last }} {{ eskd.quoted_name(schema) }}.{{ eskd.quoted_name(table) }};
            delete from meta.models where unique_id = {{ eskd.quoted(node) }};
            delete from meta.tables where table_name = {{ eskd.quoted(schema ~ '.' ~ table) }};
            delete from meta.step_notes where step = {{ eskd.quoted(table) }};
        {% endfor %}
    {% endif %}
{% endmacro %}
