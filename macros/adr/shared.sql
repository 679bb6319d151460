{# A query for each US state under each of its spellings: postal code, FIPS code and upper-case name. #}
{% macro state_spellings() -%}
    {% for spelling in ['state', 'fips', 'upper(state_name)'] %}
        select state, network, is_territory, {{ spelling }} as spelling
        from {{ ref('us_states') }}
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
{%- endmacro %}

{# The two kinds of dialysis that have reference tables of their own. Null for any other modality. #}
{% macro dialysis_type(modality, modality_group) -%}
    case
        when {{ modality }} in ('capd', 'ccpd') then 'capd_ccpd'
        when {{ modality_group }} = 'hemodialysis' then 'hemodialysis'
    end
{%- endmacro %}

{# The ethnicity of a row of `report_patients` in a year. The US form has required it since 1995. #}
{% macro shown_ethnicity(patients, year) -%}
    case when {{ patients }}.country <> 'US' or {{ year }} >= {{ var('adr_ethnicity_first_year') }} then {{ patients }}.ethnicity end
{%- endmacro %}

{# The vars that do not have the value that `published` gives them. #}
{% macro vars_unlike(published) %}
    {% set names = [] %}
    {% for name, value in published.items() if var(name) != value %}{% do names.append(name) %}{% endfor %}
    {{ return(names) }}
{% endmacro %}
