models:
  - name: yearly_counts
    description: One row per measure and calendar year.
    data_tests:
      - key: {arguments: {columns: [measure, year]}}
    columns:
      - {name: measure, description: "`on_treatment` on 31 December, or `transplants` in the year."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: number, description: "How many patients or transplants."}
    config:
      meta:
        report:
          page: core
          labels: [measure, year]
          counts: [number]
          order_by: [measure, year]
          sums_over: [year]
          layout: {chart: columns, x: year, y: number}
          items:
            - item: core On treatment
              title: Patients on treatment on 31 December
              position: 12
              cohort: Patients on dialysis or with a functioning transplant, wherever they live. Those who are lost to follow-up or have recovered kidney function are not counted.
              unit: patients
              # Without death reports, the dead could pass for patients on treatment.
              requires: [deaths]
              slice: measure = 'on_treatment'
              layout: {front: who, pool: none}
            - item: core Transplants
              title: Kidney transplants by year
              position: 13
              cohort: First and later transplants, from any donor, in patients whom the registry observed on the day.
              unit: transplants
              requires: [transplants]
              slice: measure = 'transplants'
              layout: {front: who}
