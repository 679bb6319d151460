-- One row per beneficiary and year, with the cover of each month in lists of twelve.

select
    source_file,
    source_row,
    bene_id as patient_id,
    bene_enrollmt_ref_yr as year,
    bene_birth_dt as birth_date,
    bene_death_dt as death_date,
    sex_ident_cd as sex,
    bene_race_cd as race,
    state_code as state,
    esrd_ind = 'yes' or list_contains(mdcr_status_code || [bene_mdcr_status_cd], 'esrd')
        as has_esrd,
    list_transform(mdcr_entlmt_buyin_ind, lambda held: yes_or_no(held in ('a', 'a_and_b')))
        as part_a,
    list_transform(mdcr_entlmt_buyin_ind, lambda held: yes_or_no(held in ('b', 'a_and_b')))
        as part_b,
    hmo_ind as medicare_advantage,
    dual_stus_cd as medicaid
from enrollment
