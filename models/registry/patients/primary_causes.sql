-- One row per patient read: the cause of kidney failure, and its group among the USRDS's eight.
--
-- USRDS 2014, "Primary Cause of Renal Failure". The group comes from the ICD code where there is
-- one, and a code that the form does not list is `unknown`. An unlisted code that begins with a
-- letter, as in ICD-10, gives way to `primary_cause`. Older forms add a letter to the code; it is
-- ignored unless the seed lists the code with it.

with patients as (
    select
        patient_id,
        primary_cause,
        upper(replace(primary_cause_code, '.', '')) as code
    from {{ ref('stg_patients') }}
),

matched as (
    select
        patients.*,
        coalesce(whole.primary_cause, stem.primary_cause) as coded_cause,
        coalesce(whole.usrds_group, stem.usrds_group) as coded_group
    from patients
    left join {{ ref('primary_cause_codes') }} as whole on patients.code = whole.code
    left join {{ ref('primary_cause_codes') }} as stem
        on regexp_replace(patients.code, '[A-Z]$', '') = stem.code
),

judged as (
    select
        *,
        case
            when coded_group is not null then 'code'
            when left(code, 1) between '0' and '9' then 'unlisted_code'
            when primary_cause is not null then 'primary_cause'
            when code is not null then 'unlisted_code'
            else 'missing'
        end as primary_cause_rule
    from matched
)

select
    judged.patient_id,
    judged.primary_cause_rule,
    coalesce(
        judged.primary_cause,
        judged.coded_cause,
        case when judged.code is not null then 'unknown' end
    ) as primary_cause,
    case judged.primary_cause_rule
        when 'code' then judged.coded_group
        when 'unlisted_code' then 'unknown'
        when 'primary_cause' then named.usrds_group
        else 'missing'
    end as primary_cause_group
from judged
left join {{ ref('primary_cause_groups') }} as named on judged.primary_cause = named.primary_cause
