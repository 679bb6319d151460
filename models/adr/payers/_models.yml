models:
  - name: payer_counts
    description: One row per cohort, year, modality, payer category and level of a characteristic.
    data_tests:
      - key: {arguments: {columns: [cohort, year, modality, characteristic, level, payer]}}
    columns:
      - {name: cohort, description: "`incident`, or `prevalent` on 31 December."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: is_selected_year, description: "Whether it is the report year, or four or eight years before it."}
      - {name: modality, description: "The group of modalities, or `all`."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: payer, description: "`medicare_primary`, `medicare_medicaid`, `medicare_secondary`, `medicare_advantage`, `other_or_unknown` (with Medicaid alone) or `all`."}
      - {name: payer_position, description: "The order of the payers."}
      - {name: patients, description: "The number of patients."}
      - {name: percentage, description: "Their share of those of every payer."}

  - name: payer_checks
    description: One row per check on the payer sequence and its counts.
    data_tests:
      - key: {arguments: {columns: [check_name]}}
    columns:
      - {name: check_name, description: "{{ doc('check_name') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: failing_rows, description: "{{ doc('failing_rows') }}"}
      - {name: checked_rows, description: "{{ doc('checked_rows') }}"}
      - {name: message, description: "What the failing rows are."}
