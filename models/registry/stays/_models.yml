models:
  - name: stay_claims
    description: One row per inpatient claim of a patient or control, with the stay that it belongs to.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [claim_id]}}
    columns:
      - {name: claim_id, description: "{{ doc('claim_id') }}"}
      - {name: patient_id, description: "{{ doc('person_id') }}"}
      - {name: from_date, description: "The claim's admission."}
      - {name: through_date, description: "The claim's discharge."}
      - {name: provider_id, description: "{{ doc('provider_id') }}"}
      - {name: discharge_status, description: "{{ doc('discharge_status') }}"}
      - {name: drg, description: "The diagnosis-related group, as supplied."}
      - {name: goes_on, description: "Whether it is interim, or ends in a transfer."}
      - {name: is_rehabilitation, description: "Whether the provider number is that of a rehabilitation hospital or unit."}
      - {name: admission_date, description: "The first day of its stay. Null for rehabilitation."}

  - name: hospital_stays
    description: One row per stay in hospital of a patient or control, its claims merged.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, admission_date]}}
    columns:
      - {name: patient_id, description: "{{ doc('person_id') }}"}
      - {name: admission_date, description: "The first admission."}
      - {name: discharge_date, description: "The last discharge."}
      - {name: length_of_stay, description: "Days from one to the other, and at least 1."}
      - {name: principal_diagnosis, description: "The first claim's, as supplied."}
      - {name: drg, description: "The first claim's diagnosis-related group."}
      - {name: provider_id, description: "The first claim's provider."}
      - {name: discharge_status, description: "The status of the last discharge."}
      - {name: first_claim_id, description: "The first claim."}
      - {name: last_claim_id, description: "The claim with the last discharge."}
      - {name: claims, description: "The number of claims merged."}
