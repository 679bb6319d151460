models:
  - name: paediatric_mortality_rates
    description: One row per handling of the time before diagnosis, level and cancer status.
    data_tests:
      - key: {arguments: {columns: [time_before_cancer, characteristic, level, after_cancer]}}
    columns:
      - {name: time_before_cancer, description: "`left_out`, or `counted` as time without cancer."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: after_cancer, description: "{{ doc('paediatric_after_cancer') }}"}
      - {name: patients, description: "{{ doc('paediatric_patients') }}"}
      - {name: deaths, description: "Deaths in that time."}
      - {name: person_years, description: "{{ doc('paediatric_person_years') }}"}
      - {name: rate, description: "{{ doc('paediatric_rate') }}"}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: paediatric_cancer
          cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure.
          unit: deaths per 1,000 person-years
          requires: [children, deaths, cancers]
          labels: [time_before_cancer, characteristic, level, after_cancer]
          counts: [deaths]
          estimates: [person_years, rate, lower, upper]
          order_by: [time_before_cancer, position, after_cancer]
          sums_over: [level, after_cancer]
          layout: {across: after_cancer, show: [deaths, person_years, rate], adjusted: none}
          footnote: Confidence intervals are exact Poisson intervals.
          items:
            - item: paediatric_cancer Table 5.1
              title: Mortality with and without cancer, leaving out the time before diagnosis
              position: 33
              slice: time_before_cancer = 'left_out'
            - item: paediatric_cancer Appendix 1.8
              title: Mortality with and without cancer, counting the time before diagnosis as without
              position: 48
              slice: time_before_cancer = 'counted'
