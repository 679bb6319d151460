-- One row per period in which a patient is attributed to a facility.
--
-- USRDS 2014, "Patient Placement". A run is unbroken dialysis at one facility, whatever the
-- modality. Attribution begins on day 91, or 60 days into the run if that is later. Once begun it
-- outlasts the run by 60 days, but never a transplant, a loss to follow-up or the patient's last
-- day.

{% set by_date = 'over (partition by patient_id order by start_date)' %}

with places as (
    select
        patient_id,
        start_date,
        end_date,
        case when {{ is_dialysis('modality') }} then facility_id end as facility_id
    from {{ ref('treatment_periods') }}
),

runs as (
    {{ join_neighbours('places', 'facility_id') }}
),

ahead as (
    select
        patient_id,
        end_date,
        max(end_date) over (partition by patient_id) as last_day,
        min(case when modality in ('transplant', 'lost') then start_date end)
            {{ over_rows_so_far('start_date desc') }} as stop_date
    from {{ ref('treatment_periods') }}
),

limits as (
    select
        runs.patient_id,
        runs.facility_id,
        runs.start_date,
        runs.end_date,
        ahead.last_day,
        ahead.stop_date
    from runs
    inner join ahead on runs.patient_id = ahead.patient_id and runs.end_date = ahead.end_date
    where runs.facility_id is not null
),

begun as (
    select
        limits.patient_id,
        limits.facility_id,
        limits.end_date as run_end,
        limits.last_day,
        limits.stop_date,
        greatest(
            {{ add_days('patients.first_service_date', var('attribution_wait_days')) }},
            {{ add_days('limits.start_date', var('attribution_run_days')) }}
        ) as start_date
    from limits
    inner join {{ ref('patients') }} as patients on limits.patient_id = patients.patient_id
)

select
    patient_id,
    facility_id,
    start_date,
    least(
        {{ add_days('run_end', var('attribution_carry_days')) }},
        {{ add_days('stop_date', -1) }},
        -- The next facility can come first only if the vars make the carry longer than the run.
        {{ add_days('lead(start_date) ' ~ by_date, -1) }},
        last_day
    ) as end_date
from begun
where start_date <= run_end
