models:
  - name: hospital_by_cause
    description: One row per cohort, period, cause of admission and level, with admissions per 100 person-years.
    data_tests:
      - key: {arguments: {columns: [cohort, year, admission_cause, characteristic, level]}}
    columns:
      - {name: cohort, description: "{{ doc('hospital_cohort') }}"}
      - {name: year, description: "{{ doc('hospital_year') }}"}
      - {name: period, description: "{{ doc('hospital_period') }}"}
      - {name: admission_cause, description: "One of nine groups that share no stay, or `all`."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "{{ doc('hospital_patients') }}"}
      - {name: admissions, description: "{{ doc('hospital_admissions') }}"}
      - {name: person_years, description: "{{ doc('hospital_person_years') }}"}
      - {name: rate, description: "{{ doc('hospital_rate') }}"}
      - {name: std_error, description: "{{ doc('hospital_std_error') }}"}
      - {name: rate_lower, description: "{{ doc('hospital_lower') }}"}
      - {name: rate_upper, description: "{{ doc('hospital_upper') }}"}
    config:
      meta:
        report:
          page: adr_section_g
          unit: admissions per 100 person-years
          requires: [inpatient_claims, claim_codes, dialysis]
          labels: [cohort, period, admission_cause, characteristic, level]
          counts: [admissions]
          guards: [patients]
          estimates: [person_years, rate, rate_lower, rate_upper]
          order_by: [cohort, position, level, period, admission_cause]
          sums_over: [admission_cause, level, period]
          footnote: "An admission is in one group: dialysis access if it is a pure access event, and otherwise that of its principal diagnosis. Errors allow for the clustering of stays in patients."
          items:
            - item: Table G.11
              title: "Unadjusted admission rates by cause: all patients"
              position: 1100
              cohort: Period-prevalent patients, with Medicare as first payer, from day 91.
              slice: cohort = 'esrd'
              requires: [inpatient_claims, claim_codes]
            - item: Table G.12
              title: "Unadjusted admission rates by cause: dialysis"
              position: 1200
              cohort: Period-prevalent dialysis patients, with Medicare as first payer, from day 91 until three days before a transplant.
              slice: cohort = 'dialysis'
            - item: Table G.13
              title: "Unadjusted admission rates by cause: haemodialysis"
              position: 1300
              cohort: Period-prevalent patients with 60 days on haemodialysis, with Medicare as first payer, from day 91 until three days before a transplant.
              slice: cohort = 'hemodialysis'
            - item: Table G.14
              title: "Unadjusted admission rates by cause: CAPD or CCPD"
              position: 1400
              cohort: Period-prevalent patients with 60 days on CAPD or CCPD, with Medicare as first payer, from day 91 until three days before a transplant.
              slice: cohort = 'capd_ccpd'
            - item: Table G.15
              title: "Unadjusted admission rates by cause: transplant"
              position: 1500
              cohort: Period-prevalent patients with a graft, with Medicare as first payer, from day 91 until three years after the transplant.
              slice: cohort = 'transplant'
              requires: [inpatient_claims, claim_codes, transplants]
