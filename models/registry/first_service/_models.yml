models:
  - name: first_service_dates
    description: One row per patient whose records give a first service date.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: first_service_date, description: "{{ doc('first_service_date') }}"}
      - {name: first_service_rule, description: "{{ doc('first_service_rule') }}"}
      - {name: form_date, description: "The first form of a dialysis start."}
      - {name: event_date, description: "The first event that is not a transplant."}
      - {name: transplant_date, description: "The first accepted transplant."}
      - {name: claim_date, description: "The first claim's first day."}
      - {name: first_service_source, description: "{{ doc('first_service_source') }}"}

  - name: initial_modalities
    description: >
      One row per patient whose records give a first service date: the first modality and facility.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: first_service_date, description: "{{ doc('first_service_date') }}"}
      - {name: source_file, description: "The file of the record that gave the modality."}
      - {name: source_row, description: "That record's row."}
      - name: initial_facility_id
        description: >
          The facility of the record that gave the modality.
      - {name: initial_modality, description: "{{ doc('initial_modality') }}"}
      - {name: initial_modality_source, description: "{{ doc('initial_modality_source') }}"}

  - name: patient_starts
    description: >
      One row per patient with a first service date, from the rules or from a resolved history, and
      with a birth date.
    data_tests:
      - key: {arguments: {columns: [patient_id]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: first_service_date, description: "{{ doc('first_service_date') }}"}
      - {name: first_service_rule, description: "{{ doc('first_service_rule') }}"}
      - {name: first_service_source, description: "{{ doc('first_service_source') }}"}
      - {name: initial_modality, description: "{{ doc('initial_modality') }}"}
      - {name: initial_modality_source, description: "{{ doc('initial_modality_source') }}"}
      - {name: birth_date, description: "{{ doc('birth_date') }}"}
      - {name: is_birth_date_estimated, description: "{{ doc('is_birth_date_estimated') }}"}
