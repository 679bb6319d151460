-- One row per cohort and live discharge that can be followed for 30 days, with what came of it.
--
-- USRDS 2014, chapter 4, Figures 4.3 to 4.9. The 30 days must lie within the year. Transfers are
-- left out, and so are discharges with a same-day admission to a long-term or critical access
-- hospital, and those after which treatment or cover ends before day 30 other than by death. Claims
-- may stop three years after a transplant, so a discharge with a graft must come within 35 months.
-- If the last of those is too short, they end with it, a day before `months_later` would have it.

{% set window = var('adr_readmission_days') %}
{% set causes = ('access_infection', 'infection', 'cardiovascular') %}
{% set heart_diseases = ('ami', 'chf', 'stroke', 'dysrhythmia') %}

with principal as (
    select
        claim_id,
        case
            {% for cause in causes %}
                when bool_or(code_list = '{{ cause }}') then '{{ cause }}'
            {% endfor %}
        end as cause,
        min(case when code_list in {{ heart_diseases }} then code_list end) as heart_disease
    from {{ ref('claim_findings') }}
    where
        is_principal
        and claim_type = 'inpatient'
        and code_list in {{ causes + heart_diseases }}
    group by claim_id
),

stays as (
    select
        stays.*,
        principal.heart_disease,
        case
            when principal.cause = 'infection' then 'other_infection'
            when stays.principal_diagnosis is not null then coalesce(principal.cause, 'other')
            else 'unknown'
        end as cause
    from {{ ref('hospital_stays') }} as stays
    left join principal on stays.first_claim_id = principal.claim_id
    where
        stays.patient_id in (
            select members.patient_id from {{ ref('readmission_cohorts') }} as members
        )
),

followed as (
    select
        *,
        {% for column in ['admission_date', 'cause', 'provider_id'] %}
            lead({{ column }}) over (partition by patient_id order by admission_date)
                as next_{{ column }},
        {% endfor %}
        {{ add_days('discharge_date', window) }} as last_day
    from stays
),

not_home as (
    select distinct claim_id
    from {{ ref('claim_findings') }}
    where code_list in ('died', 'transfer', 'still_a_patient')
    union distinct
    select claim_id from {{ ref('stay_claims') }}
    where goes_on
)

select
    members.cohort,
    members.patient_id,
    followed.admission_date,
    members.year,
    members.age,
    members.sex,
    members.race,
    members.ethnicity,
    members.kidney_disease,
    followed.cause,
    followed.heart_disease,
    case
        when followed.next_admission_date <= least(followed.last_day, members.death_date)
            then followed.next_cause
    end as readmission_cause,
    (members.death_date <= followed.last_day) is true as has_died
from {{ ref('readmission_cohorts') }} as members
inner join followed on members.patient_id = followed.patient_id
left join not_home on followed.last_claim_id = not_home.claim_id
left join {{ ref('report_periods') }} as grafts
    on
        followed.patient_id = grafts.patient_id
        and followed.discharge_date between grafts.start_date and grafts.end_date
        and grafts.therapy = 'transplant'
        and not grafts.is_stable
where
    followed.discharge_date >= members.entry_date
    and year(followed.last_day) = members.year
    and not_home.claim_id is null
    and (members.death_date <= followed.discharge_date) is not true
    and (
        followed.next_admission_date = followed.discharge_date
        and left({{ provider_kind('followed.next_provider_id') }}, 2) in ('13', '20', '21', '22')
    ) is not true
    and members.treatment_end >= least({{ add_days('followed.last_day', -1) }}, members.death_date)
    and members.cover_end >= least(followed.last_day, members.death_date)
    and (
        {{ month_number('followed.discharge_date') }} * 100 + day(followed.discharge_date)
        > ({{ month_number('grafts.start_date') }} + 35) * 100 + day(grafts.start_date)
    ) is not true
