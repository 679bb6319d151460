# An ANZDATA extract. load/connector_layout.py has the keys.
reading: {value_labels: false}
text_columns: [anzdata_disease_code, anzdata_ethnicity_code]
closed_maps:
  anzdata_comorbidity: []
  anzdata_diabetes: []
  anzdata_treatment: [center_self_hd, other_pd, unknown_dialysis, uncertain_dialysis]

files:
  patients:
    names: ["*AnzdataPatients"]
    table: patients
    required: true
    key: [id]
    columns:
      id: &id {kind: id, need: filled, also: [ppn]}
      rrtstartdate: {kind: date}
      dateofbirth: {kind: date}
      age: {kind: number, need: optional}
      gendercode: {map: anzdata_sex}
      country: {kind: country, need: optional}
      dateofdeath: {kind: date, need: present}
      deathcausecode: {}
      primaryrenaldiseasecode: {map: anzdata_primary_disease}
      ethnicity1code: {need: optional}
      height: {kind: number, need: optional}
      weight: {kind: number, need: optional}

  course:
    names: ["*AnzdataCourseOfTreatments"]
    table: treatment_periods
    required: true
    columns:
      id: *id
      treatmentdate: {kind: date, need: filled}
      treatmentcode: {map: anzdata_treatment, need: filled, also: [treatmentcode_text]}
      deathcausecode: {need: optional}

  transplants:
    names: ["*AnzdataTransplants"]
    table: transplant_reports
    columns:
      id: *id
      transplantdate: {kind: date, need: filled}
      donorsourcecode: {map: anzdata_donor_source}
      graftfailuredate: {kind: date}

  comorbidities:
    names: ["*AnzdataComorbidities"]
    table: comorbidities
    columns:
      id: *id
      codate: {kind: date}
      chroniclungcode: &answer {map: anzdata_comorbidity}
      coronaryarterycode: *answer
      peripheralvascularcode: *answer
      cerebrovascularcode: *answer
      cancerevercode: *answer
      diabetescode: {map: anzdata_diabetes}

  non_skin_tumours: &tumours
    names: ["*AnzdataCancerNonSkinTumours"]
    table: cancers
    rules:
      - column: diagnosisdate
        broken_when: diagnosisdate is null and firstdiagnosisposttransplantdate is null
        reason: >-
          is not a date, and nor is firstdiagnosisposttransplantdate. Fill in one of the two, or
          `rename` your column of dates to diagnosisdate in eskd.yml
    columns:
      id: *id
      diagnosisdate: {kind: date, need: optional}
      firstdiagnosisposttransplantdate: {kind: date, need: optional}
      icd10: {}

  skin_tumours: {<<: *tumours, names: ["*AnzdataCancerSkinTumours"]}
