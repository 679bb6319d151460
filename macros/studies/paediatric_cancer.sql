{# The label of a whole number's group. The first group starts at 0, and is `0` if it ends there.
   With `below`, no value reaches that number, and the last group ends just under it. #}
{% macro paediatric_group(value, first_values, below=none) -%}
    {%- set firsts = ([0] + first_values) | unique | sort -%}
    {%- set firsts = firsts if below is none else firsts | select('lt', below) | list + [below] -%}
    case
        {%- if 1 in firsts %}
        when {{ value }} = 0 then '0'
        {%- endif %}
        when {{ value }} is not null then {{ eskd.age_group(value, firsts) }}
    end
{%- endmacro %}

{# A query for one part of paediatric_fits, with the columns that it fills. #}
{% macro paediatric_part(part, columns) -%}
    select outcome, {{ columns | join(', ') }}
    from {{ ref('paediatric_fits') }}
    where part = '{{ part }}'
{%- endmacro %}
