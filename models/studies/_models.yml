models:
  - name: study_year_groups
    description: One row per study and group of calendar years.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [study, first_year]}}
    columns:
      - {name: study, description: "{{ doc('study') }}"}
      - {name: first_year, description: "The first year of the group."}
      - {name: last_year, description: "The last year of the group."}
      - {name: year_group, description: "{{ doc('year_group') }}"}
      - {name: chosen_by, description: "`var`, `published`, or `registry` for groups cut from its own years."}

  - name: catalog
    description: One row per table or figure of the studies.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [item]}}
    columns:
      - {name: study, description: "{{ doc('study') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: item, description: "{{ doc('item') }}"}
      - {name: page, description: "{{ doc('item_page') }}"}
      - {name: layout, description: "{{ doc('item_layout') }}"}
      - {name: title, description: "{{ doc('item_title') }}"}
      - {name: cohort, description: "{{ doc('item_cohort') }}"}
      - {name: unit, description: "{{ doc('item_unit') }}"}
      - {name: table_name, description: "{{ doc('item_table_name') }}"}
      - {name: slice, description: "{{ doc('item_slice') }}"}
      - {name: relation, description: "{{ doc('item_relation') }}"}
      - {name: status, description: "{{ doc('item_status') }}"}
      - {name: needs, description: "{{ doc('item_needs') }}"}
