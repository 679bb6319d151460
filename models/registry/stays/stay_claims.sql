-- One row per inpatient claim of a patient or control, with the stay that it belongs to.
--
-- USRDS 2014, "Reference Section G". Claims are taken by admission, discharge and id. One joins the
-- stay so far if it is admitted on the stay's first day or before its latest discharge; or on that
-- discharge or the next day, if the claim with that discharge is a transfer or is interim. A
-- rehabilitation claim belongs to no stay. One admitted after a patient's last day is ignored.

{% set order = 'from_date, through_date, claim_id' %}
{% set earlier = 'over (partition by patient_id, is_rehabilitation order by ' ~ order
    ~ ' rows between unbounded preceding and 1 preceding)' %}

with continued as (
    select distinct claim_id
    from {{ ref('claim_findings') }}
    where code_list in ('transfer', 'still_a_patient')
),

inpatient as (
    select
        claims.claim_id,
        claims.patient_id,
        claims.from_date,
        claims.through_date,
        claims.provider_id,
        claims.discharge_status,
        claims.drg,
        (claims.interim = 'yes' or continued.claim_id is not null) is true as goes_on,
        rehabilitation.first_number is not null as is_rehabilitation
    from {{ ref('stg_claims') }} as claims
    left join {{ ref('eskd', 'rehabilitation_providers') }} as rehabilitation
        on
            {{ provider_kind('claims.provider_id') }}
            between rehabilitation.first_number and rehabilitation.last_number
    left join continued on claims.claim_id = continued.claim_id
    left join {{ ref('last_days') }} as last_days on claims.patient_id = last_days.patient_id
    where claims.claim_type = 'inpatient' and (claims.from_date > last_days.last_day) is not true
),

discharged as (
    select
        *,
        max(through_date) {{ earlier }} as latest_discharge
    from inpatient
),

-- Of several claims with the latest discharge, the last speaks for the stay.
judged as (
    select
        *,
        (
            from_date < latest_discharge
            or {{ days_between('latest_discharge', 'from_date') }} <= {{ var('stay_gap_days') }}
            and {{ last_known(
                'case when (through_date < latest_discharge) is not true then goes_on end'
            ) }} {{ earlier }}
        ) is true as follows_on
    from discharged
)

select
    claim_id,
    patient_id,
    from_date,
    through_date,
    provider_id,
    discharge_status,
    drg,
    goes_on,
    is_rehabilitation,
    case
        when not is_rehabilitation
            then max(case when not follows_on then from_date end)
                {{ over_rows_so_far(order, 'patient_id, is_rehabilitation') }}
    end as admission_date
from judged
