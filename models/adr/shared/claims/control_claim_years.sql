-- One row per year in which the claims can show the diagnoses of the general Medicare sample.
--
-- Inpatient, outpatient and carrier claims must all cover the year. That is judged on patients'
-- claims, so the controls must also have some of their own, both in hospital and from doctors.
-- Laboratories bill as carriers, so tests on other claims alone would be too few.

select
    years.year,
    bool_or(
        findings.claim_type = 'carrier'
        and findings.code_list in ('microalbumin', 'serum_creatinine', 'lipid_test', 'hba1c_test')
    ) as has_tests
from {{ ref('claim_years') }} as years
inner join {{ ref('control_years') }} as controls on years.year = controls.year
inner join {{ ref('claim_findings') }} as findings
    on controls.patient_id = findings.patient_id and controls.year = year(findings.service_date)
where years.has_inpatient and years.has_outpatient and years.has_carrier
group by years.year
having bool_or(findings.claim_type = 'inpatient') and bool_or(findings.claim_type = 'carrier')
