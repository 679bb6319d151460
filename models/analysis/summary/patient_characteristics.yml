models:
  - name: patient_characteristics
    description: One row per level of a characteristic at first service.
    data_tests:
      - key: {arguments: {columns: [characteristic, level]}}
    columns:
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "How many have it."}
      - {name: percentage, description: "Their share of all patients."}
    config:
      meta:
        report:
          page: core
          cohort: Every patient who has been in the registry, living or dead.
          unit: percentage of patients
          labels: [characteristic, level]
          counts: [patients]
          estimates: [percentage]
          order_by: [position]
          sums_over: [level]
          layout: {chart: bars, x: percentage, rows: level, panel: characteristic}
          items:
            - item: core Characteristics
              title: Patients at first service
              position: 2
