seeds:
  - name: marginal_condition_groups
    description: >
      One row per name of a condition. The appendix names its three groups but not their members, so
      the grouping is ours, and model-labelled. It covers every name that the connectors write.
    config:
      column_types: {condition: string, comorbidity_group: string}
    data_tests:
      - key: {arguments: {columns: [condition]}}
    columns:
      - {name: condition, description: "The name, in lower case with underscores."}
      - name: comorbidity_group
        description: "`diabetes`, `vascular`, `non_vascular` (serious disease only) or `none`."
        data_tests:
          - accepted_values: {arguments: {values: [diabetes, vascular, non_vascular, none]}}

  - name: marginal_standardization_items
    description: One row per table or figure of the study.
    config:
      column_types: {position: integer, item: string, title: string, cohort: string, unit: string, model: string, slice: string, requires: string, layout: string}
    data_tests:
      - key: {arguments: {columns: [item]}}
    columns:
      - {name: position, description: "{{ doc('position') }}"}
      - {name: item, description: "{{ doc('item') }}"}
      - {name: title, description: "{{ doc('item_title') }}"}
      - {name: cohort, description: "{{ doc('item_cohort') }}"}
      - {name: unit, description: "{{ doc('item_unit') }}"}
      - {name: model, description: "{{ doc('item_model') }}"}
      - {name: slice, description: "{{ doc('item_slice') }}"}
      - {name: requires, description: "{{ doc('item_requires') }}"}
      - {name: layout, description: "{{ doc('item_layout') }}"}
