models:
  - name: paediatric_selection
    description: One row per outcome and decision on the way to its final model.
    data_tests:
      - key: {arguments: {columns: [outcome, position]}}
    columns:
      - {name: outcome, description: "{{ doc('paediatric_outcome') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: stage, description: "{{ doc('paediatric_stage') }}"}
      - {name: covariate, description: "{{ doc('covariate') }}"}
      - {name: decision, description: "{{ doc('paediatric_decision') }}"}
      - {name: patients, description: "{{ doc('paediatric_patients') }}"}
      - {name: events, description: "{{ doc('paediatric_events') }}"}
      - {name: p_value, description: "{{ doc('p_value') }}"}
      - {name: largest_change, description: "{{ doc('paediatric_largest_change') }}"}
      - {name: reason, description: "{{ doc('paediatric_reason') }}"}
    config:
      meta:
        report:
          page: paediatric_cancer
          cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure.
          unit: p-value
          labels: [outcome, position]
          notes: [stage, covariate, decision, reason]
          guards: [events]
          estimates: [p_value]
          order_by: [position]
          items:
            - item: paediatric_cancer Cancer selection
              title: Steps of the purposeful selection for first cancer
              position: 12
              slice: outcome = 'cancer'
              requires: [children, cancers]
            - item: paediatric_cancer Graft failure selection
              title: Steps of the purposeful selection for first graft failure
              position: 25
              cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, from their first transplant.
              slice: outcome = 'graft_failure'
              requires: [children, transplants, graft_failures]
            - item: paediatric_cancer Death selection
              title: Steps of the purposeful selection for death
              position: 39
              slice: outcome = 'death'
              requires: [children, deaths]
