-- One row per accepted transplant, with its first day without function, if it has one.
--
-- A reported failure decides. Without one, a return to dialysis does, though not in the first
-- weeks, when dialysis means delayed graft function. Without either, the next transplant does.

with grafts as (
    select
        accepted.patient_id,
        accepted.transplant_date,
        accepted.source,
        last_days.last_day,
        lead(accepted.transplant_date) over (
            partition by accepted.patient_id order by accepted.transplant_date
        ) as next_date
    from {{ ref('accepted_transplants') }} as accepted
    inner join {{ ref('last_days') }} as last_days on accepted.patient_id = last_days.patient_id
),

-- A report that lost in deduplication still tells of the failure.
failures as (
    select
        patient_id,
        greatest(failure_date, {{ add_days('transplant_date', 1) }}) as failure_date,
        source,
        source_file,
        source_row
    from {{ ref('stg_transplant_reports') }}
    where failure_date is not null
    union all
    select
        patient_id,
        event_date as failure_date,
        'event' as source,
        source_file,
        source_row
    from {{ ref('usable_events') }}
    where event_type = 'graft_failure'
),

signs as {{ finished_first() }} (
    select
        grafts.patient_id,
        grafts.transplant_date,
        1 as priority,
        'reported' as failure_rule,
        failures.failure_date,
        failures.source as failure_source,
        failures.source_file as failure_file,
        failures.source_row as failure_row
    from grafts
    inner join failures
        on
            grafts.patient_id = failures.patient_id
            and grafts.transplant_date < failures.failure_date
            and failures.failure_date <= coalesce(grafts.next_date, grafts.last_day)
    union all
    select
        grafts.patient_id,
        grafts.transplant_date,
        2 as priority,
        'return_to_dialysis' as failure_rule,
        min(dialysis.record_date) as failure_date,
        dialysis.source as failure_source,
        cast(null as string) as failure_file,
        cast(null as bigint) as failure_row
    from grafts
    inner join {{ ref('dialysis_records') }} as dialysis
        on
            grafts.patient_id = dialysis.patient_id
            and dialysis.record_date
            > {{ add_days('grafts.transplant_date', var('delayed_graft_function_days')) }}
            and (grafts.next_date is null or grafts.next_date > dialysis.record_date)
    where dialysis.source <> 'form'
    group by grafts.patient_id, grafts.transplant_date, dialysis.source
    union all
    select
        patient_id,
        transplant_date,
        3 as priority,
        'next_transplant' as failure_rule,
        next_date as failure_date,
        'transplant' as failure_source,
        cast(null as string) as failure_file,
        cast(null as bigint) as failure_row
    from grafts
    where next_date is not null
),

decided as (
    {{ first_row_per(
        'signs',
        'patient_id, transplant_date',
        'priority, failure_date, failure_source, failure_file, failure_row'
    ) }}
)

select
    grafts.patient_id,
    grafts.transplant_date,
    grafts.source,
    decided.failure_date,
    decided.failure_rule,
    decided.failure_source,
    decided.failure_file,
    decided.failure_row,
    coalesce({{ add_days('decided.failure_date', -1) }}, grafts.last_day) as functioning_through
from grafts
left join decided
    on grafts.patient_id = decided.patient_id and grafts.transplant_date = decided.transplant_date
