-- One row per form and condition ticked on it, under the current name or the 1995 form's.

with forms as (
    select
        source_file,
        source_row,
        usrds_id as patient_id,
        form_date as recorded_date,
        'yes' in (como_chf, carfail) as heart_failure,
        'yes' in (como_ashd, como_ihd, ihd, como_mi, mi) as coronary_artery_disease,
        'yes' in (como_mi, mi) as myocardial_infarction,
        'yes' in (
            como_othcard, como_cararr, como_dysrhyt, dysrhyt, como_pericar
        ) as other_cardiac_disease,
        'yes' in (como_cvatia, cva) as cerebrovascular_disease,
        'yes' in (como_pvd, pvasc) as peripheral_vascular_disease,
        'yes' in (como_htn, hyper) as hypertension,
        'yes' in (
            como_dm_ins, diabins, como_diabprim, diabprim, como_dm_oral, como_dm_nomeds, como_dm_ret
        ) as diabetes,
        'yes' in (como_dm_ins, diabins) as diabetes_on_insulin,
        'yes' in (como_copd, pulmon) as chronic_lung_disease,
        'yes' in (como_tobac, smoke) as smoking,
        'yes' in (como_canc, cancer) as cancer,
        'yes' in (como_hiv, hiv, como_aids) as hiv,
        como_alcho = 'yes' as alcohol_dependence,
        como_drug = 'yes' as drug_dependence,
        como_amp = 'yes' as amputation,
        como_toxneph = 'yes' as toxic_nephropathy,
        como_inamb = 'yes' as unable_to_walk,
        como_intrans = 'yes' as unable_to_transfer,
        como_needasst = 'yes' as needs_assistance,
        como_inst = 'yes' as institutionalized
    from medevid
    inner join form_dates using (source_file, source_row)
    -- An undated condition counts as present at the start.
    where form_date is not null or not is_later
)

select source_file, source_row, patient_id, condition, recorded_date
from forms
unpivot (
    is_present for condition in (
        columns(* exclude (source_file, source_row, patient_id, recorded_date))
    )
)
where is_present
