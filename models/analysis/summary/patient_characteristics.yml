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
          cohort: Every patient in the registry.
          unit: percent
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
              layout: {front: who}
          sums:
            - {name: children_under_15, side: whole, count: patients, slice: characteristic = 'age_group' and level = '0-14'}
            - {name: children_from_15, side: parts, count: patients, slice: characteristic = 'age_group' and level = '0-14'}
            - {name: starts_on_dialysis, side: whole, count: patients, matched_by: "concat(characteristic, ' ', level)"}
            - {name: standardised_patients, side: whole, count: patients, slice: "characteristic in ('age_group', 'sex')", matched_by: level}
