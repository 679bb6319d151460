seeds:
  - name: excess_insurance_groups
    description: >
      One row per payer that an evidence form may name. The three groups are those of the CJASN
      supplement on excess ESRD mortality. The payers in each, and the precedence, are ours.
    config:
      column_types: {payer: string, insurance: string, precedence: integer}
    data_tests:
      - key: {arguments: {columns: [payer]}}
    columns:
      - {name: payer, description: "The payer, in lower case with underscores for spaces."}
      - {name: insurance, description: "{{ doc('excess_insurance') }}"}
      - {name: precedence, description: "Of several payers, the one with the lowest decides."}

  - name: excess_disease_groups
    description: >
      One row per primary cause. The five groups are those of the CJASN supplement on excess ESRD
      mortality. The causes in each are ours.
    config:
      column_types: {primary_cause: string, primary_disease: string}
    data_tests:
      - key: {arguments: {columns: [primary_cause]}}
    columns:
      - {name: primary_cause, description: "{{ doc('primary_cause') }}"}
      - {name: primary_disease, description: "{{ doc('excess_primary_disease') }}"}

  - name: excess_condition_groups
    description: >
      One row per condition that is a form of another, so that the two count as one comorbidity.
      The list is ours, and covers the names that the shipped connectors write.
    config:
      column_types: {condition: string, counts_as: string}
    data_tests:
      - key: {arguments: {columns: [condition]}}
    columns:
      - {name: condition, description: "The condition, as analysis.baseline_conditions names it."}
      - {name: counts_as, description: The condition under which it is counted.}

  - name: excess_mortality_items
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

  - name: excess_reference_levels
    description: One row per covariate of the adjusted models.
    config:
      column_types: {reference_level: string}
    data_tests:
      - key: {arguments: {columns: [covariate]}}
    columns:
      - {name: covariate, description: "A covariate of `excess_covariates`."}
      - {name: reference_level, description: "The level that the others are compared with. If it has no deaths, the level with the most is used."}
