{# The name of a setting's event 1 or 2. #}
{% macro competing_event(setting, cause) -%}
    case
        when {{ setting }} = 'dialysis' and {{ cause }} = 2 then 'transplant'
        when {{ setting }} = 'graft' and {{ cause }} = 1 then 'graft_failure'
        else 'death'
    end
{%- endmacro %}

{# The columns of competing_cohort that divide it, in order, each with its reference level. Without
   one, the reference is the first level. #}
{% macro competing_characteristics() %}
    {{ return({
        'age_group': none, 'sex': 'female', 'race': 'white', 'primary_cause_group': 'diabetes',
        'era': none, 'donor_type': 'deceased'
    }) }}
{% endmacro %}

{# A query for a row per member of a cohort and characteristic, `all` included. `place` orders the
   characteristics, and `ordered_by` the levels of age and era. #}
{% macro competing_members(cohort) -%}
    {%- for name in ['all'] + eskd.competing_characteristics() | list %}
    select
        setting,
        '{{ name }}' as characteristic,
        {{ "'all'" if name == 'all' else name }} as level,
        {{ loop.index }} as place,
        {{ {'age_group': 'age', 'era': 'origin_year'}.get(name, 0) }} as ordered_by,
        exit_day,
        outcome
    from {{ cohort }}
    where excluded_by is null {%- if name == 'donor_type' %} and setting = 'graft'{% endif %}
    {% if not loop.last %}union all{% endif %}
    {%- endfor %}
{%- endmacro %}
