-- One row per stay and measure that counts it. Every stay counts in `admissions`.
--
-- USRDS 2014, "Chapter 4" and Table m.2. A stay is for a cause if that is its first claim's
-- principal diagnosis, and `with_` it if any of its claims has the diagnosis. A pure access event
-- has a principal diagnosis of access, or a principal procedure together with a DRG. Each stay is
-- also in exactly one group of Tables G.11 to G.15, where access comes first.

{% set infections = ['infection', 'sepsis', 'pneumonia', 'access_infection', 'peritonitis'] %}
{% set access = ['vascular_access', 'peritoneal_access', 'access_procedure'] %}
{% set disease_groups = [
    'circulatory', 'digestive', 'genitourinary', 'endocrine', 'respiratory', 'infectious', 'cancer'
] %}
{% set principal = ['cardiovascular'] + infections + access + disease_groups %}

with flagged as (
    select
        stays.patient_id,
        stays.admission_date,
        {% for name in principal %}
            bool_or(
                findings.code_list = '{{ name }}'
                and findings.is_principal
                and findings.claim_id = stays.first_claim_id
            ) as is_{{ name }},
        {% endfor %}
        {% for name in infections %}
            bool_or(findings.code_list = '{{ name }}') as has_{{ name }},
        {% endfor %}
        bool_or(findings.code_list = 'access_drg' and findings.claim_id = stays.first_claim_id)
            as has_access_drg
    from {{ ref('hospital_stays') }} as stays
    inner join {{ ref('stay_claims') }} as claims
        on stays.patient_id = claims.patient_id and stays.admission_date = claims.admission_date
    left join {{ ref('claim_findings') }} as findings on claims.claim_id = findings.claim_id
    group by stays.patient_id, stays.admission_date
),

judged as (
    select
        *,
        is_vascular_access or (is_access_procedure and has_access_drg) as is_pure_vascular
    from flagged
),

{% set measures %}
    'admissions',
    case when is_cardiovascular then 'cardiovascular' end,
    case when is_pure_vascular then 'vascular_access' end,
    {% for name in infections %}
        case when is_{{ name }} then '{{ name }}' end,
        case when has_{{ name }} then 'with_{{ name }}' end,
    {% endfor %}
    case
        when is_pure_vascular or is_peritoneal_access then 'dialysis_access'
        {% for name in disease_groups %}
            when is_{{ name }} then '{{ name }}'
        {% endfor %}
        else 'other'
    end
{% endset %}

listed as (
    select
        patient_id,
        admission_date,
        {{ each_element(array_of(measures)) }} as measure
    from judged
)

select * from listed
where measure is not null
