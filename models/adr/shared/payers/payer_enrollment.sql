-- One row per period in which `enrollment` says the same of a patient, unbroken over the history.

{% set histories %}
    select
        patient_id,
        min(start_date) as history_start,
        max(end_date) as history_end
    from {{ ref('treatment_periods') }}
    group by patient_id
{% endset %}

{{ enrollment_periods(histories) }}
