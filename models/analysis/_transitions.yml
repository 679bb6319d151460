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

  - name: demand_cells
    description: >
      One row per calendar year, age, years since first service and treatment. The patients at the
      start, plus those who came, less those who went, are the patients at the end.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [year, age, years_since_start, treatment], nullable: [age]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age, description: "Completed years on 31 December. Null if it is not known."}
      - {name: years_since_start, description: "The year less that of first service. 5 stands for 5 or more."}
      - {name: treatment, description: "`hemodialysis` (with dialysis of unknown kind), `peritoneal_dialysis` or `transplant`."}
      - {name: at_start, description: "Patients on the treatment at the end of the year before."}
      - {name: new_patients, description: "Patients who had it on their first service date, and were observed then."}
      - name: arrivals
        description: >
          Patients who were first observed after first service, or who returned after a loss to
          follow-up or a recovery. Those on treatment when the registry opened are among them.
      - {name: from_other_treatment, description: "Changes to this treatment from one of the other two."}
      - {name: to_hemodialysis, description: "Changes from this treatment to hemodialysis."}
      - {name: to_peritoneal_dialysis, description: "Changes from this treatment to peritoneal dialysis."}
      - {name: to_transplant, description: "Transplants of patients on this dialysis."}
      - {name: deaths, description: "Deaths on this treatment, or after withdrawal from it."}
      - {name: departures, description: "Patients who recovered, were lost to follow-up or ceased to be observed."}
      - {name: at_end, description: "Patients on the treatment at the end of 31 December, or of the study's last day in its last year."}
      - {name: unknown_kind_at_end, description: "Those of them whose kind of dialysis no record tells."}
      - {name: person_days, description: "{{ doc('person_days') }}"}
      - {name: is_part_year, description: "{{ doc('is_part_year') }}"}
