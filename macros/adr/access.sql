{# The code lists that section L counts: each one's kind, and the dialysis on which it is counted.
   A complication is a diagnosis, and the other kinds are procedures. #}
{% macro access_events() %}
    {%- set hd, pd = ['hemodialysis'], ['peritoneal'] -%}
    {{ return({
        'catheter_placement': ('placement', hd),
        'fistula_placement': ('placement', hd),
        'graft_placement': ('placement', hd),
        'access_angioplasty': ('intervention', hd),
        'access_declotting': ('intervention', hd),
        'access_revision': ('intervention', hd),
        'catheter_removal': ('intervention', hd),
        'pd_catheter_placement': ('intervention', pd),
        'access_infection': ('complication', hd),
        'access_malfunction': ('complication', hd),
        'pd_catheter_infection': ('complication', pd),
        'pd_catheter_malfunction': ('complication', pd),
        'peritonitis': ('complication', pd),
        'sepsis': ('complication', hd + pd)
    }) }}
{% endmacro %}

{# Those of one kind, or of any, as a SQL list. #}
{% macro access_lists(kind=none) -%}
    (
        {%- for name, (its_kind, modalities) in eskd.access_events().items() if kind in (none, its_kind) -%}
        '{{ name }}'{{ ', ' if not loop.last }}
        {%- endfor -%}
    )
{%- endmacro %}
