-- One row per tumour, of the skin or not.

select
    source_file,
    source_row,
    id as patient_id,
    coalesce(diagnosisdate, firstdiagnosisposttransplantdate) as diagnosis_date,
    icd10
from (from non_skin_tumours union all by name from skin_tumours)
