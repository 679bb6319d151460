{# What only the end of a run knows: how dbt's tests went, and whether the build was whole. #}

{# Puts the run's data tests in quality.checks. meta.test_results keeps those of earlier runs, since
   a run with --select may rebuild quality.checks and repeat only some of them. #}
{% macro record_test_results(results) %}
    {% if eskd.has_warehouse() and results %}
        {# The tests of a model that is off stay in dbt's graph, disabled. #}
        {% set tests = graph.nodes.values() | selectattr('resource_type', 'eq', 'test')
            | selectattr('config.enabled') | list %}
        {% set columns = 'check_name string, status string, failing_rows bigint, checked_rows bigint, message string' %}
        create schema if not exists quality;
        create table if not exists quality.checks ({{ columns }});
        create table if not exists meta.test_results (test_id string, {{ columns }});
        comment on table meta.test_results is 'One row per dbt test, as it last ran. {{ eskd.access_mark(false) }}';

        delete from meta.test_results where test_id not in (
            ''{% for test in tests %}, {{ eskd.quoted(test.unique_id) }}{% endfor %}
        ) or test_id in (
            ''{% for result in results %}, {{ eskd.quoted(result.node.unique_id) }}{% endfor %}
        );
        {% for result in results if result.node.resource_type == 'test' %}
            insert into meta.test_results {{ eskd.test_result_row(result) }};
        {% endfor %}

        delete from quality.checks where starts_with(check_name, 'dbt_');
        insert into quality.checks by name
        select * exclude (test_id) replace (
            -- dbt lets two tests share a name.
            concat_ws(
                '_', check_name,
                nullif(row_number() over (partition by check_name order by test_id), 1)
            ) as check_name
        )
        from meta.test_results;

        {# A failed feed check stops the run before the model `checks` can take it in. #}
        {% if eskd.has_result(results, 'model.eskd.feed_checks', 'error')
            and 'quality.feed_checks' in eskd.warehouse_tables() %}
            delete from quality.checks where starts_with(check_name, 'feed_');
            insert into quality.checks by name from quality.feed_checks;
        {% endif %}
    {% endif %}
{% endmacro %}

{# A test that errored or was skipped has failed. Its checked rows are those of the table it tests. #}
{% macro test_result_row(result) %}
    {% set status = result.status | string %}
    {% set has_run = status in ('pass', 'warn', 'fail') %}
    {% set parents = result.node.depends_on.nodes %}
    {% set tested = graph.nodes.get(parents[0]) if has_run and parents | length == 1 else none %}
    {% set failures = (result.failures or 0) | int if has_run else 0 %}
    {% if has_run %}
        {% set outcome = 'found ' ~ failures ~ ' failing rows' %}
    {% elif status == 'skipped' %}
        {% set outcome = 'did not run, because an earlier step failed' %}
    {% else %}
        {% set outcome = "could not run. dbt's log says why" %}
    {% endif %}
    select
        {{ eskd.quoted(result.node.unique_id) }},
        {{ eskd.quoted('dbt_' ~ result.node.name) }},
        {% if status == 'pass' %}
            case when checked_rows = 0 then 'not_applicable' else 'pass' end,
        {% else %}
            '{{ 'warn' if status == 'warn' else 'fail' }}',
        {% endif %}
        {{ failures }},
        checked_rows,
        {{ eskd.quoted('The dbt test ' ~ result.node.name ~ ' ' ~ outcome ~ '.') }}
    from (
        {% if tested and tested.relation_name and eskd.is_spark() %}
            select {{ adapter.count_rows(tested) }} as checked_rows
        {% elif tested and tested.relation_name %}
            select count(*) as checked_rows from {{ tested.relation_name }}
        {% else %}
            select cast(null as bigint) as checked_rows
        {% endif %}
    )
{% endmacro %}

{# The next build compares its feeds with these. Only a run that went from the feeds to the last check
   with no failure replaces them. #}
{% macro publish_feed_profiles(results) %}
    {% if eskd.has_warehouse() and results %}
        {% if not eskd.has_failures(results)
            and eskd.has_result(results, 'model.eskd.feed_checks', 'success')
            and eskd.has_result(results, 'test.eskd.no_check_fails', 'pass') %}
            create or replace table meta.published_feed_profiles as from quality.feed_profiles;
            comment on table meta.published_feed_profiles is
                'The rows of quality.feed_profiles at the last whole build. {{ eskd.access_mark(true) }}'
        {% endif %}
    {% endif %}
{% endmacro %}

{% macro has_failures(results) %}
    {% set statuses = results | map(attribute='status') | map('string') %}
    {{ return(statuses | select('in', ['error', 'fail', 'skipped']) | list | length > 0) }}
{% endmacro %}

{% macro has_result(results, unique_id, status) %}
    {% set found = results | selectattr('node.unique_id', 'eq', unique_id) | map(attribute='status') %}
    {{ return(status in found | map('string') | list) }}
{% endmacro %}

{% macro quoted(text) -%}
    '{{ text | replace("'", "''") }}'
{%- endmacro %}
