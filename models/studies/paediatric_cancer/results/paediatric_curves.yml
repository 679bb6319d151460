models:
  - name: paediatric_curves
    description: One row per outcome, measure, level of a covariate and day.
    data_tests:
      - key: {arguments: {columns: [outcome, measure, characteristic, level, day]}}
    columns:
      - {name: outcome, description: "{{ doc('paediatric_outcome') }}"}
      - name: measure
        description: "`survival`, `failure` (one minus it), or `hazard` per 1,000 person-years."
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "{{ doc('paediatric_patients') }}"}
      - {name: day, description: "{{ doc('day') }}"}
      - {name: at_risk, description: "{{ doc('at_risk') }}"}
      - {name: events, description: "Events up to and including the day."}
      - {name: estimate, description: "The value of the measure."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: paediatric_cancer
          cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure.
          unit: proportion free of the event
          requires: [children, cancers]
          labels: [outcome, measure, characteristic, level, day]
          counts: [at_risk]
          guards: [events]
          estimates: [estimate, lower, upper]
          order_by: [outcome, measure, position, day]
          sums_over: [level]
          shape: curve
          layout: {chart: curve, y: estimate, series: level, panel: characteristic, adjusted: none}
          footnote: Time counts from the onset of kidney failure, or for graft failure from the first transplant. For first cancer, death is censored, so the curve overstates the proportion who will have one.
          items:
            - item: paediatric_cancer Figure 3.1.1
              title: Probability of a first cancer, by one minus Kaplan-Meier
              position: 7
              unit: proportion with a cancer
              slice: outcome = 'cancer' and measure = 'failure' and characteristic = 'all'
            - item: paediatric_cancer Figure 3.1.2
              title: Smoothed hazard of first cancer
              position: 8
              unit: first cancers per 1,000 person-years
              slice: outcome = 'cancer' and measure = 'hazard'
              layout: {chart: line, smoothed: true}
            - item: paediatric_cancer Figure 4.1.1
              title: Kaplan-Meier curve of the survival of the first graft
              position: 20
              cohort: &recipients Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, from their first transplant.
              slice: outcome = 'graft_failure' and measure = 'survival' and characteristic = 'all'
              requires: [children, transplants, graft_failures]
              unit: proportion free of graft failure
            - item: paediatric_cancer Figure 4.1.2
              title: Smoothed hazard of first graft failure
              position: 22
              cohort: *recipients
              unit: graft failures per 1,000 person-years
              slice: outcome = 'graft_failure' and measure = 'hazard'
              requires: [children, transplants, graft_failures]
              layout: {chart: line, smoothed: true}
            - item: paediatric_cancer Figure 5.2.1
              title: Kaplan-Meier curve of survival
              position: 34
              slice: outcome = 'death' and measure = 'survival' and characteristic = 'all'
              requires: [children, deaths]
              unit: proportion alive
            - item: paediatric_cancer Figure 5.2.2
              title: Smoothed hazard of death
              position: 36
              unit: deaths per 1,000 person-years
              slice: outcome = 'death' and measure = 'hazard'
              requires: [children, deaths]
              layout: {chart: line, smoothed: true}
            - item: paediatric_cancer Appendix 1.5
              title: Probability of a first cancer, by one minus Kaplan-Meier, for each covariate
              position: 45
              unit: proportion with a cancer
              slice: outcome = 'cancer' and measure = 'failure' and characteristic <> 'all'
            - item: paediatric_cancer Appendix 1.6
              title: Kaplan-Meier curves of the survival of the first graft, for each covariate
              position: 46
              cohort: *recipients
              slice: outcome = 'graft_failure' and measure = 'survival' and characteristic <> 'all'
              requires: [children, transplants, graft_failures]
              unit: proportion free of graft failure
            - item: paediatric_cancer Appendix 1.7
              title: Kaplan-Meier curves of survival, for each covariate
              position: 47
              slice: outcome = 'death' and measure = 'survival' and characteristic <> 'all'
              requires: [children, deaths]
              unit: proportion alive
