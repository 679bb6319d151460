models:
  - name: survival_follow_up
    description: One row per new patient and per graft in a year of the report.
    data_tests:
      - key: {arguments: {columns: [origin, patient_id, entry_date]}}
    columns:
      - &origin {name: origin, description: "`onset` for a new patient, or `transplant` for a graft."}
      - &patient_id {name: patient_id, description: "{{ doc('patient_id') }}"}
      - &entry_date {name: entry_date, description: "{{ doc('report_entry_date') }}"}
      - &entry_year {name: year, description: "The year of first service, or of the transplant."}
      - &modality {name: modality, description: "{{ doc('report_modality_group') }}"}
      - &donor_type {name: donor_type, description: "{{ doc('donor_type') }}"}
      - &graft {name: graft, description: "`first` or `later`. Null for a new patient."}
      - &age {name: age, description: "Completed years of age at entry."}
      - &patient_days {name: patient_days, description: "The days for which the patient was followed."}
      - &patient_exit {name: patient_exit, description: "What ended them: `death`, `lost` or `end_of_report`."}
      - &therapy_days {name: therapy_days, description: "The days on dialysis from entry, or with this graft."}
      - &therapy_exit {name: therapy_exit, description: "{{ doc('report_therapy_exit') }}"}

  - name: survival_cohorts
    description: One row per cohort and new patient or graft that it considers.
    data_tests:
      - key: {arguments: {columns: [cohort, origin, patient_id, entry_date]}}
    columns:
      - &cohort {name: cohort, description: "{{ doc('survival_cohort') }}"}
      - *origin
      - *patient_id
      - *entry_date
      - *entry_year
      - *modality
      - *donor_type
      - *graft
      - *age
      - *patient_days
      - *patient_exit
      - *therapy_days
      - *therapy_exit
      - &sex {name: sex, description: "{{ doc('sex') }}"}
      - &race {name: race, description: "{{ doc('race') }}"}
      - &ethnicity {name: ethnicity, description: "{{ doc('report_ethnicity') }}"}
      - &cause {name: cause, description: "{{ doc('report_main_cause') }}"}
      - &age_group {name: age_group, description: "The age group at entry. Children have their own."}
      - {name: excluded_by, description: "{{ doc('excluded_by') }}"}

  - name: survival_exclusions
    description: One row per cohort, origin and exclusion.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [cohort, origin, excluded_by]}}
    columns:
      - *cohort
      - *origin
      - {name: excluded_by, description: "The first exclusion to apply, or `none` for those who are kept."}
      - {name: patients, description: "The new patients or grafts."}

  - name: survival_cells
    description: One row per cohort, treatment, outcome and set of patients alike in year, covariates and exit.
    data_tests:
      - key:
          arguments:
            columns: [cohort, treatment, outcome, year, age_group, sex, race, ethnicity, cause, graft, modality, exit_day, has_event]
            nullable: [age_group, sex, race, ethnicity, cause, graft]
    columns:
      - *cohort
      - &treatment {name: treatment, description: "{{ doc('survival_treatment') }}"}
      - &outcome {name: outcome, description: "{{ doc('survival_outcome') }}"}
      - *entry_year
      - *age_group
      - *sex
      - *race
      - *ethnicity
      - *cause
      - *graft
      - *modality
      - {name: exit_day, description: "The last day at risk. The day of entry is day 1."}
      - {name: has_event, description: "Whether the outcome happened on that day."}
      - &patients {name: patients, description: "The new patients or grafts that entered."}

  - name: survival_crude
    description: One row per curve of an analysis and day to which all its entrants could have been followed.
    data_tests: &curve_key
      - key: {arguments: {columns: [analysis, treatment, outcome, first_year, characteristic, level, day]}}
    columns:
      - &analysis {name: analysis, description: "The row of the seed `survival_analyses`."}
      - *treatment
      - *outcome
      - &first_year {name: first_year, description: "The first year of entry."}
      - &characteristic {name: characteristic, description: "{{ doc('characteristic') }}"}
      - &level {name: level, description: "{{ doc('level') }}"}
      - &day {name: day, description: "{{ doc('day') }}"}
      - {name: from_day, description: "The curve's previous day, or 0. The interval begins just after it."}
      - {name: last_year, description: "The last year of entry."}
      - {name: pooled_years, description: "The years in each of the analysis's periods."}
      - {name: position, description: "{{ doc('position') }}"}
      - &measure {name: measure, description: "What the analysis reports: `survival`, `failure` or `rate`."}
      - *patients
      - {name: at_risk, description: "Those at risk on the last day."}
      - {name: events, description: "The events since entry."}
      - {name: interval_events, description: "The events in the interval."}
      - {name: survival, description: "The Kaplan-Meier estimate. Null if nobody is at risk."}
      - {name: std_error, description: "Its Greenwood error."}
      - &lower {name: lower, description: "{{ doc('lower') }}"}
      - &upper {name: upper, description: "{{ doc('upper') }}"}
      - {name: step_events, description: "The events in the latest interval so far that had any."}
      - {name: hazard, description: "The fall in log survival over the interval, per year."}

  - name: survival_adjusted
    description: One row per crude estimate that could be adjusted.
    config:
      meta:
        min_events: "{{ var('term_min_events', 5) }}"
    data_tests: *curve_key
    columns:
      - *analysis
      - *treatment
      - *outcome
      - *characteristic
      - *level
      - *first_year
      - *day
      - *measure
      - {name: estimate, description: "The standardised survival, or for a `rate` the events per patient-year in the interval."}
      - {name: std_error, description: "Its error by the delta method, with the reference population fixed."}
      - *lower
      - *upper
      - {name: adjusted_for, description: "The covariates of the model, or `nothing`."}
      - {name: joined_levels, description: "Those in which a level with no events was joined to another, or `none`."}

  - name: survival_checks
    description: One row per check on the survival tables.
    data_tests:
      - key: {arguments: {columns: [check_name]}}
    columns:
      - {name: check_name, description: "{{ doc('check_name') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: failing_rows, description: "{{ doc('failing_rows') }}"}
      - {name: checked_rows, description: "{{ doc('checked_rows') }}"}
      - {name: message, description: "What the failing rows are."}
