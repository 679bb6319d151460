select
    follow_up.patient_id,
    follow_up.entry_day,
    follow_up.exit_day,
    follow_up.died,
    follow_up.died as outcome,
    follow_up.age_at_start,
    patients.country,
    patients.sex,
    patients.race,
    patients.birth_date,
    patients.first_service_date as origin_date,
    first_periods.facility_id,
    if(follow_up.initial_modality in ('capd', 'ccpd'), 'peritoneal_dialysis', 'other') as stratum
from {{ ref('follow_up') }} as follow_up
inner join {{ ref('patients') }} as patients using (patient_id)
inner join {{ ref('treatment_periods') }} as first_periods
    on follow_up.patient_id = first_periods.patient_id
    and patients.first_service_date = first_periods.start_date
where
    follow_up.age_at_start >= 20
    and patients.sex is not null
    and first_periods.facility_id is not null
