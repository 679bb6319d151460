models:
  - name: transitions
    description: >
      One row per patient and observed stay in a state, at risk on (entry_day, exit_day]. Time lost
      to follow-up has no row.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, entry_day]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: entry_day, description: "The days from first service to the first observed day of the stay."}
      - {name: exit_day, description: "The last observed day of the stay, where first service is day 1."}
      - name: state
        description: >
          `hemodialysis`, `peritoneal_dialysis`, `transplant`, `recovered`, or `other_dialysis` if
          no record tells the kind. Time after withdrawal counts as dialysis.
      - {name: next_state, description: "The state of the next day, or `death` on the exit day. Null if the stay is censored."}
      - {name: start_date, description: "The first observed day of the stay."}
      - {name: end_date, description: "The last observed day of the stay."}
      - {name: is_after_loss, description: "Whether the patient was lost to follow-up at some earlier time. `follow_up` leaves these stays out."}
      - {name: age_at_start, description: "{{ doc('age_at_start') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: primary_cause, description: "{{ doc('primary_cause') }}"}
      - {name: primary_cause_group, description: "{{ doc('primary_cause_group') }}"}
      - {name: initial_modality, description: "{{ doc('initial_modality') }}"}
      - {name: first_service_year, description: "The calendar year of first service."}
