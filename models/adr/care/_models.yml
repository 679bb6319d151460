models:
  - name: care_months
    description: One row per adult, month and kind of dialysis billed in it.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, year, month_of_year, modality_group]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: month_of_year, description: "The month in which the bills start, from 1 to 12."}
      - {name: modality_group, description: "`hemodialysis`, `peritoneal` or `other_dialysis`, as billed."}
      - {name: has_esa, description: "Whether the bills show any erythropoiesis-stimulating agent."}
      - {name: has_iron, description: "Whether they show intravenous iron."}
      - {name: weekly_epo, description: "Units of epoetin alfa a week, plausible or not. Null if no bill gives a dose."}
      - {name: hemoglobin, description: "The month's first value on a bill, in g/dL, plausible or not."}
      - {name: is_established, description: "Whether the month starts `adr_established_days` or more after first service."}
      - {name: is_transfused, description: "Whether a claim of any type shows a transfusion in the month."}

  - name: care_readings
    description: One row per indicator, patient and time since first service.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [indicator, patient_id, months]}}
    columns:
      - {name: indicator, description: "`adequacy`, `hemoglobin` or `access_in_use` in the last December; `first_hemoglobin`; `first_year_access`."}
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: months, description: "Months since first service for `first_year_access`, else 0."}
      - {name: modality_group, description: "`hemodialysis` or `peritoneal`: when measured, at the time point, or at first service for `first_hemoglobin`."}
      - {name: reading, description: "Kt/V, or haemoglobin in g/dL, plausible or not."}
      - {name: vascular_access, description: "The access, as reported."}

  - name: preventive_cohorts
    description: One row per topic of preventive care, period and person followed through it.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [topic, year, patient_id]}}
    columns:
      - {name: topic, description: "`diabetic_care` or `vaccination`."}
      - {name: year, description: "The year in which the period ends."}
      - {name: patient_id, description: "{{ doc('person_id') }}"}
      - {name: population, description: "`esrd`, or `general` for controls."}
      - {name: age, description: "Completed years on the period's last day."}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }}"}
      - {name: modality_group, description: "The modality on that day. Null for controls."}
      - {name: hba1c_tests, description: "0, 1, or 2 if two tests are `adr_test_gap_days` or more apart."}
      - {name: lipid_tests, description: "The same for lipids."}
      - {name: has_eye_exam, description: "Whether the eyes were examined."}
      - {name: is_vaccinated, description: "Whether influenza vaccine was given."}

  - name: care_checks
    description: One row per check on the values that chapter 3 leaves out.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [check_name]}}
    columns:
      - {name: check_name, description: "{{ doc('check_name') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: failing_rows, description: "{{ doc('failing_rows') }}"}
      - {name: checked_rows, description: "{{ doc('checked_rows') }}"}
      - {name: message, description: "What the failing rows are, and the remedy."}
