models:
  - name: objective_controls
    description: One row per objective on general Medicare patients, year and control in its cohort.
    data_tests:
      - key: {arguments: {columns: [objective, year, patient_id]}}
    columns:
      - {name: objective, description: "{{ doc('objective') }}"}
      - {name: year, description: "The calendar year. For CKD-3, that of the discharge."}
      - {name: patient_id, description: "The control's id."}
      - {name: age_group, description: "Age on 1 January. For CKD-3, at discharge."}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "The race. In CKD-4.1 and CKD-4.2 it is `hispanic` for Hispanics of any race."}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }}"}
      - {name: exit_day, description: "{{ doc('objective_exit_day') }}"}
      - {name: is_met, description: "{{ doc('objective_is_met') }}"}

  - name: objective_patients
    description: One row per objective on the care of new patients, and patient in its cohort.
    data_tests:
      - key: {arguments: {columns: [objective, patient_id]}}
    columns:
      - {name: objective, description: "{{ doc('objective') }}"}
      - {name: year, description: "The year of first service."}
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: age_group, description: "Age at first service."}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }}"}
      - {name: exit_day, description: "{{ doc('objective_exit_day') }}"}
      - {name: is_met, description: "{{ doc('objective_is_met') }}"}

  - name: objective_shares
    description: One row per objective that is a percentage, year and level.
    data_tests:
      - key: {arguments: {columns: [objective, year, characteristic, level]}}
    columns:
      - {name: objective, description: "{{ doc('objective') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "The people in the cohort."}
      - {name: events, description: "Those seen to meet the objective."}
      - {name: percentage, description: "The percentage who meet it. By Kaplan-Meier for CKD-3, CKD-12 and CKD-13.1."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}

  - name: objective_death_rates
    description: One row per objective on mortality, year and level.
    data_tests:
      - key: {arguments: {columns: [objective, year, characteristic, level]}}
    columns:
      - {name: objective, description: "{{ doc('objective') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: deaths, description: "Deaths. For CKD-14.3 and CKD-14.5, from cardiovascular causes."}
      - {name: person_years, description: "{{ doc('prevalent_person_years') }}"}
      - {name: death_rate, description: "{{ doc('prevalent_death_rate') }}"}
      - {name: death_rate_lower, description: "{{ doc('prevalent_death_rate_lower') }}"}
      - {name: death_rate_upper, description: "{{ doc('prevalent_death_rate_upper') }}"}

  - name: objective_incidence
    description: One row per objective on kidney failure due to diabetes, year and level.
    data_tests:
      - key: {arguments: {columns: [objective, year, characteristic, level]}}
    columns:
      - {name: objective, description: "{{ doc('objective') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "New patients whose primary cause is diabetes."}
      - {name: population, description: "The general population. For CKD-9.2, times the share with diabetes."}
      - {name: adjusted_for, description: "{{ doc('esrd_adjusted_for') }}"}
      - {name: survey_years, description: "For CKD-9.2, the years of diabetes_prevalence that are averaged: 3 or 1."}
      - {name: rate, description: "New patients per million a year. Adjusted for CKD-9.1, and crude for CKD-9.2."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}

  - name: objective_checks
    description: One row per check on what the Healthy People objectives leave out.
    data_tests:
      - key: {arguments: {columns: [check_name]}}
    columns:
      - {name: check_name, description: "{{ doc('check_name') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: failing_rows, description: "{{ doc('failing_rows') }}"}
      - {name: checked_rows, description: "{{ doc('checked_rows') }}"}
      - {name: message, description: "What is wrong with the failing rows."}
