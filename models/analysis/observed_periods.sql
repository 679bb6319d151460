-- One row per patient and unbroken time on one modality, or with one graft, at whatever facility.
-- These are the days that `eskd.follow` may count.

with periods as (
    select
        periods.patient_id,
        periods.start_date,
        periods.end_date,
        periods.modality,
        grafts.patient_id is not null as is_new_graft
    from {{ ref('treatment_periods') }} as periods
    left join {{ ref('transplants') }} as grafts
        on periods.patient_id = grafts.patient_id and periods.start_date = grafts.transplant_date
)

select
    runs.*,
    patients.death_date
from ({{ join_neighbours('periods', 'modality', 'is_new_graft') }}) as runs
inner join {{ ref('patients') }} as patients on runs.patient_id = patients.patient_id
