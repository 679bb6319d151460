{% if changed %}
    union all
    {{ check_each(
        'adr_published_limits', 'warn', 'years', 'true',
        'reports have changed ' ~ changed | join(', ') ~ ', but their titles and labels still '
        ~ 'state the published value. Say so when you publish'
    ) }}
{% endif %}
