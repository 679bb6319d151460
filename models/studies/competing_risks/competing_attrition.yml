models:
  - name: competing_attrition
    description: One row per setting and criterion.
    data_tests:
      - key: {arguments: {columns: [cohort, step]}}
    columns:
      - {name: cohort, description: "{{ doc('competing_setting') }}"}
      - {name: step, description: "{{ doc('attrition_step') }}"}
      - {name: criterion, description: "{{ doc('attrition_criterion') }}"}
      - {name: removed, description: "{{ doc('attrition_removed') }}"}
      - {name: remaining, description: "{{ doc('attrition_remaining') }}"}
    config:
      meta:
        report:
          page: competing_risks
          unit: patients
          labels: [cohort, step]
          notes: [criterion]
          counts: [removed, remaining]
          order_by: [cohort, step]
          shape: chain
          layout: {chart: attrition, x: remaining, panel: cohort, show: [removed, remaining]}
          items:
            - item: competing_risks Dialysis attrition
              title: Patients removed by each criterion, for the cohort on dialysis
              position: 1
              cohort: Patients on dialysis at first service, followed to death or a first transplant.
              slice: cohort = 'dialysis'
            - item: competing_risks Graft attrition
              title: Patients removed by each criterion, for the cohort with a first graft
              position: 9
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: cohort = 'graft'
