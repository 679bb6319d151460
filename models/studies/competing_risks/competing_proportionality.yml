models:
  - name: competing_proportionality
    description: One row per model and covariate, or `all` its covariates.
    data_tests:
      - key: {arguments: {columns: [setting, event, adjustment, method, covariate]}}
    columns:
      - {name: setting, description: "{{ doc('competing_setting') }}"}
      - {name: event, description: "{{ doc('competing_event') }}"}
      - {name: adjustment, description: "{{ doc('competing_adjustment') }}"}
      - {name: method, description: "{{ doc('competing_hazard') }}"}
      - {name: covariate, description: "{{ doc('covariate') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "{{ doc('competing_fit_patients') }}"}
      - {name: events, description: "{{ doc('level_events') }}"}
      - {name: chi_square, description: "{{ doc('competing_chi_square') }}"}
      - {name: degrees_of_freedom, description: "{{ doc('competing_degrees_of_freedom') }}"}
      - {name: p_value, description: "Small if the ratio changes with time."}
    config:
      meta:
        report:
          page: competing_risks
          unit: chi-square
          labels: [setting, event, adjustment, covariate, method]
          notes: [degrees_of_freedom]
          guards: [events]
          estimates: [chi_square, p_value]
          order_by: [setting, event, adjustment, position]
          layout: {across: method, show: [chi_square, p_value]}
          footnote: Each is the score test for adding the product of the covariate and the logarithm of time. A small p-value says that the hazards are not proportional.
          items:
            - item: competing_risks Dialysis proportionality
              title: Tests of proportional hazards on dialysis, for both kinds of model
              position: 8
              cohort: Patients on dialysis at first service, followed to death or a first transplant.
              slice: setting = 'dialysis'
              requires: [deaths, dialysis]
            - item: competing_risks Graft proportionality
              title: Tests of proportional hazards with a first graft, for both kinds of model
              position: 16
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: setting = 'graft'
              requires: [deaths, transplants]
