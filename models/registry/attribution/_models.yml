models:
  - name: facility_attribution
    description: One row per period in which a patient is attributed to a facility.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, start_date]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: facility_id, description: "The facility that answers for these days."}
      - {name: start_date, description: "The first day attributed."}
      - {name: end_date, description: "The last day attributed."}
