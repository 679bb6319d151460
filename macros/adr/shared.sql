{# A query for each US state under each of its spellings: postal code, upper-case name, and FIPS code with
   or without its zero. USRDS files also have the codes once reserved for American Samoa and Puerto Rico. #}
{% macro state_spellings() -%}
    {% for spelling in [
        'state', 'upper(state_name)', 'fips', "regexp_replace(fips, '^0', '')",
        "case state when 'AS' then '03' when 'PR' then '43' else state end"
    ] %}
        select state, network, is_territory, {{ spelling }} as spelling
        from {{ ref('us_states') }}
        {% if not loop.last %}union{% endif %}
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
