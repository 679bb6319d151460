models:
  - name: paediatric_relative_survival
    description: One row per level of a characteristic and year of follow-up.
    data_tests:
      - key: {arguments: {columns: [characteristic, level, follow_up_year]}}
    columns:
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: follow_up_year, description: "{{ doc('follow_up_year') }}"}
      - {name: at_risk, description: "Patients followed at the start of the year."}
      - {name: deaths, description: "Deaths in the year."}
      - {name: withdrawals, description: "Patients censored before its end."}
      - {name: effective_at_risk, description: "Those at risk, less half the withdrawals."}
      - {name: interval_observed, description: "The share who survive the year."}
      - {name: interval_expected, description: "The share expected to, by Ederer II."}
      - {name: interval_relative, description: "Observed over expected for the year."}
      - name: observed_survival
        description: "Observed survival from onset to the end of the year."
      - {name: expected_survival, description: "Expected survival over the same time."}
      - {name: estimate, description: "Cumulative relative survival."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
      - name: fallback_patients
        description: "Those whose rate is that of all races, another year or the last age band."
      - {name: day, description: "The last day of the year."}
      - {name: remaining, description: "{{ doc('at_risk') }}"}
      - {name: events, description: "Deaths up to and including the day."}
    config:
      meta:
        report:
          page: paediatric_cancer
          cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, for whom there is a death rate of the general population.
          unit: observed over expected survival
          requires: [children, deaths, sex, population_rates]
          labels: [characteristic, level, day]
          guards: [remaining, events]
          estimates: [observed_survival, expected_survival, estimate, lower, upper]
          order_by: [position, day]
          sums_over: [level]
          shape: curve
          layout: {chart: line, y: estimate, series: level}
          footnote: Expected survival is that of the general population of the same age, sex and year, by the Ederer II method.{{ ' Only patients who were observed from onset are included.' if var('study_start', none) else '' }}
          items:
            - item: paediatric_cancer Project 2 Table 2.1
              title: Ederer II life table
              position: 49
              slice: characteristic = 'all'
              layout: {chart: []}
            - item: paediatric_cancer Project 2 Figure 2.1.1
              title: Cumulative relative survival
              position: 50
              slice: characteristic = 'all'
            - item: paediatric_cancer Project 2 Figure 2.1.2
              title: Cumulative relative survival by age at onset
              position: 51
              slice: characteristic = 'age_group'
            - item: paediatric_cancer Project 2 Figure 2.1.3
              title: Cumulative relative survival by sex
              position: 52
              slice: characteristic = 'sex'
            - item: paediatric_cancer Project 2 Appendix 2.1
              title: Cumulative relative survival by era of onset
              position: 53
              slice: characteristic = 'era'
