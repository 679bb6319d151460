select
    patient_id,
    primary_cause as stratum,
    entry_day,
    exit_day,
    died as outcome,
    {{ local_years('exit_day') }} as years
from {{ ref('follow_up') }}
where exit_day >= {{ var('local_least_days', 1) }}
