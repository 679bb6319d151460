-- One row per patient who died by the end of the report year, with the group of the main cause.
--
-- Cardiovascular causes are those of USRDS 2014, "Objectives CKD-14.1 & CKD-14.3". A cause that is
-- missing or cannot be read is unknown. If none can be read, the group is null for everyone.

with dead as (
    select patient_id from {{ ref('report_patients') }}
    where death_date is not null
),

coded as (
    {{ coded_deaths('dead', ref('death_cause_codes')) }}
)

select
    patient_id,
    case
        when count(nullif(cause_group, 'unknown')) over () > 0 then coalesce(cause_group, 'unknown')
    end as cause_group
from coded
