{# The columns identify a row. Null counts as a value only in the columns named `nullable`. #}
{% test key(model, columns, nullable=[]) %}
    {%- set lacks_a_value -%}
        false{% for column in columns if column not in nullable %} or {{ column }} is null{% endfor %}
    {%- endset %}
    select {{ columns | join(', ') }}, count(*) as row_count
    from {{ model }} as tested
    {%- if columns[:2] == ['source_file', 'source_row'] %}
    {#- A group for each of 100 million claims outgrows memory. So 62 neighbouring rows share a group
        and take a bit each, and only a group with fewer bits than rows is looked into. #}
    inner join (
        select source_file as suspect_file, source_row - source_row % 62 as suspect_block
        from {{ model }}
        group by source_file, source_row - source_row % 62
        having
            bit_count(bit_or(cast(1 as bigint) << cast(source_row % 62 as integer))) < count(*)
            or bool_or({{ lacks_a_value }} or source_row is null)
    ) as suspects
        on source_file is not distinct from suspect_file
        and source_row - source_row % 62 is not distinct from suspect_block
    {%- endif %}
    group by {{ columns | join(', ') }}
    having count(*) > 1 or {{ lacks_a_value }}
{% endtest %}
