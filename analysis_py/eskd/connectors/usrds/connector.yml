# The core and claims Standard Analysis Files. load/connector_layout.py has the keys.
reading: {date_numbers: sas_days, value_labels: false}
text_columns: [pdis]
closed_maps:
  usrds_yes_no: []
  usrds_death_flag: []
  usrds_dialysis_setting: []
  usrds_payer: [medicare_part_b]
  usrds_claim_source: []
  usrds_code_type: []
  usrds_flag: []
  usrds_form_type: []
  usrds_icd_edition: []
steps: [form_dates, ccns, bills, stays]
views: [details, services]

files:
  patients:
    names: [patients]
    table: patients
    required: true
    key: [usrds_id]
    columns:
      usrds_id: {kind: id, need: filled}
      born: {kind: date}
      died: {kind: date, need: present}
      first_se: {kind: date}
      inc_age: {kind: number, need: optional}
      sex: {map: usrds_sex}
      race: {map: "usrds_race_{race_codes}"}
      hispanic: {map: usrds_yes_no}
      state: {map: usrds_state}
      zipcode: {}
      disgrpc: {map: usrds_disease_group}
      pdis: {}
      cdeath: {}
      cdeath2: {need: optional}

  rxhist:
    names: [rxhist]
    table: treatment_periods
    required: true
    rules:
      - column: enddate
        broken_when: enddate < begdate
        reason: is before begdate. Correct one of the two
    columns:
      usrds_id: {kind: id, need: filled}
      begdate: {kind: date, need: filled}
      enddate: {kind: date, need: present}
      rxdetail: {map: usrds_modality, need: filled, also: [rxgroup]}
      provusrd: {}
      death: {map: usrds_death_flag, need: optional}

  tx:
    names: [tx]
    table: transplant_reports
    columns:
      usrds_id: {kind: id, need: filled}
      tdate: {kind: date, need: filled}
      faildate: {kind: date}
      dtype: {map: usrds_donor_type}
      txsource: {map: usrds_transplant_source, need: optional}

  death:
    names: [death]
    table: death_reports
    columns:
      usrds_id: &id_or_excused {kind: id, need: present}
      dod: {kind: date, need: present}
      causeprim: {}
      causesec1: {need: optional}

  payhist:
    names: [payhist]
    table: enrollment
    rules:
      - column: enddate
        broken_when: enddate < begdate
        reason: is before begdate. Correct one of the two
    columns:
      usrds_id: {kind: id, need: filled}
      begdate: {kind: date, need: filled}
      enddate: {kind: date, need: present}
      payer: {map: usrds_payer, need: present}
      dualelig: {map: usrds_yes_no}

  waitseq_ki: &periods_listed
    names: [waitseqki]
    table: waitlist
    rules:
      - column: ending
        broken_when: ending < begin
        reason: is before begin. Correct one of the two
    columns:
      usrds_id: {kind: id, need: filled}
      begin: {kind: date, need: filled}
      ending: {kind: date, need: present}
      provusrd: {}

  waitseq_kp: {<<: *periods_listed, names: [waitseqkp]}

  waitlist_ki: &listings
    names: [waitlistki]
    table: waitlist
    rules:
      - column: remdate
        broken_when: remdate < edate
        reason: is before edate. Correct one of the two
    columns:
      usrds_id: *id_or_excused
      edate: {kind: date, need: filled}
      remdate: {kind: date, need: present}
      remcode: {map: usrds_removal}
      provusrd: {}

  waitlist_kp: {<<: *listings, names: [waitlistkp]}

  medevid:
    names: [medevid]
    table: evidence_forms
    columns:
      usrds_id: {kind: id, need: filled}
      dialdat: {kind: date, need: present}
      tdate: {kind: date}
      dialtyp: {map: usrds_dialysis_type}
      dialset: {map: usrds_dialysis_setting}
      provusrd_dial: {also: [provusrd]}
      formversion: {}
      type2728: {map: usrds_form_type}
      mefdate: {kind: date}
      dialrdat: {kind: date, need: optional}
      height: {kind: number}
      weight: {kind: number}
      sercr: {kind: number}
      heglb: {kind: number}
      album: {kind: number}
      albumlm: {kind: number}
      accesstype: {map: usrds_access}
      nephcare: &expected {map: usrds_yes_no}
      medcov_mdcd: {map: usrds_yes_no, also: [medcov_medicaid]}
      medcov_mdcr: {map: usrds_yes_no, also: [medcov_medicare]}
      medcov_advantage: *expected
      medcov_group: *expected
      medcov_dva: *expected
      medcov_other: *expected
      medcov_none: *expected
      como_chf: *expected
      como_cvatia: *expected
      como_pvd: *expected
      como_htn: *expected
      como_dm_ins: *expected
      como_copd: *expected
      como_tobac: *expected
      como_canc: *expected
      como_alcho: *expected
      como_drug: *expected
      como_inamb: *expected
      como_intrans: *expected
      # Only on some versions of the form.
      como_ihd: &optional {map: usrds_yes_no, need: optional}
      como_mi: *optional
      como_cararr: *optional
      como_dysrhyt: *optional
      como_pericar: *optional
      como_diabprim: *optional
      como_hiv: *optional
      como_aids: *optional
      como_ashd: *optional
      como_othcard: *optional
      como_amp: *optional
      como_dm_oral: *optional
      como_dm_nomeds: *optional
      como_dm_ret: *optional
      como_toxneph: *optional
      como_needasst: *optional
      como_inst: *optional
      como_inst_nurs: *optional
      epo: *optional
      avfmaturing: *optional
      avgmaturing: *optional
      nephcarerange: {map: usrds_care_length, need: optional}
      bun: &optional_number {kind: number, need: optional}
      hba1c: *optional_number
      lipidprofiletc: *optional_number
      lipidprofilldl: *optional_number
      lipidprofilhdl: *optional_number
      # Older releases keep the answers of the 1995 form under these names.
      carfail: *optional
      ihd: *optional
      mi: *optional
      cva: *optional
      pvasc: *optional
      hyper: *optional
      diabprim: *optional
      diabins: *optional
      pulmon: *optional
      smoke: *optional
      cancer: *optional
      dysrhyt: *optional
      hiv: *optional
      mdcd: *optional
      mdcr: *optional

  facility:
    names: [facility]
    table: facilities
    key: [provusrd, fs_year]
    columns:
      provusrd: &id {kind: id, need: filled}
      fs_year: {kind: integer, need: filled, limits: [1960, 2099]}
      provst: {}
      chain_id: {}
      nu_p_np: {map: usrds_profit}
      nu_hbfs: {map: usrds_hospital_basis}
      totstas: {kind: integer, limits: [0, 10000]}
      end_tot: {kind: integer, limits: [0, 1000000]}

  xref_prv:
    names: ["xrefprv*"]
    table: claims
    in_parts: true
    columns: {provusrd: {need: present}, provhcfa: {need: present}}

  # Claims by type of service. `saf` names the family of files within which a claim's key is unique.
  ip_clm:
    <<: &headers
      table: claims
      in_parts: true
      group: headers
      key: [usrds_id, clm_from, seq_keyc]
      rules: &in_order
        - column: clm_thru
          broken_when: clm_thru < clm_from
          reason: is before clm_from. Correct one of the two
    names: ["ipclm*"]
    constants: {saf: ip, claim_type: inpatient}
    columns:
      <<:
        - &claim_key
          usrds_id: *id
          clm_from: &filled_date {kind: date, need: filled}
          seq_keyc: *id
        - &billed
          clm_thru: *filled_date
          provusrd: {}
          clm_amt: &amount {kind: number, limits: [-1000000000, 1000000000]}
          clm_tot: *amount
        - &diagnosed {pdgns_cd: {}, cdtype: &code_type {map: usrds_code_type, need: optional}}
        - &stay
          discstat: {}
          drg_cd: {}
          per_diem: *amount
          cvr_dcnt: {kind: integer, limits: [0, 10000]}

  op_clm: &visits
    <<: *headers
    names: ["opclm*"]
    constants: {saf: op, claim_type: outpatient}
    columns: {<<: [*claim_key, *billed, *diagnosed], discstat: {need: optional}}

  sn_clm: {<<: *visits, names: ["snclm*"], constants: {saf: sn, claim_type: snf}}
  hh_clm: {<<: *visits, names: ["hhclm*"], constants: {saf: hh, claim_type: home_health}}
  hs_clm: {<<: *visits, names: ["hsclm*"], constants: {saf: hs, claim_type: hospice}}

  ps_clm: &supplies
    <<: *headers
    names: ["psclm*"]
    constants: {saf: ps, claim_type: carrier}
    columns:
      <<: *claim_key
      clm_thru: *filled_date
      clm_amt: {<<: *amount, also: [clm_pmt_amt]}
      pdgns_cd: {also: [diag]}
      cdtype: *code_type

  dme_clm: {<<: *supplies, names: ["dmeclm*"], constants: {saf: dme, claim_type: dme}}

  ip_det: &revenue
    names: ["ipdet*"]
    constants: {saf: ip}
    table: claim_lines
    in_parts: true
    group: revenue_lines
    columns: &revenue_columns
      <<: *claim_key
      code: {need: present}
      hcpcs: {}
      units: *amount
      rev_ch: *amount
      rev_dt: {kind: date, need: optional}
      revpmt: &optional_amount {<<: *amount, need: optional}

  op_det:
    <<: *revenue
    names: ["opdet*"]
    constants: {saf: op}
    columns: {<<: *revenue_columns, rev_dt: {kind: date}, revpmt: *amount}

  sn_det: {<<: *revenue, names: ["sndet*"], constants: {saf: sn}}
  hh_det: {<<: *revenue, names: ["hhdet*"], constants: {saf: hh}}
  hs_det: {<<: *revenue, names: ["hsdet*"], constants: {saf: hs}}

  ip_dxp: &codes
    names: ["ipdxp*"]
    constants: {saf: ip}
    table: claim_codes
    in_parts: true
    group: codes
    columns: &code_columns
      <<: *claim_key
      cdtype: {map: usrds_code_type, need: filled}
      code: {need: present}

  op_dxp: {<<: *codes, names: ["opdxp*"], constants: {saf: op}}
  sn_dxp: {<<: *codes, names: ["sndxp*"], constants: {saf: sn}}
  hh_dxp: {<<: *codes, names: ["hhdxp*"], constants: {saf: hh}}
  hs_dxp: {<<: *codes, names: ["hsdxp*"], constants: {saf: hs}}

  ps_dx: &supplier_codes
    <<: *codes
    names: ["psdx*"]
    constants: {saf: ps}
    columns:
      <<: *code_columns
      code: {need: present, also: [diag]}
      place: {kind: integer, also: [units], limits: [0, 1000], need: optional}

  dme_dx: {<<: *supplier_codes, names: ["dmedx*"], constants: {saf: dme}}

  ps_line: &supplier_lines
    names: ["psline*"]
    constants: {saf: ps}
    table: claim_lines
    in_parts: true
    group: supplier_lines
    columns:
      <<: *claim_key
      linefrom: {kind: date}
      hcpcs: {need: present}
      srvcct: *amount
      sbmtch: *amount
      pmtamt: *amount

  dme_line: {<<: *supplier_lines, names: ["dmeline*"], constants: {saf: dme}}

  claim_clinical:
    names: ["claim*clinical*"]
    table: measurements
    in_parts: true
    columns:
      usrds_id: *id
      clm_from: *filled_date
      clm_thru: {kind: date}
      hemoglobin: {kind: number}
      hcrit: {kind: number}
      ktv: {kind: number}
      art_fistula: {map: usrds_flag}
      art_graft: {map: usrds_flag}
      vas_cat: {map: usrds_flag}

  # Claims to 2012 in older releases. HCFASAF says the type of service.
  inc:
    names: ["inc[12][0-9][0-9][0-9]*"]
    table: claims
    in_parts: true
    key: [saf, usrds_id, clm_from, seq_keyc]
    rules: *in_order
    columns:
      <<: [*claim_key, *billed, *stay]
      saf: &saf {map: usrds_claim_source, need: filled, also: [hcfasaf]}
      hgb: *optional_number
      hcrit: *optional_number

  det:
    names: ["det[12][0-9][0-9][0-9]*"]
    table: claim_codes
    in_parts: true
    columns:
      <<: *code_columns
      saf: *saf
      hcpcs: {need: optional}
      units: *optional_amount
      rev_ch: *optional_amount
      rev_dt: {kind: date, need: optional}
      revpmt: *optional_amount

  rev:
    names: ["rev[12][0-9][0-9][0-9]*"]
    table: claim_lines
    in_parts: true
    columns: {<<: *revenue_columns, saf: *saf}

  ps:
    names: ["ps[12][0-9][0-9][0-9]*"]
    table: claims
    in_parts: true
    rules: *in_order
    columns:
      usrds_id: *id
      clm_from: *filled_date
      clm_thru: *filled_date
      saf: {<<: *saf, need: optional}
      hcpcs: {need: present}
      diag: {need: present}
      cdtype: *code_type
      srvcct: *optional_amount
      sbmtch: *amount
      pmtamt: {<<: *amount, need: present}

  hosp_to2009:
    names: ["hospto2009*"]
    table: claims
    in_parts: true
    group: hosp
    rules: *in_order
    columns:
      <<: &hospital_stay
        usrds_id: *id
        clm_from: *filled_date
        clm_thru: *filled_date
        discstat: {}
        drg_cd: {}
        "hsdiag{}": {numbered: 26}
        "hssurg{}": {numbered: 25}
      medcode: {map: usrds_icd_edition}
      first_is_principal: {map: usrds_flag, need: present, also: [primdiag]}

  hosp_2010on:
    names: ["hosp2010on*"]
    table: claims
    in_parts: true
    group: hosp
    rules: *in_order
    columns: {<<: *hospital_stay, primdiag: {need: present}, provusrd: {}, seq_keyc: {}}
