-- One row per patient with a first service date, from the rules or from a resolved history, and
-- with a birth date. One made from a whole age falls in the middle of that year of age. One known
-- to the month is the 15th, and one known to the year is 1 July, unless the age is given too. If
-- the first service is in that month or year, birth is halfway from its first day to that service.

with resolved as (
    {{ first_row_per(ref('resolved_periods'), 'patient_id', 'start_date') }}
),

onsets as (
    select
        dates.patient_id,
        dates.first_service_date,
        dates.first_service_rule,
        dates.first_service_source,
        modalities.initial_modality,
        modalities.initial_modality_source
    from {{ ref('first_service_dates') }} as dates
    inner join {{ ref('initial_modalities') }} as modalities
        on dates.patient_id = modalities.patient_id
    union all
    select
        patient_id,
        start_date as first_service_date,
        start_rule as first_service_rule,
        start_source as first_service_source,
        modality as initial_modality,
        start_source as initial_modality_source
    from resolved
),

aged as (
    select
        onsets.*,
        patients.birth_date,
        patients.birth_date_precision,
        {{ days_between('patients.birth_date', 'onsets.first_service_date') }} as most_days_old,
        cast(case
            when patients.age_at_start = floor(patients.age_at_start)
                then floor((patients.age_at_start + 0.5) * 365.25)
            else round(patients.age_at_start * 365.25)
        end as integer) as days_old
    from onsets
    inner join {{ ref('stg_patients') }} as patients on onsets.patient_id = patients.patient_id
)

select
    patient_id,
    first_service_date,
    first_service_rule,
    first_service_source,
    initial_modality,
    initial_modality_source,
    birth_date_precision is not null
    or (birth_date is null and days_old is not null) as is_birth_date_estimated,
    case
        when birth_date is null or (birth_date_precision = 'year' and days_old is not null)
            then {{ add_days('first_service_date', '-days_old') }}
        when birth_date_precision is null or most_days_old < 0 then birth_date
        when
            year(birth_date) = year(first_service_date)
            and (birth_date_precision = 'year' or month(birth_date) = month(first_service_date))
            then {{ add_days('birth_date', 'cast(floor(most_days_old / 2) as integer)') }}
        when birth_date_precision = 'month' then {{ add_days('birth_date', '14') }}
        else make_date(cast(year(birth_date) as integer), 7, 1)
    end as birth_date
from aged
