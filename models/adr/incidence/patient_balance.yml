models:
  - name: patient_balance
    description: One row per whole year after the first, and way into or out of its prevalent patients.
    data_tests:
      - key: {arguments: {columns: [year, movement]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: movement, description: "A count at either end of the year, or a way of arriving or leaving."}
      - {name: patients, description: "The count. Deaths are null if the registry has none."}
    config:
      meta:
        report:
          page: adr_chapter_1
          cohort: All patients, wherever they live. Someone who leaves or returns twice in a year is counted twice.
          unit: patients
          requires: [deaths]
          labels: [year, movement]
          counts: [patients]
          order_by: [year, position]
          sums_over: [year]
          layout: {pool: none}
          items:
            - item: Patient balance
              title: How each year’s prevalent patients follow from the last’s
              position: 1600
              layout: {across: movement}
