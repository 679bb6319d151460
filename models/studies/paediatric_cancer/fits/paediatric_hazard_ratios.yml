models:
  - name: paediatric_hazard_ratios
    description: >
      One row per outcome, Cox model, covariate and level. A covariate such as `donor x years` is
      the yearly change in that ratio, whose own row is then for the start of follow-up.
    data_tests:
      - key: {arguments: {columns: [outcome, model, covariate, level]}}
    columns:
      - {name: outcome, description: "{{ doc('paediatric_outcome') }}"}
      - {name: model, description: "{{ doc('paediatric_model') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: covariate, description: "{{ doc('covariate') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: is_reference, description: "{{ doc('is_reference') }}"}
      - {name: patients, description: "The patients in the model."}
      - {name: events, description: "{{ doc('level_events') }}"}
      - {name: estimate, description: "{{ doc('log_ratio') }}"}
      - {name: std_error, description: "{{ doc('log_ratio_std_error') }}"}
      - {name: ratio, description: "{{ doc('ratio') }}"}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
      - {name: p_value, description: "{{ doc('p_value') }}"}
      - {name: overall_p_value, description: "{{ doc('overall_p_value') }}"}
    config:
      meta:
        report:
          page: paediatric_cancer
          cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure.
          unit: hazard ratio
          requires: [children, cancers]
          labels: [outcome, model, covariate, level]
          notes: [is_reference]
          counts: [events]
          estimates: [ratio, lower, upper, p_value, overall_p_value]
          order_by: [outcome, position]
          sums_over: [level]
          layout: {chart: forest, x: ratio, rows: [covariate, level], adjusted: mutually}
          footnote: D1 is dialysis before a first graft, T1 the first graft, D2 dialysis after it, and so on.
          items:
            - item: paediatric_cancer Table 3.2.1
              title: Univariable Cox models of first cancer
              position: 10
              slice: outcome = 'cancer' and model = 'univariable'
              layout: {adjusted: none}
            - item: paediatric_cancer Table 3.2.2
              title: Initial Cox model of first cancer
              position: 11
              slice: outcome = 'cancer' and model = 'initial'
            - item: paediatric_cancer Table 3.2.5
              title: Final Cox model of first cancer
              position: 16
              slice: outcome = 'cancer' and model = 'final'
            - item: paediatric_cancer Table 4.2.1
              title: Univariable Cox models of first graft failure
              position: 23
              cohort: &recipients Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, from their first transplant.
              slice: outcome = 'graft_failure' and model = 'univariable'
              requires: [children, transplants, graft_failures]
              layout: {adjusted: none}
            - item: paediatric_cancer Table 4.2.2
              title: Initial Cox model of first graft failure
              position: 24
              cohort: *recipients
              slice: outcome = 'graft_failure' and model = 'initial'
              requires: [children, transplants, graft_failures]
            - item: paediatric_cancer Table 4.2.5
              title: Final Cox model of first graft failure
              position: 28
              cohort: *recipients
              slice: outcome = 'graft_failure' and model = 'final'
              requires: [children, transplants, graft_failures]
            - item: paediatric_cancer Table 5.3.1
              title: Univariable Cox models of death
              position: 37
              slice: outcome = 'death' and model = 'univariable'
              requires: [children, deaths]
              layout: {adjusted: none}
            - item: paediatric_cancer Table 5.3.2
              title: Initial Cox model of death
              position: 38
              slice: outcome = 'death' and model = 'initial'
              requires: [children, deaths]
            - item: paediatric_cancer Table 5.3.5
              title: Final Cox model of death
              position: 43
              slice: outcome = 'death' and model = 'final'
              requires: [children, deaths]
