seeds:
  - name: paediatric_sites
    description: >
      One row per range of ICD-10 categories. The groups have the ranges of the ANZDATA report's
      table of incidence ratios by site, but with C49 and without C44. Sites that the report does
      not list are model-labelled.
    config:
      column_types:
        {first_code: string, last_code: string, site: string, site_group: string, position: integer}
    data_tests:
      - key: {arguments: {columns: [first_code]}}
    columns:
      - {name: first_code, description: The first category of the range.}
      - {name: last_code, description: The last category of the range.}
      - {name: site, description: "{{ doc('paediatric_site') }}"}
      - {name: site_group, description: "{{ doc('paediatric_site_group') }}"}
      - {name: position, description: "{{ doc('position') }}"}

  - name: paediatric_diseases
    description: >
      One row per primary cause. The groups are the ANZDATA report's, and which cause goes in which
      is model-labelled.
    config:
      column_types: {primary_cause: string, primary_disease: string, position: integer}
    data_tests:
      - key: {arguments: {columns: [primary_cause]}}
    columns:
      - {name: primary_cause, description: "{{ doc('primary_cause') }}"}
      - {name: primary_disease, description: The group of causes.}
      - {name: position, description: "{{ doc('position') }}"}

  - name: paediatric_cancer_items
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

  - name: paediatric_covariates
    description: One row per outcome and covariate of its Cox models.
    config:
      column_types: {position: integer, is_candidate: boolean, reference_level: string}
    data_tests:
      - key: {arguments: {columns: [outcome, covariate]}}
    columns:
      - {name: outcome, description: "`cancer`, `graft_failure` or `death`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: covariate, description: "A characteristic of `paediatric_levels`, or `period` or `after_cancer`."}
      - {name: is_candidate, description: "Whether the stepwise search chooses it. Otherwise it joins the model after the search."}
      - {name: reference_level, description: "For an age group, an age that the reference holds. If null, the second era or else the commonest level."}
