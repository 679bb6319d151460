models:
  - name: objective_controls
    description: One row per objective on general Medicare patients, year and control in its cohort.
    config: {access: public}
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
    config: {access: public}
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
