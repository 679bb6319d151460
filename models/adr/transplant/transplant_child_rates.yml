models:
  - name: transplant_child_rates
    description: One row per period and level.
    data_tests:
      - key: {arguments: {columns: [period, characteristic, level]}}
    columns:
      - {name: period, description: "Five years, counted back from the report year, such as `2010-2014`."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: transplants, description: "Transplants at ages 0 to 19, with the pre-emptive."}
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
          labels: [period, characteristic, level]
          counts: [transplants]
          estimates: [person_years, rate, lower, upper]
          order_by: [position, period]
          sums_over: [level, period]
          layout: {chart: trend, x: period, y: rate, series: level, across: level, show: rate}
          footnote: Confidence intervals are exact Poisson intervals.
          items:
            - item: Figure 7.3.a
              title: Transplant rates of children, by age
              position: 301
              slice: characteristic = 'age_group'
              requires: [transplants, dialysis, age]
            - item: Figure 7.3.b
              title: Transplant rates of children, by sex
              position: 302
              slice: characteristic = 'sex'
              requires: [transplants, dialysis, age, sex]
            - item: Figure 7.3.c
              title: Transplant rates of children, by race
              position: 303
              slice: characteristic = 'race'
              requires: [transplants, dialysis, age, race]
