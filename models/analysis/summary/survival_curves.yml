models:
  - name: survival_curves
    description: One row per level of a characteristic and tabulated day.
    data_tests:
      - key: {arguments: {columns: [characteristic, level, day]}}
    columns:
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: day, description: "{{ doc('day') }}"}
      - {name: at_risk, description: "{{ doc('at_risk') }}"}
      - {name: events, description: "Deaths up to and including the day."}
      - {name: estimate, description: "Kaplan-Meier survival."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: core
          cohort: Every patient in the registry, from first service to death, loss to follow-up or the end of the study.
          unit: proportion alive
          requires: [deaths]
          labels: [characteristic, level, day]
          counts: [at_risk]
          guards: [events]
          estimates: [estimate, lower, upper]
          order_by: [position, day]
          sums_over: [level]
          shape: curve
          layout: {chart: curve, y: estimate, series: level, panel: characteristic, adjusted: none}
          footnote: These are Kaplan-Meier estimates, with log(-log) confidence intervals. A patient who was not observed from first service is at risk only from the first observed day.
          items:
            - item: core Survival
              title: Survival from first service
              position: 4
              slice: characteristic = 'all'
              layout: {front: fare}
            - item: core Survival by group
              title: Survival from first service, by group of patients
              position: 5
              slice: characteristic <> 'all'
