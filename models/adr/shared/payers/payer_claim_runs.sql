-- One row per stretch of days that only the claims give to Medicare as the primary payer.
--
-- USRDS 2014, "Payers": at least three consecutive months of dialysis that Medicare covered. A
-- month is a calendar month that a claim touches. A run lasts from its first claim's first day to
-- its last claim's last. Only claims near a period of doubt can matter, so the rest are dropped as
-- they are read, and those kept are reduced before anything is sorted: claims that begin in one
-- pair of months are always of one run.

{% set months = var('adr_payer_claim_months') %}

with periods as (
    select
        patient_id,
        start_date,
        end_date,
        entitlement,
        max(end_date) over (partition by patient_id) as history_end
    from {{ ref('payer_enrollment') }}
),

doubts as (
    select
        periods.*,
        {{ add_days('periods.start_date', -31 * (months + 1)) }} as near_from,
        least(
            {{ add_days('periods.end_date', 31 * (months + 1)) }}, periods.history_end
        ) as near_until
    from periods
    inner join {{ ref('patients') }} as patients on periods.patient_id = patients.patient_id
    where periods.entitlement <> 'primary' and patients.country = 'US'
),

billed as (
    select
        claims.patient_id,
        floor({{ month_number('claims.from_date') }} / 2) as month_pair,
        min(claims.from_date) as from_date,
        max(least(claims.through_date, doubts.history_end)) as through_date
    from {{ ref('stg_dialysis_claims') }} as claims
    inner join doubts
        on
            claims.patient_id = doubts.patient_id
            and claims.through_date >= doubts.near_from
            and claims.from_date <= doubts.near_until
    group by all
),

reached as (
    select
        patient_id,
        from_date,
        max(through_date) over (
            partition by patient_id order by month_pair
            rows between unbounded preceding and 1 preceding
        ) as billed_before,
        max(through_date) over (
            partition by patient_id order by month_pair
            rows between unbounded preceding and unbounded following
        ) as last_billed
    from billed
),

runs as (
    select
        patient_id,
        from_date,
        coalesce(
            lead(billed_before) over (partition by patient_id order by from_date), last_billed
        ) as through_date
    from reached
    where
        billed_before is null
        or {{ month_number('from_date') }} > {{ month_number('billed_before') }} + 1
)

select
    runs.patient_id,
    greatest(runs.from_date, doubts.start_date) as start_date,
    least(runs.through_date, doubts.end_date) as end_date
from runs
inner join doubts
    on
        runs.patient_id = doubts.patient_id
        and runs.from_date <= doubts.end_date
        and runs.through_date >= doubts.start_date
where
    {{ month_number('runs.through_date') }} - {{ month_number('runs.from_date') }} + 1
    >= {{ months }}
