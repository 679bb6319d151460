{# Each catalogue's schema, with its seeds of the first release. #}
{% macro catalogs() %}
    {% set studies = [] %}
    {% for study in eskd.chosen_studies() %}{% do studies.append(study ~ '_items') %}{% endfor %}
    {{ return({
        'analysis': {'table': 'core_catalog', 'seeds': ['core_items']},
        'studies': {'table': 'catalog', 'seeds': studies},
        'adr': {'table': 'catalog', 'seeds': modules.re.findall('adr_\\w+', eskd.released_item_seeds() | join(' '))}
    }) }}
{% endmacro %}

{# The query of a catalogue's model. dbt must know a model's parents before it has read any YAML, so
   this has the tables of the first release, and `complete_catalogs` adds the others. #}
{% macro catalog_items(schema) -%}
    {%- set relations = {} -%}
    {%- for seed in eskd.catalogs()[schema].seeds -%}
        {%- do ref(seed) -%}
        {%- for table in eskd.released_item_seeds()[seed] -%}
            {%- do relations.update({table: ref(table)}) -%}
        {%- endfor -%}
    {%- endfor -%}
    {%- set inputs = ref('available_inputs') -%}
    {{ eskd.catalog_query(schema, relations, inputs) if execute }}
{%- endmacro %}

{# What the items call a model. A workspace's own may have the name of a later shipped one. #}
{% macro catalog_name(node) %}
    {{ return(node.unique_id if node.package_name != 'eskd' and 'model.eskd.' ~ node.name in graph.nodes else node.name) }}
{% endmacro %}

{# A catalogue's items: those that its results declare, or that a replaced seed lists in their place. #}
{% macro items_of(schema) %}
    {% set replaced, items = [], [] %}
    {% for seed in eskd.catalogs()[schema].seeds if seed in eskd.replaced_seeds() %}
        {% do replaced.append(seed) %}
        {% for row in run_query('select * from ' ~ graph.nodes['seed.eskd.' ~ seed].relation_name ~ ' order by item') %}
            {% do items.append(dict({'page': seed[:-6]}, **row.dict())) %}
            {% for node in graph.nodes.values() if node.name == row.model and node.package_name != 'eskd' %}
                {% do items[-1].update({'model': eskd.catalog_name(node)}) %}
            {% endfor %}
        {% endfor %}
    {% endfor %}
    {{ return(items + eskd.declared_items() | selectattr('schema', 'eq', schema) | rejectattr('seed', 'in', replaced) | list) }}
{% endmacro %}

{# `relations` has the table of each model that can be read. An item is built if the registry has every
   input that it `requires`, and its slice has rows. Both engines must read this SQL as it is. #}
{% macro catalog_query(schema, relations, inputs) -%}
    {%- set items = eskd.items_of(schema) -%}
    {%- set columns = ['position', 'page', 'item', 'title', 'cohort', 'unit', 'layout', 'slice', 'requires'] -%}
    with items as (
        {{ eskd.values_of(items or [{'position': 0}], columns) }}
        where item <> ''
    ),

    found (item, table_name, has_rows) as (
        select cast(null as string), cast(null as string), false
        {#- One pass over each table: Spark takes minutes over a subquery for each item. #}
        {%- for model, its_items in items | selectattr('model', 'in', relations) | groupby('model') %}
        union all
        select
            listed.item,
            '{{ eskd.public_name(relations[model]) }}',
            case listed.place {% for item in its_items %}when {{ loop.index }} then sliced.rows_{{ loop.index }} {% endfor %}end > 0
        from (
            select
                {%- for item in its_items %}
                count(case when {{ item.slice or 'true' }} then 1 end) as rows_{{ loop.index }}{{ ',' if not loop.last }}
                {%- endfor %}
            from {{ relations[model] }}
        ) as sliced
        cross join (
            values {% for item in its_items %}({{ loop.index }}, {{ eskd.quoted(item.item) }}){{ ', ' if not loop.last }}{% endfor %}
        ) as listed (place, item)
        {%- endfor %}
    ),

    lacking as (
        select
            items.item,
            concat_ws('; '
                {%- for name in (items | map(attribute='requires') | select | join(' ')).split() | unique | sort or [''] %},
                max(case when inputs.input_name = {{ eskd.quoted(name) }} then inputs.description end)
                {%- endfor %}
            ) as needs
        from items
        inner join {{ inputs }} as inputs
            on instr(concat(' ', items.requires, ' '), concat(' ', inputs.input_name, ' ')) > 0
        where not inputs.is_available
        group by items.item
    )

    select
        {{ 'items.page as study, items.page,' if schema == 'studies' }}
        items.position,
        {{ 'items.page,' if schema == 'adr' }}
        items.item,
        items.title,
        items.cohort,
        items.unit,
        items.layout,
        found.table_name,
        items.slice,
        case
            when items.slice is null then found.table_name
            else concat('(select * from ', found.table_name, ' where ', items.slice, ')')
        end as relation,
        case when found.has_rows and lacking.needs is null then 'built' else 'no_data' end as status,
        coalesce(
            lacking.needs,
            case when found.has_rows is not true then 'more patients or events than this registry has' end
        ) as needs
        {{ ', items.page' if schema == 'analysis' }}
    from items
    left join found on items.item = found.item
    left join lacking on items.item = lacking.item
{%- endmacro %}

{# At the end of a run, every table that will exist does. So this writes again each catalogue that has
   an item of a table that the run built, unless its model cannot have missed anything. #}
{% macro complete_catalogs(results) %}
    {% if eskd.is_refresh() and results and not eskd.has_failures(results) %}
        {% set built = results | map(attribute='node.name') | list %}
        {% set released = eskd.released_item_seeds().values() | sum(start=[]) %}
        {% set declaring = [] %}
        {% for node in eskd.declaring_nodes() if node.name in built and not eskd.is_own(node) %}
            {% do declaring.append(node.name) %}
        {% endfor %}
        {% set is_complete = eskd.is_whole_run() and not declaring | reject('in', released) | list %}
        {% if eskd.replaced_seeds() or declaring and not is_complete %}
            {{ eskd.rewrite_catalogs(built) }}
        {% endif %}
    {% endif %}
{% endmacro %}

{% macro rewrite_catalogs(built) %}
    {% set present = eskd.warehouse_rows(
        "select table_schema || '.' || table_name from information_schema.tables where table_catalog = current_database()"
    ) | map('first') | list %}
    {% set relations = {} %}
    {% for node in graph.nodes.values() if node.resource_type == 'model' and eskd.table_of(node) in present %}
        {% set schema, table = eskd.table_of(node).split('.', 1) %}
        {% do relations.update({eskd.catalog_name(node): api.Relation.create(schema=schema, identifier=table).quote(false, false, false)}) %}
    {% endfor %}
    {% for schema, catalog in eskd.catalogs().items()
        if schema ~ '.' ~ catalog.table in present and eskd.items_of(schema) | selectattr('model', 'in', built) | list %}
        {# A part that is off keeps its older rows. #}
        create or replace temporary table completed as
        {{ eskd.catalog_query(schema, relations, 'analysis.available_inputs') }};
        delete from {{ schema }}.{{ catalog.table }} where page in (select page from completed);
        insert into {{ schema }}.{{ catalog.table }} by name from completed;
        drop table completed;
    {% endfor %}
    {% for seed in ['report_layouts', 'report_sums'] if 'reference.' ~ seed in present %}
        {% if seed not in eskd.replaced_seeds() %}
            delete from reference.{{ seed }} where table_name in (
                ''{% for layout in eskd.declared_layouts() %}, '{{ layout.table_name }}'{% endfor %}
            );
        {% endif %}
        {{ eskd.fill_released_seed(seed, 'reference.' ~ seed) }};
    {% endfor %}
{% endmacro %}
