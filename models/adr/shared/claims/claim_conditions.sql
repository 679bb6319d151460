-- One row per patient or control, calendar year and condition that the year's claims show.
--
-- USRDS 2014, "Objective D-12". It takes a diagnosis on one inpatient, nursing or home health
-- claim, or on two outpatient or carrier claims.

select
    patient_id,
    code_list as condition,
    cast(year(service_date) as integer) as year
from {{ ref('claim_findings') }}
where code_list in ('diabetes', 'ckd', 'cancer', 'chf', 'cva_tia', 'ami')
group by patient_id, code_list, year(service_date)
having
    bool_or(claim_type in ('inpatient', 'snf', 'home_health'))
    or count(case when claim_type in ('outpatient', 'carrier') then 1 end) >= 2
