models:
  - name: patient_levels
    description: One row per patient and characteristic at first service.
    data_tests:
      - key: {arguments: {columns: [patient_id, characteristic]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: characteristic_order, description: "The order of the characteristics."}
      - {name: level_order, description: "What orders its levels."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}

  - name: core_catalog
    description: One row per table or figure that describes the whole registry.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [item]}}
    columns:
      - {name: page, description: "{{ doc('item_page') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: item, description: "{{ doc('item') }}"}
      - {name: title, description: "{{ doc('item_title') }}"}
      - {name: cohort, description: "{{ doc('item_cohort') }}"}
      - {name: unit, description: "{{ doc('item_unit') }}"}
      - {name: layout, description: "{{ doc('item_layout') }}"}
      - {name: table_name, description: "{{ doc('item_table_name') }}"}
      - {name: slice, description: "{{ doc('item_slice') }}"}
      - {name: relation, description: "{{ doc('item_relation') }}"}
      - {name: status, description: "{{ doc('item_status') }}"}
      - {name: needs, description: "{{ doc('item_needs') }}"}
