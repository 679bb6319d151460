{# What each objective is divided by. #}
{% macro objective_traits() %}
    {{ return(('age_group', 'sex', 'race', 'ethnicity')) }}
{% endmacro %}

{# The last day of follow-up of the objectives that are estimated by Kaplan-Meier. #}
{% macro objective_days() %}
    {{ return({'CKD-3': 183, 'CKD-12': 365, 'CKD-13.1': 1096}) }}
{% endmacro %}

{# The answers on an evidence form that put a patient in an objective's cohort, and those that meet it. #}
{% macro objective_answers() %}
    {{ return({
        'CKD-10': (
            'nephrology_care',
            ('no_care', 'some_care', 'under_6_months', '6_to_12_months', 'over_12_months'),
            "('over_12_months')"
        ),
        'CKD-11.3': (
            'vascular_access',
            ('fistula', 'catheter_with_fistula', 'graft', 'catheter_with_graft', 'catheter', 'other'),
            "('fistula', 'catheter_with_fistula')"
        )
    }) }}
{% endmacro %}

{# In a grouped select list: whether anyone in the objective's year has the row's characteristic. #}
{% macro is_recorded_trait() -%}
    {{ eskd.is_recorded_in('objective, year') }}
{%- endmacro %}

{# How many characteristics divide a row of `stg_diabetes_prevalence`. #}
{% macro prevalence_divisions() -%}
    (
        {%- for name in ['age_group', 'sex', 'race', 'hispanic'] %}
        {{ '+ ' if not loop.first }}case when {{ name }} = 'all' then 0 else 1 end
        {%- endfor %}
    )
{%- endmacro %}
