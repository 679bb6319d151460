-- One row per patient and observed stay in a state, at risk on (entry_day, exit_day], where first
-- service is day 1. `eskd.multi_state` takes it as it is. A stay ends on the day before the next
-- begins, so a death on the day of a change is a death in the new state.
--
-- Time lost to follow-up has no row. The stay before it is censored, and a patient who returns
-- enters again. The rows with no earlier loss hold exactly the days and deaths of follow_up.

{% set kinds_of_dialysis = "('hemodialysis', 'peritoneal_dialysis')" %}

with runs as (
    select
        patient_id,
        start_date,
        end_date,
        modality,
        case
            when modality in ('transplant', 'recovered') then modality
            when {{ dialysis_group('modality') }} = 'hemodialysis' then 'hemodialysis'
            when {{ dialysis_group('modality') }} = 'peritoneal' then 'peritoneal_dialysis'
        end as known_state
    from {{ ref('eskd', 'modality_runs') }}
),

runs_with_neighbours as (
    select
        *,
        {{ last_known('known_state') }} {{ over_rows_so_far('start_date') }} as earlier_state,
        {{ last_known('known_state') }} {{ over_rows_so_far('start_date desc') }} as later_state
    from runs
),

runs_with_states as (
    select
        patient_id,
        start_date,
        end_date,
        case
            when modality = 'lost' then 'lost'
            when known_state is not null then known_state
            -- Dialysis of unknown kind continues the dialysis before it. So does withdrawal, and a
            -- death after withdrawal is therefore a death on that dialysis.
            when earlier_state in {{ kinds_of_dialysis }} then earlier_state
            -- At first service, or after a graft or a recovery, it takes the kind that follows.
            when later_state in {{ kinds_of_dialysis }} then later_state
            else 'other_dialysis'
        end as state
    from runs_with_neighbours
),

-- A new graft straight after a graft changes no state, and so continues the stay.
stays as (
    {{ join_neighbours('runs_with_states', 'state') }}
),

linked_stays as (
    select
        *,
        lead(state) over (partition by patient_id order by start_date) as following_state,
        bool_or(state = 'lost') {{ over_rows_so_far('start_date') }} as is_after_loss
    from stays
),

observed_stays as (
    select
        stays.patient_id,
        stays.state,
        stays.is_after_loss,
        greatest(stays.start_date, windows.first_observed_date) as start_date,
        least(stays.end_date, windows.last_observed_date) as end_date,
        -- A stay that begins after the last observed day is not seen.
        case
            when stays.end_date < windows.last_observed_date
                then nullif(stays.following_state, 'lost')
        end as following_state
    from linked_stays as stays
    inner join {{ ref('eskd', 'observation_windows') }} as windows
        on stays.patient_id = windows.patient_id
    where
        stays.state <> 'lost'
        and stays.end_date >= windows.first_observed_date
        and stays.start_date <= windows.last_observed_date
)

select
    stays.patient_id,
    cast({{ days_between('patients.first_service_date', 'stays.start_date') }} as integer)
        as entry_day,
    cast({{ days_in('patients.first_service_date', 'stays.end_date') }} as integer) as exit_day,
    stays.state,
    case
        when stays.end_date = patients.death_date then 'death' else stays.following_state
    end as next_state,
    stays.start_date,
    stays.end_date,
    stays.is_after_loss,
    patients.age_at_start,
    patients.sex,
    patients.race,
    patients.primary_cause,
    patients.primary_cause_group,
    patients.initial_modality,
    year(patients.first_service_date) as first_service_year
from observed_stays as stays
inner join {{ ref('patients') }} as patients on stays.patient_id = patients.patient_id
