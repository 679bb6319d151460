-- One row per death report read, per death in `patients`, and per claim for a stay that ended in
-- death.

select
    source_file,
    source_row,
    patient_id,
    death_date,
    source,
    cause_code,
    secondary_cause_code
from {{ input_table('death_reports') }}
union all
select
    source_file,
    source_row,
    patient_id,
    death_date,
    'patients' as source,
    stated_death_cause as cause_code,
    cast(null as string) as secondary_cause_code
from {{ input_table('patients') }}
where death_date is not null
union all
select
    source_file,
    source_row,
    patient_id,
    through_date as death_date,
    'inpatient_claim' as source,
    cast(null as string) as cause_code,
    cast(null as string) as secondary_cause_code
from {{ ref('claim_events') }}
where event = 'death'
