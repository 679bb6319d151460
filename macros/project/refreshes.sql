{# The history of a warehouse: meta.refreshes and meta.tables, which docs/refreshes.md describes.
   Hooks write them, so that a run of plain dbt is recorded too. #}

{% macro is_refresh() %}
    {{ return(eskd.has_warehouse() and flags.WHICH in ('build', 'run', 'seed')) }}
{% endmacro %}

{# `eskd build` always leaves out the tests that are tagged reruns_rules. #}
{% macro is_whole_run() %}
    {% set left_out = (invocation_args_dict.get('exclude') or []) | reject('eq', 'tag:reruns_rules') | list %}
    {{ return(not invocation_args_dict.get('select') and not left_out) }}
{% endmacro %}

{% macro headline_figures() %}
    {{ return({
        'study_end': 'date', 'patients_read': 'bigint', 'patients': 'bigint',
        'person_years': 'double', 'deaths': 'bigint', 'expected_deaths': 'double',
        'excess_rate': 'double', 'excess_rate_lower': 'double', 'excess_rate_upper': 'double'
    }) }}
{% endmacro %}

{# The row comes first, so that a run killed half way is not taken for the one before it. #}
{% macro begin_refresh() %}
    {% if eskd.is_refresh() %}
        {% set given = invocation_args_dict %}
        {% set selection = [] %}
        {% for flag in ['select', 'exclude'] %}
            {% set chosen = (given.get(flag) or []) | reject('eq', 'tag:reruns_rules') | join(' ') %}
            {% do selection.extend(['--' ~ flag, chosen] if chosen else []) %}
        {% endfor %}
        create table if not exists meta.refreshes (
            refresh integer, started_at timestamp, seconds double, status string, selection string,
            {%- for name, kind in eskd.headline_figures().items() %} {{ name }} {{ kind }},{% endfor %}
            vars string, versions map(string, string), input_hashes map(string, string),
            run_id string, fingerprint string
        );
        create table if not exists meta.tables (
            table_name string, refresh integer, seconds double, is_older boolean
        );
        insert into meta.refreshes by name
        select
            coalesce(max(refresh), 0) + 1 as refresh,
            timestamp '{{ run_started_at.strftime("%Y-%m-%d %H:%M:%S") }}' as started_at,
            'unfinished' as status,
            nullif({{ eskd.quoted(selection | join(' ')) }}, '') as selection,
            {{ eskd.quoted(eskd.as_json(given.get('vars') or {})) }} as vars,
            '{{ invocation_id }}' as run_id
        from meta.refreshes
    {% endif %}
{% endmacro %}

{% macro end_refresh(results) %}
    {% if eskd.is_refresh() and results %}
        {% set this_refresh = "(select refresh from meta.refreshes where run_id = '" ~ invocation_id ~ "')" %}
        {% set seconds = {} %}
        {% for result in results
            if result.node.resource_type in ('model', 'seed') and result.status | string == 'success' %}
            {% do seconds.update({result.node.schema ~ '.' ~ result.node.alias: result.execution_time}) %}
        {% endfor %}
        {% if seconds %}
            delete from meta.tables where table_name in (
                {%- for name in seconds %}{{ eskd.quoted(name) }}{{ ', ' if not loop.last }}{% endfor -%}
            );
            insert into meta.tables
            select table_name, {{ this_refresh }}, seconds, false
            from (values
                {%- for name, taken in seconds.items() %}
                ({{ eskd.quoted(name) }}, {{ taken | round(3) }}){{ ',' if not loop.last }}
                {%- endfor %}
            ) as built (table_name, seconds);
        {% endif %}
        update meta.tables set is_older = refresh <> {{ this_refresh }};

        {% set has_failed = eskd.has_failures(results) %}
        {% set taken = modules.datetime.datetime.now(run_started_at.tzinfo) - run_started_at %}
        {% set present = eskd.warehouse_tables() if not has_failed else [] %}
        update meta.refreshes set
            {%- if 'analysis.overview' in present %}
            {%- for name in eskd.headline_figures() %}
            {{ name }} = (select overview.{{ name }} from analysis.overview),
            {%- endfor %}
            {%- endif %}
            {%- if 'meta.build_info' in present %}
            versions = (
                select map_from_entries(list((name, value) order by name))
                from meta.build_info where kind = 'version'
            ),
            {%- endif %}
            {%- if 'meta.manifest' in present %}
            input_hashes = (select map_from_entries(list((file, sha256) order by file)) from meta.manifest),
            {%- endif %}
            seconds = {{ taken.total_seconds() | round(1) }},
            status = '{{ 'failed' if has_failed else 'built' }}'
        where run_id = '{{ invocation_id }}'
    {% endif %}
{% endmacro %}

{# A Python model sees only the command line's vars. A project that uses this one may set others. #}
{% macro record_vars() %}
    {% if execute and not eskd.is_spark() %}
        update {{ this }} set value = case name
        {%- for (name,) in run_query("select name from " ~ this ~ " where kind = 'var'") %}
            when {{ eskd.quoted(name) }} then {{ eskd.quoted(eskd.as_json(var(name))) }}
        {%- endfor %}
        end
        where kind = 'var'
    {% endif %}
{% endmacro %}

{# YAML reads an unquoted date as a date, which JSON has no form for. #}
{% macro as_json(value) %}
    {% if value is mapping or (value is sequence and value is not string) %}
        {% set parts = [] %}
        {% for item in value %}
            {% do parts.append(
                tojson(item | string) ~ ': ' ~ eskd.as_json(value[item]) if value is mapping else eskd.as_json(item)
            ) %}
        {% endfor %}
        {{ return(('{%s}' if value is mapping else '[%s]') % (parts | join(', '))) }}
    {% endif %}
    {{ return(tojson(value if value is none or value is number else value | string)) }}
{% endmacro %}
