-- One row per table or figure of the studies that are on, and whether this registry could build it.

{% for study in eskd.chosen_studies() %}
    select
        '{{ study }}' as study,
        '{{ study }}' as page,
        listed.*
    from ({{ catalog_items(ref(study ~ '_items'), eskd[study ~ '_tables']()) }}) as listed
    {% if not loop.last %}union all{% endif %}
{% endfor %}
