models:
  - name: marginal_attrition
    description: One row per population and criterion.
    data_tests:
      - key: {arguments: {columns: [cohort, step]}}
    columns:
      - {name: cohort, description: "`patients` or `controls`."}
      - {name: step, description: "{{ doc('attrition_step') }}"}
      - {name: criterion, description: "{{ doc('attrition_criterion') }}"}
      - {name: removed, description: "{{ doc('attrition_removed') }}"}
      - {name: remaining, description: "{{ doc('attrition_remaining') }}"}
    config:
      meta:
        report:
          page: marginal_standardization
          labels: [cohort, step]
          notes: [criterion]
          counts: [removed, remaining]
          order_by: [cohort, step]
          shape: chain
          layout: {chart: attrition, x: remaining, panel: cohort, show: [removed, remaining]}
          items:
            - item: marginal_standardization Patient attrition
              title: Patients removed by each criterion
              position: 1
              cohort: All patients in the registry
              unit: patients
              slice: cohort = 'patients'
            - item: marginal_standardization Control attrition
              title: Controls removed by each criterion
              position: 2
              cohort: All controls
              unit: people
              slice: cohort = 'controls'
              requires: [controls]
