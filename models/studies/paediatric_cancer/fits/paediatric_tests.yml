models:
  - name: paediatric_tests
    description: One row per outcome and test.
    data_tests:
      - key: {arguments: {columns: [outcome, test, model, covariate, hypothesis]}}
    columns:
      - {name: outcome, description: "{{ doc('paediatric_outcome') }}"}
      - {name: test, description: "{{ doc('paediatric_test') }}"}
      - {name: model, description: "{{ doc('paediatric_model') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: covariate, description: "{{ doc('covariate') }}"}
      - {name: hypothesis, description: "{{ doc('paediatric_hypothesis') }}"}
      - {name: patients, description: "The patients in the model."}
      - {name: events, description: "The events at the levels compared, or in the model."}
      - {name: fewest_events, description: "The events at the smallest of the levels compared."}
      - {name: chi_square, description: "{{ doc('paediatric_chi_square') }}"}
      - {name: degrees_of_freedom, description: "{{ doc('paediatric_degrees_of_freedom') }}"}
      - {name: p_value, description: "{{ doc('p_value') }}"}
      - {name: ratio, description: "{{ doc('ratio') }}"}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: paediatric_cancer
          cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure.
          unit: chi-square
          requires: [children, cancers]
          labels: [outcome, test, model, covariate, hypothesis]
          notes: [degrees_of_freedom]
          guards: [events, fewest_events]
          estimates: [chi_square, p_value, ratio, lower, upper]
          order_by: [position]
          layout: {show: [chi_square, degrees_of_freedom, p_value]}
          footnote: D1 is dialysis before a first graft, T1 the first graft, D2 dialysis after it, and so on. A plus sign adds all later periods of that kind.
          items:
            - item: paediatric_cancer Table 3.2.3
              title: Tests that the treatment periods have equal hazards of first cancer
              position: 13
              slice: outcome = 'cancer' and test = 'equal_periods'
              requires: [children, cancers, transplants]
            - item: paediatric_cancer Table 3.2.4
              title: Test of proportional hazards for first cancer
              position: 14
              slice: outcome = 'cancer' and test = 'proportional_hazards' and model = 'main_effects'
            - item: paediatric_cancer Cancer retest
              title: Test of proportional hazards for first cancer, after any interaction with time
              position: 15
              slice: outcome = 'cancer' and test = 'proportional_hazards' and model = 'final'
            - item: paediatric_cancer Table 3.2.6
              title: Each pair of levels in the final model of first cancer
              position: 17
              unit: hazard ratio
              slice: outcome = 'cancer' and test = 'pairs'
              layout: {show: [ratio, p_value]}
            - item: paediatric_cancer Table 4.2.3
              title: Test of proportional hazards for first graft failure
              position: 26
              cohort: &recipients Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, from their first transplant.
              slice: outcome = 'graft_failure' and test = 'proportional_hazards' and model = 'main_effects'
              requires: [children, transplants, graft_failures]
            - item: paediatric_cancer Table 4.2.4
              title: Test of proportional hazards for first graft failure, after any interaction with time
              position: 27
              cohort: *recipients
              slice: outcome = 'graft_failure' and test = 'proportional_hazards' and model = 'final'
              requires: [children, transplants, graft_failures]
            - item: paediatric_cancer Graft failure pairs
              title: Each pair of levels in the final model of first graft failure
              position: 29
              cohort: *recipients
              unit: hazard ratio
              slice: outcome = 'graft_failure' and test = 'pairs'
              requires: [children, transplants, graft_failures]
              layout: {show: [ratio, p_value]}
            - item: paediatric_cancer Table 5.3.3
              title: Tests that the treatment periods have equal hazards of death
              position: 40
              slice: outcome = 'death' and test = 'equal_periods'
              requires: [children, deaths, transplants]
            - item: paediatric_cancer Table 5.3.4
              title: Test of proportional hazards for death
              position: 41
              slice: outcome = 'death' and test = 'proportional_hazards' and model = 'main_effects'
              requires: [children, deaths]
            - item: paediatric_cancer Death retest
              title: Test of proportional hazards for death, after any interaction with time
              position: 42
              slice: outcome = 'death' and test = 'proportional_hazards' and model = 'final'
              requires: [children, deaths]
            - item: paediatric_cancer Death pairs
              title: Each pair of levels in the final model of death
              position: 44
              unit: hazard ratio
              slice: outcome = 'death' and test = 'pairs'
              requires: [children, deaths]
              layout: {show: [ratio, p_value]}
