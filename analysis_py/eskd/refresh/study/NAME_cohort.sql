-- One row per patient in the registry. excluded_by is the first criterion that they do not meet.

with candidates as (
    select
        patient_id,
        first_service_date as origin_date,
        age_at_start,
        sex,
        primary_cause_group,
        initial_modality
    from {{ ref('patients') }}
)

{{ eskd.select_cohort('candidates', {
    'Aged 18 or over': 'age_at_start >= 18',
    'Started on dialysis': "initial_modality not in ('transplant', 'recovered', 'lost')",
}) }}
