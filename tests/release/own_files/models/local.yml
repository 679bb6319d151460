models:
  - name: local_cohort
    data_tests:
      - key: {arguments: {columns: [patient_id]}}
