models:
  - name: objective_death_rates
    description: One row per objective on mortality, year and level.
    data_tests:
      - key: {arguments: {columns: [objective, year, characteristic, level]}}
    columns:
      - {name: objective, description: "{{ doc('objective') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: deaths, description: "Deaths. For CKD-14.3 and CKD-14.5, from cardiovascular causes."}
      - {name: person_years, description: "{{ doc('prevalent_person_years') }}"}
      - {name: death_rate, description: "{{ doc('prevalent_death_rate') }}"}
      - {name: death_rate_lower, description: "{{ doc('prevalent_death_rate_lower') }}"}
      - {name: death_rate_upper, description: "{{ doc('prevalent_death_rate_upper') }}"}
    config:
      meta:
        report:
          page: adr_chapter_2
          cohort: Patients on dialysis at any time in the year, from day 91 of treatment. Follow-up ends at death, transplant, loss to follow-up, recovery or the end of the year. Age is on 1 January.
          unit: deaths per 1,000 person-years
          labels: [objective, characteristic, level, year]
          guards: [deaths, person_years]
          estimates: [death_rate, death_rate_lower, death_rate_upper]
          order_by: [objective, position, level, year]
          sums_over: [level, year]
          layout: {chart: trend, x: year, y: death_rate, series: level, panel: characteristic, across: year, show: death_rate}
          footnote: Confidence intervals are exact Poisson intervals.
          items:
            - item: CKD-14.1
              title: Mortality on dialysis
              position: 1300
              slice: objective = 'CKD-14.1'
              requires: [deaths, dialysis]
            - item: CKD-14.2
              title: Mortality in the first 90 days of dialysis
              position: 1400
              cohort: New dialysis patients, except those who recover kidney function. Follow-up ends at death, transplant, loss to follow-up or day 90. Age is at first service.
              slice: objective = 'CKD-14.2'
              requires: [deaths, dialysis_starts]
            - item: CKD-14.3
              title: Cardiovascular mortality on dialysis
              position: 1500
              slice: objective = 'CKD-14.3'
              requires: [deaths, death_causes, dialysis]
            - item: CKD-14.4
              title: Mortality with a transplant
              position: 1600
              cohort: &recipients >-
                Patients with a functioning graft on 1 January or on day 91 of treatment, even if it then fails. Follow-up ends at death, loss to follow-up, recovery or the end of the year. Age is on 1 January.
                {{- ' Dialysis patients who receive a graft during the year enter on the day of transplant.' if var('adr_transplant_day_rule', false) else '' }}
              slice: objective = 'CKD-14.4'
              requires: [deaths, transplants]
            - item: CKD-14.5
              title: Cardiovascular mortality with a transplant
              position: 1700
              cohort: *recipients
              slice: objective = 'CKD-14.5'
              requires: [deaths, death_causes, transplants]
