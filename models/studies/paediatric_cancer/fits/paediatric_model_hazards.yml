models:
  - name: paediatric_model_hazards
    description: One row per outcome, level of a covariate and day.
    data_tests:
      - key: {arguments: {columns: [outcome, characteristic, level, day]}}
    columns:
      - {name: outcome, description: "{{ doc('paediatric_outcome') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: day, description: "{{ doc('day') }}"}
      - {name: at_risk, description: "{{ doc('at_risk') }}"}
      - {name: events, description: "Events at this level up to and including the day."}
      - {name: estimate, description: "The smoothed hazard per 1,000 person-years."}
    config:
      meta:
        report:
          page: paediatric_cancer
          cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, from their first transplant.
          unit: graft failures per 1,000 person-years
          requires: [children, cancers, dialysis, transplants]
          labels: [outcome, characteristic, level, day]
          guards: [at_risk, events]
          estimates: [estimate]
          order_by: [outcome, characteristic, position, day]
          sums_over: [level]
          shape: curve
          layout: {chart: line, y: estimate, series: level, smoothed: true}
          footnote: The hazards are smoothed. Other covariates of the Cox model are held at the level that has the most events.
          items:
            - item: paediatric_cancer Figure 3.2.1
              title: Modelled hazard of first cancer by treatment
              position: 18
              cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure.
              slice: outcome = 'cancer' and characteristic = 'therapy'
              unit: first cancers per 1,000 person-years
            - item: paediatric_cancer Figure 3.2.2
              title: Modelled hazard of first cancer by age at onset and treatment
              position: 19
              cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure.
              slice: outcome = 'cancer' and characteristic = 'age_group, therapy'
              unit: first cancers per 1,000 person-years
            - item: paediatric_cancer Figure 4.2.1
              title: Modelled hazard of first graft failure by race
              position: 30
              slice: outcome = 'graft_failure' and characteristic = 'race'
              requires: [children, transplants, graft_failures, race]
            - item: paediatric_cancer Figure 4.2.2
              title: Modelled hazard of first graft failure by era of onset
              position: 31
              slice: outcome = 'graft_failure' and characteristic = 'era'
              requires: [children, transplants, graft_failures]
            - item: paediatric_cancer Figure 4.2.3
              title: Modelled hazard of first graft failure by age at transplant
              position: 32
              slice: outcome = 'graft_failure' and characteristic = 'graft_age_group'
              requires: [children, transplants, graft_failures]
