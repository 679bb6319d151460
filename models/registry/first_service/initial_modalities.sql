-- One row per patient whose records give a first service date: the first modality and facility.
--
-- USRDS 2014, "Modalities". Among the first records that name a kind of dialysis, the form is
-- trusted most once it became compulsory, and the claim before then. Events come last.

with onsets as (
    select * from {{ ref('first_service_dates') }}
),

early_records as {{ finished_first() }} (
    select
        records.source_file,
        records.source_row,
        records.patient_id,
        records.record_date,
        records.source,
        records.modality,
        records.facility_id,
        case
            when records.source = 'event' then 3
            when records.source = 'claim' then 1
            when onsets.first_service_date >= {{ date_var('form_required_date') }} then 0
            else 2
        end as source_rank
    from {{ ref('dialysis_records') }} as records
    inner join onsets
        on
            records.patient_id = onsets.patient_id
            and records.record_date between onsets.first_service_date
            and {{ add_days('onsets.first_service_date', var('initial_modality_days')) }}
    where records.modality <> 'unknown_dialysis' and onsets.first_service_source <> 'transplant'
),

chosen as (
    {{ first_row_per(
        'early_records',
        'patient_id',
        'source_rank, record_date, ' ~ alphabetically() ~ ', source_file, source_row'
    ) }}
)

select
    onsets.patient_id,
    onsets.first_service_date,
    chosen.source_file,
    chosen.source_row,
    chosen.facility_id as initial_facility_id,
    case
        when onsets.first_service_source = 'transplant' then 'transplant'
        else coalesce(chosen.modality, 'unknown_dialysis')
    end as initial_modality,
    case
        when onsets.first_service_source = 'transplant' then 'transplant' else chosen.source
    end as initial_modality_source
from onsets
left join chosen on onsets.patient_id = chosen.patient_id
