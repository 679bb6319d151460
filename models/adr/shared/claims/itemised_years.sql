-- One row per year of the report with patients' claims, and which types can show their services.
--
-- Drugs, tests and operations are found by the HCPCS codes of a claim's lines, and stays by their
-- ICD codes. A type of claim that comes without them would give rates that are too low, and so
-- would one that is supplied only for the controls.

with itemised as (
    select distinct claim_id from {{ ref('stg_claim_lines') }}
    where hcpcs is not null
),

diagnosed as (
    select distinct claim_id from {{ ref('stg_claim_codes') }}
),

coded as (
    select
        year(claims.through_date) as year,
        {% for type in ['outpatient', 'carrier'] %}
            bool_or(claims.claim_type = '{{ type }}' and itemised.claim_id is not null)
                as has_{{ type }},
        {% endfor %}
        bool_or(claims.claim_type = 'inpatient' and codes.claim_id is not null) as has_inpatient
    from {{ ref('stg_claims') }} as claims
    inner join {{ ref('report_patients') }} as patients on claims.patient_id = patients.patient_id
    left join itemised on claims.claim_id = itemised.claim_id
    left join diagnosed as codes on claims.claim_id = codes.claim_id
    group by year(claims.through_date)
)

select
    years.year,
    years.has_outpatient as has_bills,
    years.has_outpatient and coded.has_outpatient as has_outpatient_lines,
    years.has_carrier and coded.has_carrier as has_carrier_lines,
    years.has_inpatient and coded.has_inpatient as has_inpatient_codes
from {{ ref('claim_years') }} as years
inner join coded on years.year = coded.year
cross join {{ ref('report_years') }} as report
where years.year between report.first_year and report.report_year
