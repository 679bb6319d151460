# Medicare research identifiable files, under their long names. load/connector_layout.py has the keys.
reading: {date_numbers: sas_days, value_labels: false}
closed_maps:
  medicare_advantage: []
  medicare_bill_frequency: []
  medicare_entitlement: []
  medicare_esrd: []
  medicare_medicaid: []
  medicare_status: []
steps: [years, people, bills]

files:
  enrollment:
    names: ["mbsf_abcd*", "mbsf_ab*", "mbsf_base*"]
    table: enrollment
    required: true
    in_parts: true
    key: [bene_id, bene_enrollmt_ref_yr]
    columns:
      bene_id: &id {kind: id, need: filled}
      bene_enrollmt_ref_yr: {kind: integer, need: filled, limits: [1966, 2099]}
      bene_birth_dt: {kind: date}
      bene_death_dt: {kind: date, need: present}
      sex_ident_cd: {map: medicare_sex, also: [bene_sex_ident_cd]}
      bene_race_cd: {map: medicare_race}
      state_code: {map: medicare_state}
      esrd_ind: {map: medicare_esrd, need: present, also: [bene_esrd_ind]}
      "mdcr_status_code_{:02}": {map: medicare_status, numbered: 12}
      # Older files have one status for the year.
      bene_mdcr_status_cd: {map: medicare_status, need: optional}
      "mdcr_entlmt_buyin_ind_{:02}":
        map: medicare_entitlement
        numbered: 12
        need: present
        also: ["bene_mdcr_entlmt_buyin_ind_{:02}"]
      "hmo_ind_{:02}":
        {map: medicare_advantage, numbered: 12, need: present, also: ["bene_hmo_ind_{:02}"]}
      # As an id, NA is a code and not a blank.
      "dual_stus_cd_{:02}": {kind: id, map: medicare_medicaid, numbered: 12}

  inpatient_claims:
    <<: &base
      table: claims
      in_parts: true
      group: base_claims
      key: [clm_id]
      rules:
        - &in_order
          column: clm_thru_dt
          broken_when: clm_thru_dt < clm_from_dt
          reason: is before clm_from_dt. Correct one of the two
    names: ["inpatientbaseclaims*", "inpatientclaims*"]
    constants: {claim_type: inpatient}
    rules:
      - *in_order
      - column: clm_admsn_dt
        broken_when: coalesce(clm_admsn_dt, clm_from_dt) > coalesce(nch_bene_dschrg_dt, clm_thru_dt)
        reason: is after the discharge. Correct one of the two
    columns:
      <<:
        - &claim
          bene_id: *id
          clm_id: *id
          clm_from_dt: {kind: date, need: filled}
          clm_thru_dt: {kind: date, need: filled}
          clm_pmt_amt: &amount {kind: number, limits: [-1000000000, 1000000000]}
          prncpal_dgns_cd: {}
          "icd_dgns_cd{}": {numbered: 25}
        - &institutional
          prvdr_num: {}
          clm_freq_cd: {map: medicare_bill_frequency}
          ptnt_dschrg_stus_cd: {}
          clm_tot_chrg_amt: *amount
          nch_prmry_pyr_cd: {need: optional}
        - &stay
          clm_drg_cd: {}
          nch_bene_ip_ddctbl_amt: *amount
          nch_bene_pta_coinsrnc_lblty_am: *amount
          nch_bene_blood_ddctbl_lblty_am: *amount
          "icd_prcdr_cd{}": &procedures {numbered: 25}
      clm_admsn_dt: {kind: date}
      nch_bene_dschrg_dt: {kind: date}
      clm_pass_thru_per_diem_amt: *amount
      clm_utlztn_day_cnt: {kind: integer, limits: [0, 10000]}

  outpatient_claims:
    <<: *base
    names: ["outpatientbaseclaims*", "outpatientclaims*"]
    constants: {claim_type: outpatient}
    columns:
      <<: [*claim, *institutional]
      nch_bene_ptb_ddctbl_amt: *amount
      nch_bene_ptb_coinsrnc_amt: *amount
      nch_bene_blood_ddctbl_lblty_am: *amount
      "icd_prcdr_cd{}": *procedures

  snf_claims:
    <<: *base
    names: ["snfbaseclaims*", "snfclaims*"]
    constants: {claim_type: snf}
    columns: {<<: [*claim, *institutional, *stay]}

  hha_claims:
    <<: *base
    names: ["hhabaseclaims*", "hhaclaims*"]
    constants: {claim_type: home_health}
    columns: {<<: [*claim, *institutional]}

  hospice_claims:
    <<: *base
    names: ["hospicebaseclaims*", "hospiceclaims*"]
    constants: {claim_type: hospice}
    columns: {<<: [*claim, *institutional]}

  carrier_claims: &supplier
    <<: *base
    names: ["bcarrierclaims*", "carrierclaims*", "carrierbaseclaims*"]
    constants: {claim_type: carrier}
    columns: {<<: *claim, nch_carr_clm_sbmtd_chrg_amt: *amount}

  dme_claims: {<<: *supplier, names: ["dmeclaims*", "dmebaseclaims*"], constants: {claim_type: dme}}

  inpatient_revenue: &revenue
    names: ["inpatientrevenue*"]
    constants: {claim_type: inpatient}
    table: claim_lines
    in_parts: true
    group: revenue_lines
    key: [clm_id, clm_line_num]
    columns: &revenue_columns
      clm_id: *id
      clm_line_num: &line_number {kind: integer, need: filled, limits: [0, 100000]}
      rev_cntr: {need: present}
      hcpcs_cd: {}
      rev_cntr_unit_cnt: *amount
      rev_cntr_tot_chrg_amt: *amount

  snf_revenue: {<<: *revenue, names: ["snfrevenue*"], constants: {claim_type: snf}}

  outpatient_revenue: &paid_revenue
    <<: *revenue
    names: ["outpatientrevenue*"]
    constants: {claim_type: outpatient}
    columns: {<<: *revenue_columns, rev_cntr_dt: {kind: date}, rev_cntr_pmt_amt_amt: *amount}

  hha_revenue: {<<: *paid_revenue, names: ["hharevenue*"], constants: {claim_type: home_health}}
  hospice_revenue: {<<: *paid_revenue, names: ["hospicerevenue*"], constants: {claim_type: hospice}}

  inpatient_conditions: &conditions
    names: ["inpatientcondition*"]
    constants: {claim_type: inpatient}
    table: claim_codes
    in_parts: true
    group: conditions
    columns: {clm_id: *id, clm_rlt_cond_cd: {need: present}}

  outpatient_conditions:
    {<<: *conditions, names: ["outpatientcondition*"], constants: {claim_type: outpatient}}
  snf_conditions: {<<: *conditions, names: ["snfcondition*"], constants: {claim_type: snf}}
  hha_conditions: {<<: *conditions, names: ["hhacondition*"], constants: {claim_type: home_health}}
  hospice_conditions:
    {<<: *conditions, names: ["hospicecondition*"], constants: {claim_type: hospice}}

  carrier_lines: &lines
    names: ["bcarrierline*", "carrierline*"]
    constants: {claim_type: carrier}
    table: claim_lines
    in_parts: true
    group: supplier_lines
    key: [clm_id, line_num]
    columns:
      clm_id: *id
      line_num: {<<: *line_number, also: [clm_line_num]}
      line_1st_expns_dt: {kind: date}
      hcpcs_cd: {need: present}
      line_srvc_cnt: *amount
      line_sbmtd_chrg_amt: *amount
      line_nch_pmt_amt: *amount
      line_bene_ptb_ddctbl_amt: *amount
      line_coinsrnc_amt: *amount

  dme_lines: {<<: *lines, names: ["dmeline*"], constants: {claim_type: dme}}
