-- One row per cohort and criterion. `cancers` counts diagnoses, and the others patients.

{% set no_sex = 'Sex not known' %}
{% set cohorts = {
    'study': ('paediatric_cohort', 'excluded_by', 'Patients in the registry', {
        'unknown_age': 'Age not known',
        'too_old': 'Aged ' ~ var('paediatric_cancer_under_age') ~ ' or more at onset',
        'outside_years': 'Onset outside the year groups',
        'recovered': 'Recovered kidney function',
        'no_follow_up': 'Lost on the first day'
    }),
    'graft_failure': (
        'paediatric_patients', "case when transplants = 0 then 'no_graft' end",
        'Patients in the study', {'no_graft': 'No transplant during follow-up'}
    ),
    'mortality': ('paediatric_comparisons', 'mortality_excluded_by', 'Patients in the study', {
        'not_recorded': 'The registry has no death reports',
        'unknown_sex': no_sex,
        'no_rates': 'No life table for the country, sex and age'
    }),
    'incidence': ('paediatric_comparisons', 'incidence_excluded_by', 'Patients in the study', {
        'not_recorded': 'The registry has no cancers that count',
        'unknown_sex': no_sex,
        'no_rates': 'No cancer incidence for the country, sex and year of onset'
    }),
    'cancers': ('paediatric_diagnoses', 'excluded_by', 'Cancer diagnoses read', {
        'not_in_cohort': 'Not of a patient in the study',
        'after_follow_up': 'Diagnosed after follow-up ended',
        'not_icd10': 'The code is not ICD-10',
        'non_melanoma_skin': 'Non-melanoma skin cancer',
        'other_code': 'The code is not a site from C00 to C95'
    })
} %}

{% for name, (model, reason, start, criteria) in cohorts.items() %}
    select
        '{{ name }}' as cohort,
        {{ loop.index }} as position,
        steps.*
    from ({{ eskd.cohort_attrition(
        '(select ' ~ reason ~ ' as excluded_by from ' ~ ref(model) ~ ') as judged', start, criteria
    ) }}) as steps
    {% if not loop.last %}union all{% endif %}
{% endfor %}
