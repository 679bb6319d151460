anchors:
  - &item_types
    column_types: {position: integer, page: string, item: string, title: string, cohort: string, unit: string, model: string, slice: string, requires: string, layout: string}
  - &item_key
    - key: {arguments: {columns: [item]}}
  - &item_columns
    - {name: page, description: "{{ doc('item_page') }}"}
    - {name: position, description: "{{ doc('position') }}"}
    - {name: item, description: "{{ doc('item') }}"}
    - {name: title, description: "{{ doc('item_title') }}"}
    - {name: cohort, description: "{{ doc('item_cohort') }}"}
    - {name: unit, description: "{{ doc('item_unit') }}"}
    - {name: model, description: "{{ doc('item_model') }}"}
    - {name: slice, description: "{{ doc('item_slice') }}"}
    - {name: requires, description: "{{ doc('item_requires') }}"}
    - {name: layout, description: "{{ doc('item_layout') }}"}

seeds:
  - name: adr_shared_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_incidence_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_payers_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_countries_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_mortality_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_survival_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_transplant_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_hospital_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_readmission_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_objectives_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_care_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_access_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_providers_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns

  - name: adr_costs_items
    description: One row per table or figure of a part of the annual data report.
    config: *item_types
    data_tests: *item_key
    columns: *item_columns
