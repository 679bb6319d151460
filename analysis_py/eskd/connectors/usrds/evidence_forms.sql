-- One row per row of MEDEVID that can be dated.

select
    source_file,
    source_row,
    usrds_id as patient_id,
    form_date as start_date,
    case
        when is_transplant then 'transplant'
        when dialtyp <> 'hd' then dialtyp
        when dialtyp = 'hd' and dialset = 'home' then 'home_hd'
        when dialtyp = 'hd' and dialset in ('center', 'nursing_home') then 'center_hd'
    end as modality,
    provusrd_dial as facility_id,
    formversion as form_version,
    nullif(concat_ws(
        ',',
        case when 'yes' in (medcov_mdcd, mdcd) then 'medicaid' end,
        case when 'yes' in (medcov_mdcr, mdcr) then 'medicare' end,
        case when medcov_advantage = 'yes' then 'medicare_advantage' end,
        case when medcov_group = 'yes' then 'employer' end,
        case when medcov_dva = 'yes' then 'veterans' end,
        case when medcov_other = 'yes' then 'other' end,
        case when medcov_none = 'yes' then 'none' end
    ), '') as insurance,
    height as height_cm,
    weight as weight_kg,
    sercr as creatinine,
    heglb as hemoglobin,
    album as albumin,
    albumlm as albumin_lower_limit,
    bun as urea_nitrogen,
    hba1c,
    lipidprofiletc as total_cholesterol,
    lipidprofilldl as ldl_cholesterol,
    lipidprofilhdl as hdl_cholesterol,
    epo as esa_before_start,
    case
        when accesstype = 'catheter' and avfmaturing = 'yes' then 'catheter_with_fistula'
        when accesstype = 'catheter' and avgmaturing = 'yes' then 'catheter_with_graft'
        else accesstype
    end as vascular_access,
    case
        when nephcare = 'no' then 'no_care'
        when nephcarerange is not null then nephcarerange
        when nephcare = 'yes' then 'some_care'
    end as nephrology_care,
    como_inst_nurs as nursing_home
from medevid
inner join form_dates using (source_file, source_row)
where form_date is not null
