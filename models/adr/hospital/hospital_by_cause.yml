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
          footnote: Each admission has one cause. It is dialysis access if the stay was for nothing else, and otherwise it follows the principal diagnosis. Confidence intervals allow for repeated admissions of one patient.
          layout: {across: admission_cause, show: rate}
          items:
            - item: Table G.11
              title: "Unadjusted admission rates by cause: all patients"
              position: 1100
              cohort: Patients treated at any time in the year, with Medicare as their primary payer, followed from day 91 of treatment. Only the last period is divided by characteristic.
              slice: cohort = 'esrd'
              requires: [inpatient_claims, claim_codes]
            - item: Table G.12
              title: "Unadjusted admission rates by cause: dialysis"
              position: 1200
              cohort: Patients on dialysis at any time in the year, with Medicare as their primary payer, followed from day 91 of treatment until three days before a transplant. Only the last period is divided by characteristic.
              slice: cohort = 'dialysis'
            - item: Table G.13
              title: "Unadjusted admission rates by cause: haemodialysis"
              position: 1300
              cohort: Patients on haemodialysis for 60 days or more, with Medicare as their primary payer, followed from day 91 of treatment until three days before a transplant. Only the last period is divided by characteristic.
              slice: cohort = 'hemodialysis'
            - item: Table G.14
              title: "Unadjusted admission rates by cause: CAPD or CCPD"
              position: 1400
              cohort: Patients on continuous ambulatory or cycling peritoneal dialysis (CAPD or CCPD) for 60 days or more, with Medicare as their primary payer, followed from day 91 of treatment until three days before a transplant. Only the last period is divided by characteristic.
              slice: cohort = 'capd_ccpd'
            - item: Table G.15
              title: "Unadjusted admission rates by cause: transplant"
              position: 1500
              cohort: Patients with a graft, with Medicare as their primary payer, followed from day 91 of treatment until three years after the transplant. Only the last period is divided by characteristic.
              slice: cohort = 'transplant'
              requires: [inpatient_claims, claim_codes, transplants]
