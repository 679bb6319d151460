models:
  - name: readmission_cohorts
    description: One row per cohort and person whose discharges count.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [cohort, patient_id]}}
    columns:
      - {name: cohort, description: "`hemodialysis`, or `older` for Figure 4.9."}
      - {name: patient_id, description: "{{ doc('person_id') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age, description: "Completed years as the year began."}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }}"}
      - {name: kidney_disease, description: "In the older cohort `esrd`, `ckd`, `no_ckd`, or `general_medicare` if the claims of the year before cannot tell."}
      - {name: entry_date, description: "The first day on which a discharge counts."}
      - {name: treatment_end, description: "The last day before loss, recovery or, on haemodialysis, a transplant."}
      - {name: cover_end, description: "The last day of complete claims."}
      - {name: death_date, description: "The day of death, if any."}

  - name: index_discharges
    description: One row per cohort and live discharge that can be followed for 30 days.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [cohort, patient_id, admission_date]}}
    columns:
      - {name: cohort, description: "`hemodialysis`, or `older` for Figure 4.9."}
      - {name: patient_id, description: "{{ doc('person_id') }}"}
      - {name: admission_date, description: "The first day of the stay."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age, description: "Completed years as the year began."}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }}"}
      - {name: kidney_disease, description: "In the older cohort `esrd`, `ckd`, `no_ckd`, or `general_medicare` if the claims of the year before cannot tell."}
      - {name: cause, description: "By principal diagnosis: `cardiovascular`, `access_infection`, `other_infection`, `other` or `unknown`."}
      - {name: heart_disease, description: "`ami`, `chf`, `stroke`, `dysrhythmia` or null."}
      - {name: readmission_cause, description: "The cause of the next stay, if it began within 30 days."}
      - {name: has_died, description: "Whether death came within 30 days."}
