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
          cohort: All patients, wherever they live. A patient who leaves or returns twice in a year is counted twice.
          unit: patients
          requires: [deaths]
          labels: [year, movement]
          counts: [patients]
          order_by: [year, position]
          sums_over: [year]
          layout: {across: movement}
          items:
            - item: Patient balance
              title: Patients entering and leaving treatment each year
              position: 1600
              cohort: All patients, wherever they live. A patient who leaves or returns twice in a year is counted twice. Table B.12 gives the less common movements, in pooled years if single years have too few.
              layout: {pool: none}
            - item: Table B.12
              title: Losses to follow-up, recoveries and returns to treatment
              page: adr_section_b
              position: 1200
              slice: movement in ('returned', 'became_lost', 'recovered_function')
