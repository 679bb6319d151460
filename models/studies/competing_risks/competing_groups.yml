models:
  - name: competing_groups
    description: One row per setting and level of a characteristic.
    data_tests:
      - key: {arguments: {columns: [position]}}
    columns:
      - {name: setting, description: "{{ doc('competing_setting') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: is_compared, description: "Whether the level is recorded, and is one of two or more."}
      - {name: is_reference, description: "{{ doc('is_reference') }}"}
      - {name: patients, description: "{{ doc('competing_group_patients') }}"}
      - {name: censored, description: "The patients whose follow-up ended with neither event."}
      - {name: event_1, description: "The name of event 1."}
      - {name: events_1, description: "The patients with event 1. Null if the whole setting has none."}
      - {name: event_2, description: "The name of event 2."}
      - {name: events_2, description: "The patients with event 2. Null if the whole setting has none."}
    config:
      meta:
        report:
          page: competing_risks
          unit: patients
          labels: [setting, characteristic, level]
          notes: [event_1, event_2]
          counts: [patients, events_1, events_2, censored]
          order_by: [position]
          sums_over: [level]
          parts: {patients: [events_1, events_2, censored]}
          items:
            - item: competing_risks Dialysis outcomes
              title: How follow-up on dialysis ended, by group
              position: 2
              cohort: Patients on dialysis at first service, followed to death (event 1) or a first transplant (event 2).
              slice: setting = 'dialysis'
              requires: [deaths, dialysis]
            - item: competing_risks Graft outcomes
              title: How follow-up with a first graft ended, by group
              position: 10
              cohort: Patients with a first transplant, followed to its failure (event 1) or to death (event 2).
              slice: setting = 'graft'
              requires: [deaths, transplants]
