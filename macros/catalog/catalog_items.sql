{# A query for the catalogue rows of one seed of items. `tables` names the models that they slice.

   An item is built if the registry has every input that it `requires`, and its slice has rows. One
   with no model is listed, and never built. #}
{% macro catalog_items(seed, tables) -%}
    {%- set relations = {} -%}
    {%- for table in tables -%}
        {%- do relations.update({table: ref(table)}) -%}
    {%- endfor -%}
    {%- set items = run_query('select item, model, slice from ' ~ seed ~ ' where model is not null order by item')
        if execute and load_relation(seed) else [] -%}
    with found (item, table_name, has_rows) as (
        select cast(null as string), cast(null as string), false
        {#- One pass over each table: Spark takes minutes over a subquery for each item. #}
        {%- for model, its_items in items | groupby('model') %}
        union all
        select
            listed.item,
            '{{ eskd.public_name(relations[model]) }}',
            {{ eskd.element('sliced.sizes', 'listed.place') }} > 0
        from (
            {%- set sizes -%}
                {%- for row in its_items %}
                count(case when {{ row.slice or 'true' }} then 1 end){{ ',' if not loop.last }}
                {%- endfor %}
            {%- endset %}
            select {{ eskd.array_of(sizes) }} as sizes from {{ relations[model] }}
        ) as sliced
        cross join (
            values {% for row in its_items %}({{ loop.index0 }}, {{ eskd.quoted(row.item) }}){{ ', ' if not loop.last }}{% endfor %}
        ) as listed (place, item)
        {%- endfor %}
    ),

    lacking as (
        select
            items.item,
            {{ eskd.joined(eskd.ordered_array('inputs.description', 'inputs.input_name'), '; ') }} as needs
        from {{ seed }} as items
        inner join {{ ref('available_inputs') }} as inputs
            on instr(concat(' ', items.requires, ' '), concat(' ', inputs.input_name, ' ')) > 0
        where not inputs.is_available
        group by items.item
    )

    select
        {{ eskd.all_columns_but('items', 'model, slice, requires') }},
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
    from {{ seed }} as items
    left join found on items.item = found.item
    left join lacking on items.item = lacking.item
{%- endmacro %}
