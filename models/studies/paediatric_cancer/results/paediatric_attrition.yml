models:
  - name: paediatric_attrition
    description: One row per cohort and criterion.
    data_tests:
      - key: {arguments: {columns: [cohort, step]}}
    columns:
      - name: cohort
        description: "`study`, `graft_failure`, `mortality`, `incidence`, or `cancers` for diagnoses."
      - {name: position, description: "{{ doc('position') }}"}
      - {name: step, description: "{{ doc('attrition_step') }}"}
      - {name: criterion, description: "{{ doc('attrition_criterion') }}"}
      - {name: removed, description: "{{ doc('attrition_removed') }}"}
      - {name: remaining, description: "{{ doc('attrition_remaining') }}"}
    config:
      meta:
        report:
          page: paediatric_cancer
          cohort: Everyone in the registry, and every cancer diagnosis.
          unit: patients or diagnoses
          labels: [cohort, step]
          notes: [criterion]
          counts: [removed, remaining]
          order_by: [position, step]
          shape: chain
          footnote: "{{ 'Only observed days count. Children whose onset came before they were observed have delayed entry, and a curve has no estimate from the first day on which nobody is at risk.' if var('study_start', none) else '' }}"
          layout: {chart: attrition, x: remaining, panel: cohort, show: [removed, remaining]}
          items:
            - item: paediatric_cancer Attrition
              title: Patients and diagnoses removed by each criterion
              position: 1
