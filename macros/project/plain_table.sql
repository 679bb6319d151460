{# A table that is made by one statement. dbt's own `table` builds under another name and then swaps,
   which takes longer than most of our queries, and DuckDB's `create or replace` is as safe. A model
   that is given a further setting, such as a hook or an index, gets dbt's own. #}
{% materialization plain_table, adapter='duckdb' %}
    {% set existing = load_cached_relation(this) %}
    {% set further = model.unrendered_config | reject('in', ['materialized', 'schema', 'alias', 'tags', 'meta', 'enabled', 'access']) %}
    {% if further | list or (existing and not existing.is_table) %}
        {{ return(dbt.materialization_table_duckdb()) }}
    {% endif %}
    {% set query = eskd.skipped_without_claims(compiled_code) %}
    {% call statement('main', auto_begin=false) %}
        create or replace table {{ this }} as (
{{ query }}
        )
    {% endcall %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}

{% materialization plain_table, adapter='spark' %}
    {{ return(dbt.materialization_table_spark()) }}
{% endmaterialization %}

{# A model that is marked `needs_claims` has no rows when there are no claims. The engine is then asked
   only for its columns, and reads nothing. #}
{% macro skipped_without_claims(query) %}
    {% if config.meta_get('needs_claims')
        and not run_query('select 1 from raw' ~ eskd.draft_suffix() ~ '.claims limit 1') | length %}
        {{ return('select * from (\n' ~ query ~ '\n) as skipped limit 0') }}
    {% endif %}
    {{ return(query) }}
{% endmacro %}
