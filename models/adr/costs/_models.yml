models:
  - name: claim_payments
    description: One row per claim and service paid for. A claim's rows add up to its payment.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [claim_id, service]}}
    columns:
      - {name: claim_id, description: "{{ doc('claim_id') }}"}
      - {name: patient_id, description: "{{ doc('person_id') }}"}
      - {name: claim_type, description: "{{ doc('claim_type') }}"}
      - {name: from_date, description: "{{ doc('from_date') }}"}
      - {name: through_date, description: "{{ doc('through_date') }}"}
      - {name: service, description: "{{ doc('cost_service') }}"}
      - {name: payment, description: "{{ doc('cost_payment') }}"}
      - {name: patient_payment, description: "{{ doc('cost_patient_payment') }}"}

  - name: cost_periods
    description: One row per period of a patient's history with one year, as-treated modality and payer, in the years whose claims are whole.
    data_tests:
      - key: {arguments: {columns: [patient_id, start_date]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: start_date, description: "{{ doc('start_date') }}"}
      - {name: end_date, description: "{{ doc('end_date') }}"}
      - {name: modality, description: "After any carry-over: `hemodialysis`, `capd_ccpd`, `other_dialysis`, `transplant`, `lost` or `recovered`."}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: calendar_group, description: "The patient's group for the year: `dialysis`, `transplant`, `functioning_graft` or `graft_failure`."}
      - {name: age, description: "Completed years on 1 January, or at first service if that is later."}
      - {name: has_diabetes, description: "Whether the primary cause is diabetes. Null if the registry records no causes."}
      - {name: standing, description: "{{ doc('cost_standing') }}"}

  - name: period_payments
    description: One row per person, year, standing, period and service. Every payment read is here once.
    data_tests:
      - key: {arguments: {columns: [patient_id, year, standing, period_start, service], nullable: [period_start]}}
    columns:
      - {name: patient_id, description: "{{ doc('person_id') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: standing, description: "{{ doc('cost_standing') }}"}
      - {name: period_start, description: "The `start_date` of its row in `cost_periods`, if it has one."}
      - {name: claim_type, description: "{{ doc('claim_type') }}"}
      - {name: service, description: "{{ doc('cost_service') }}"}
      - {name: payment, description: "{{ doc('cost_payment') }}"}
      - {name: patient_payment, description: "{{ doc('cost_patient_payment') }}"}

  - name: payment_reconciliation
    description: One row per year and standing, with the payments that have it. They add up to all those read.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [year, standing]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: standing, description: "{{ doc('cost_standing') }}"}
      - {name: is_in_totals, description: "Whether chapter 9 and Tables K.1 to K.4 count them."}
      - {name: is_in_rates, description: "Whether Tables K.5 to K.13 count them."}
      - {name: people, description: "The people with such claims."}
      - {name: payment, description: "{{ doc('cost_payment') }}"}
      - {name: patient_payment, description: "{{ doc('cost_patient_payment') }}"}

  - name: cost_checks
    description: One row per check on payments and the tables of spending.
    data_tests:
      - key: {arguments: {columns: [check_name]}}
    columns:
      - {name: check_name, description: "{{ doc('check_name') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: failing_rows, description: "{{ doc('failing_rows') }}"}
      - {name: checked_rows, description: "{{ doc('checked_rows') }}"}
      - {name: message, description: "What the failing rows are."}
