seeds:
  - name: competing_analyses
    description: >
      One row per set of two or more hazards that might be modelled as proportional. 1 to 9 are those
      of Table 2 in the CJASN supplement on cause-specific and subdistribution hazards. 10 and 11,
      which it leaves out, are ours.
    config:
      column_types:
        analysis: integer
        cause_specific_1: boolean
        cause_specific_2: boolean
        subdistribution_1: boolean
        subdistribution_2: boolean
        restriction: string
    data_tests:
      - key: {arguments: {columns: [analysis]}}
    columns:
      - {name: analysis, description: "{{ doc('competing_analysis') }}"}
      - {name: cause_specific_1, description: Whether it has the cause-specific hazard of event 1.}
      - {name: cause_specific_2, description: Whether it has the cause-specific hazard of event 2.}
      - {name: subdistribution_1, description: Whether it has the subdistribution hazard of event 1.}
      - {name: subdistribution_2, description: Whether it has the subdistribution hazard of event 2.}
      - {name: restriction, description: "{{ doc('competing_restriction') }}"}

  - name: competing_risks_items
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
