-- Several origins for each patient: before first service, on it, later, and after the history.
select
    patients.patient_id,
    offsets.days_later,
    {{ eskd.add_days('patients.first_service_date', 'offsets.days_later') }} as origin_date,
    {{ eskd.add_days('patients.first_service_date', 20) }} as closing_date,
    patients.sex,
    patients.age_at_start,
    case when patients.age_at_start > 40 then patients.age_at_start / 4 end as score,
    case when patients.age_at_start > 60 then 1 else 0 end as is_old
from {{ ref('patients') }} as patients
cross join (values (-5), (0), (7), (20), (50000), (null)) as offsets (days_later)
