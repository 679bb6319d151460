models:
  - name: stg_claims
    description: One row per claim read.
    data_tests:
      - key: {arguments: {columns: [claim_id]}}
    columns:
      - {name: source_file, description: "{{ doc('source_file') }}"}
      - {name: source_row, description: "{{ doc('source_row') }}"}
      - {name: claim_id, description: "{{ doc('claim_id') }}"}
      - {name: patient_id, description: "{{ doc('person_id') }}"}
      - {name: claim_type, description: "{{ doc('claim_type') }}"}
      - {name: from_date, description: "The first day of service, or the admission."}
      - {name: through_date, description: "The last day of service, or the discharge."}
      - {name: provider_id, description: "{{ doc('provider_id') }}"}
      - {name: discharge_status, description: "{{ doc('discharge_status') }}"}
      - {name: interim, description: "`yes` if the stay goes on in a later claim."}
      - {name: drg, description: "The diagnosis-related group, as supplied."}
      - {name: payment, description: "What Medicare paid."}
      - {name: pass_through_payment, description: "What it paid besides for capital, education and organs, over the whole stay."}
      - {name: total_charge, description: "What the provider charged."}
      - {name: patient_payment, description: "The patient's deductible and coinsurance."}

  - name: stg_claim_codes
    description: One row per diagnosis, procedure or condition code read.
    data_tests:
      - key: {arguments: {columns: [source_file, source_row, code_system, position, code], nullable: [position]}}
    columns:
      - {name: source_file, description: "{{ doc('source_file') }}"}
      - {name: source_row, description: "{{ doc('source_row') }}"}
      - {name: claim_id, description: "{{ doc('claim_id') }}"}
      - {name: code_system, description: "{{ doc('code_system') }}"}
      - {name: position, description: "1 for the principal code."}
      - {name: code, description: "The code, as supplied."}

  - name: stg_claim_lines
    description: One row per line of a claim read.
    data_tests:
      - key: {arguments: {columns: [source_file, source_row, line_number], nullable: [line_number]}}
    columns:
      - {name: source_file, description: "{{ doc('source_file') }}"}
      - {name: source_row, description: "{{ doc('source_row') }}"}
      - {name: claim_id, description: "{{ doc('claim_id') }}"}
      - {name: line_number, description: "The line's place in its claim, if given."}
      - {name: service_date, description: "The day of the service, if given."}
      - {name: hcpcs, description: "The HCPCS or CPT code, as supplied."}
      - {name: revenue_code, description: "The revenue centre, as supplied."}
      - {name: units, description: "The units billed."}
      - {name: charge, description: "The line's charge."}
      - {name: payment, description: "The line's payment, as supplied."}

  - name: code_matches
    description: One row per code that the claims use, list that holds it, and span of dates in which it does.
    config: {materialized: plain_table}
    data_tests:
      - key: {arguments: {columns: [code_system, code, code_list, valid_from]}}
    columns:
      - {name: code_system, description: "{{ doc('code_system') }}"}
      - {name: code, description: "The code, as supplied."}
      - {name: code_list, description: "{{ doc('code_list') }}"}
      - {name: valid_from, description: "{{ doc('code_valid_from') }}"}
      - {name: valid_to, description: "{{ doc('code_valid_to') }}"}
      - {name: amount, description: "{{ doc('code_amount') }}"}

  - name: claim_findings
    description: One row per claim, code list that it matches, and day of service.
    config: {access: public, materialized: plain_table}
    data_tests:
      - key: {arguments: {columns: [claim_id, code_list, service_date]}}
    columns:
      - {name: claim_id, description: "{{ doc('claim_id') }}"}
      - {name: patient_id, description: "{{ doc('person_id') }}"}
      - {name: claim_type, description: "{{ doc('claim_type') }}"}
      - {name: code_list, description: "{{ doc('code_list') }}"}
      - {name: service_date, description: "The line's day, else the claim's first."}
      - {name: is_principal, description: "Whether the principal diagnosis or procedure matches."}
      - {name: units, description: "The units of the matching lines."}
      - {name: amount, description: "For a drug, their dose."}

  - name: claim_events
    description: One row per claim and event that it shows.
    config: {materialized: plain_table}
    data_tests:
      - key: {arguments: {columns: [claim_id, event]}}
    columns:
      - {name: claim_id, description: "{{ doc('claim_id') }}"}
      - {name: event, description: "`dialysis`, `transplant` or `death`."}
      - {name: source_file, description: "{{ doc('source_file') }}"}
      - {name: source_row, description: "{{ doc('source_row') }}"}
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: from_date, description: "{{ doc('from_date') }}"}
      - {name: through_date, description: "{{ doc('through_date') }}"}
      - {name: provider_id, description: "{{ doc('provider_id') }}"}
      - {name: modality, description: "The kind of dialysis."}
      - {name: donor_type, description: "The kind of donor, if the claim shows one."}
