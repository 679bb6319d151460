{# Each measure in the form's order, with the one of which it is given as a percentage.
   `transplants` is not on the form: it is the sum of the three kinds of donor. #}
{% macro country_measures() %}
    {{ return({
        'population': none,
        'new_patients': none,
        'new_with_diabetes': 'new_patients',
        'prevalent_patients': none,
        'functioning_grafts': 'prevalent_patients',
        'transplants': none,
        'deceased_donor_transplants': 'transplants',
        'living_donor_transplants': 'transplants',
        'other_donor_transplants': 'transplants',
        'dialysis': 'prevalent_patients',
        'hemodialysis': 'dialysis',
        'peritoneal': 'dialysis',
        'home_hemodialysis': 'dialysis'
    }) }}
{% endmacro %}

{# A condition that holds for two rows of one country's form for one year and age group. #}
{% macro same_country_group(one, other) -%}
    {%- for column in ['country_name', 'year', 'age_group'] %}
    {{ 'and ' if not loop.first }}{{ one }}.{{ column }} = {{ other }}.{{ column }}
    {%- endfor %}
{%- endmacro %}
