models:
  - name: hospital_entries
    description: One row per prevalent patient and year of inpatient claims, and per new child, on the first day at risk.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [basis, patient_id, year]}}
    columns:
      - {name: basis, description: "`prevalent` or `children`."}
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: year, description: "{{ doc('hospital_year') }}"}
      - {name: entry_date, description: "1 January or day 91."}
      - {name: therapy, description: "{{ doc('therapy') }}"}
      - {name: modality, description: "{{ doc('modality') }}"}
      - {name: modality_group, description: "{{ doc('report_modality_group') }}"}
      - {name: treated_end, description: "{{ doc('report_treated_end') }}"}
      - {name: cover_end, description: "The last day of the cover that holds on that day."}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('prevalent_race') }}"}
      - {name: cause, description: "{{ doc('report_main_cause') }}"}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }}"}
      - {name: has_main_race, description: "{{ doc('hospital_has_main_race') }}"}
      - {name: age, description: "{{ doc('hospital_age') }}"}
      - {name: graft_date, description: "The date of the graft that is working on that day."}
      - {name: dialysis_type, description: "`hemodialysis` or `capd_ccpd`, if it has lasted 60 days."}
      - {name: left_out, description: "`residence`, `no_age_or_sex`, `aids_death`, `no_cover` or `old_graft`, whichever holds first. Null if none does."}

  - name: hospital_follow_up
    description: One row per cohort, patient and year at risk, or quarter of a child's first year.
    data_tests:
      - key: {arguments: {columns: [cohort, patient_id, year, quarter]}}
    columns:
      - {name: cohort, description: "{{ doc('hospital_cohort') }}"}
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: year, description: "{{ doc('hospital_year') }}"}
      - {name: quarter, description: "1 to 4 for `children`, else 0."}
      - {name: start_date, description: "{{ doc('start_date') }}"}
      - {name: end_date, description: "{{ doc('end_date') }}"}
      - {name: age, description: "{{ doc('hospital_age') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('prevalent_race') }}"}
      - {name: cause, description: "{{ doc('report_main_cause') }}"}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }}"}
      - {name: has_main_race, description: "{{ doc('hospital_has_main_race') }}"}
      - {name: modality_group, description: "{{ doc('report_modality_group') }}"}
      - {name: person_days, description: "The days of the period, which are all at risk of a hospital day."}
      - {name: admissions, description: "The stays that begin in it."}
      - {name: hospital_days, description: "Its days in hospital."}
      - {name: days_not_at_risk, description: "Those days, less the stays that end on the day they began."}
      - {name: days_at_risk, description: "The days at risk of admission."}
