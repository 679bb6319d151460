models:
  - name: adr_catalog
    description: One row per table or figure of the annual data report.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [item]}}
    columns:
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

  - name: adr_checks
    description: One row per check on the annual report.
    data_tests:
      - key: {arguments: {columns: [check_name]}}
    columns:
      - {name: check_name, description: "{{ doc('check_name') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: failing_rows, description: "{{ doc('failing_rows') }}"}
      - {name: checked_rows, description: "{{ doc('checked_rows') }}"}
      - {name: message, description: "What the failing rows are."}
