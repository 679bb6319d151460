{# What the end of a run records of a workspace's own models. #}

{# meta.overrides has each shipped model that was last built from a file in models/overrides/. #}
{% macro record_overrides(results) %}
    {% if eskd.is_refresh() and results %}
        {% set built = eskd.built_nodes(results) | selectattr('resource_type', 'eq', 'model') | list %}
        create table if not exists meta.overrides (model string, file string, sha256 string);
        comment on table meta.overrides is
            'One row per shipped model that a file of the workspace has replaced. {{ eskd.access_mark(true) }}';
        delete from meta.overrides where model in (
            ''{% for node in built if node.package_name == 'eskd' %}, {{ eskd.quoted(node.name) }}{% endfor %}
        );
        {% for node in built if 'override' in node.config.meta %}
            {% set override = node.config.meta.override %}
            insert into meta.overrides
            values ({{ eskd.quoted(node.name) }}, {{ eskd.quoted(override.file) }}, '{{ override.sha256 }}');
        {% endfor %}
    {% endif %}
{% endmacro %}

{# Notes how many rows `follow` left out of each own model that calls it. The model `checks` waits only
   for the shipped steps, so this also puts in quality.checks the notes that were left after it. #}
{% macro record_late_notes(results) %}
    {% if eskd.is_refresh() and results and not eskd.has_failures(results) and 'quality.checks' in eskd.warehouse_tables() %}
        {% set built = eskd.built_nodes(results) | selectattr('resource_type', 'eq', 'model') | list %}
        {% set late = [] %}
        {% for node in built if eskd.is_own(node) or 'override' in node.config.meta %}
            {% do late.append(eskd.quoted(node.name)) %}
            {% if node.language == 'sql' %}
                delete from meta.step_notes where step = {{ late[-1] }};
            {% endif %}
            {% if 'macro.eskd.follow' in node.depends_on.macros %}
                insert into meta.step_notes {{ eskd.note_on_unfollowed(node) }};
            {% endif %}
        {% endfor %}
        delete from quality.checks
        where regexp_replace(check_name, '_note_[0-9]+$', '') in ({{ (late + ["''"]) | join(', ') }})
            and starts_with(message, regexp_replace(check_name, '_note_[0-9]+$', '') || ': ');
        insert into quality.checks by name
        from ({{ eskd.notes_as_checks('meta.step_notes') }}) anti join quality.checks using (check_name);
    {% endif %}
{% endmacro %}

{% macro note_on_unfollowed(node) %}
    {% set table = eskd.quoted_name(eskd.public_name(node).split('.') | first) ~ '.' ~ eskd.quoted_name(node.alias) %}
    {% set is_counted = 'eskd_unfollowed' in eskd.warehouse_rows('describe ' ~ table) | map('first') | list %}
    select
        {{ eskd.quoted(node.name) }},
        0,
        case when unfollowed = 0 then 'pass' else 'warn' end,
        coalesce(unfollowed, 0),
        spells + coalesce(unfollowed, 0),
        {{ eskd.quoted(node.name ~ ': ') }} || case
            when spells = 0 then 'there are no spells. The cohort is empty, or none of it has a day at risk.'
            when unfollowed is null then 'rows with no day at risk are left out, and cannot be counted. '
                || 'Keep the column eskd_unfollowed, or give eskd.follow a model of its own.'
            when unfollowed = 0 then 'every row of the cohort has a day at risk.'
            else {{ eskd.with_thousands('unfollowed') }} || ' row(s) of the cohort have no day at risk, and no '
                || 'spell. Their patient_id is not in the registry, or their origin_date is blank or too late.'
        end
    from (select count(*) as spells, {{ 'max(eskd_unfollowed)' if is_counted else 'null::bigint' }} as unfollowed from {{ table }})
{% endmacro %}
