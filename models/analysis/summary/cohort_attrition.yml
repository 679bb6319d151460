models:
  - name: cohort_attrition
    description: One row per reason for leaving a patient out of the registry.
    data_tests:
      - key: {arguments: {columns: [step]}}
    columns:
      - {name: step, description: "{{ doc('attrition_step') }}"}
      - {name: criterion, description: "{{ doc('attrition_criterion') }}"}
      - {name: removed, description: "{{ doc('attrition_removed') }}"}
      - {name: remaining, description: "{{ doc('attrition_remaining') }}"}
    config:
      meta:
        report:
          page: core
          cohort: Every patient whose records were submitted.
          unit: patients
          labels: [step]
          notes: [criterion]
          counts: [removed, remaining]
          order_by: [step]
          shape: chain
          layout: {chart: attrition, x: remaining, panel: [], show: [removed, remaining]}
          items:
            - item: core Attrition
              title: Patients left out of the registry
              position: 11
