models:
  - name: payer_enrollment
    description: One row per period in which enrolment says the same of a patient, unbroken over the history.
    data_tests:
      - key: {arguments: {columns: [patient_id, start_date]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: start_date, description: "{{ doc('start_date') }}"}
      - {name: end_date, description: "{{ doc('end_date') }}"}
      - {name: has_part_a, description: "{{ doc('payer_has_part_a') }}"}
      - {name: has_part_b, description: "{{ doc('payer_has_part_b') }}"}
      - {name: has_advantage, description: "{{ doc('payer_has_advantage') }}"}
      - {name: has_medicaid, description: "{{ doc('payer_has_medicaid') }}"}
      - {name: secondary_payer, description: "{{ doc('payer_secondary_payer') }}"}
      - {name: entitlement, description: "Medicare's part by enrolment alone: `primary`, `secondary`, `advantage`, `not_entitled` or `no_record`."}

  - name: payer_claim_runs
    description: One row per stretch of days that only the claims give to Medicare as the primary payer.
    data_tests:
      - key: {arguments: {columns: [patient_id, start_date]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: start_date, description: "{{ doc('start_date') }}"}
      - {name: end_date, description: "{{ doc('end_date') }}"}

  - name: payer_periods
    description: One row per period of one payer and cover, unbroken from first service to the end of the history.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, start_date]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: start_date, description: "{{ doc('start_date') }}"}
      - {name: end_date, description: "{{ doc('end_date') }}"}
      - {name: payer, description: "`medicare_primary`, `medicare_medicaid` (primary, with Medicaid), `medicare_secondary_eghp`, `medicare_secondary_other`, `medicare_advantage`, `medicaid` or `other_or_unknown`."}
      - {name: medicare_status, description: "`primary`, `secondary`, or `non_medicare` with Advantage, which has no claims."}
      - {name: payer_rule, description: "What decided the payer: `enrollment`, `claims`, `claims_against_enrollment` (which gave a secondary payer or Advantage) or `no_record`."}
      - {name: has_part_a, description: "{{ doc('payer_has_part_a') }}"}
      - {name: has_part_b, description: "{{ doc('payer_has_part_b') }}"}
      - {name: has_advantage, description: "{{ doc('payer_has_advantage') }}"}
      - {name: has_medicaid, description: "{{ doc('payer_has_medicaid') }}"}
      - {name: secondary_payer, description: "{{ doc('payer_secondary_payer') }}"}
