models:
  - name: transplant_child_totals
    description: One row per level, with children's transplants in all years together.
    data_tests:
      - key: {arguments: {columns: [characteristic, level]}}
    columns:
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: transplants, description: "Transplants in children, with the pre-emptive."}
      - {name: person_years, description: "Years on dialysis at those ages. Null if there are none."}
      - {name: rate, description: "Transplants per 100 of those years."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: adr_chapter_7
          cohort: Transplants at ages 0 to {{ var('adr_child_under_age', 20) - 1 }}, including pre-emptive ones, over the time on dialysis at those ages in the same group.
          unit: transplants per 100 dialysis patient-years
          requires: [transplants, dialysis, age]
          labels: [characteristic, level]
          counts: [transplants]
          estimates: [person_years, rate, lower, upper]
          order_by: [position]
          sums_over: [level]
          layout: {chart: intervals, x: rate, rows: [characteristic, level]}
          footnote: Confidence intervals are exact Poisson intervals.
          items:
            - item: Figure 7.15
              title: Transplant rates of children, by age, sex and race, in all years together
              position: 1500
