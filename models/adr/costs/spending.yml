models:
  - name: spending
    description: One row per analysis, cohort, year and level of a characteristic or kind of service.
    data_tests:
      - key: {arguments: {columns: [analysis, cohort, year, characteristic, level]}}
    columns:
      - {name: analysis, description: "`totals`, which take in time with Medicare as secondary payer, or the models `as_treated` and `calendar_year`."}
      - {name: cohort, description: "`esrd`, `dialysis` or an as-treated modality. In the calendar-year model, one of its four groups."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: cohort_position, description: "The order of the cohorts."}
      - {name: patients, description: "The patients with time in the row or, for a kind of service, with a payment for it."}
      - {name: patient_modalities, description: "Patients counted once in each modality. It adds up over modalities, so the report hides rows by it."}
      - {name: paid_patients, description: "Those with a payment. The report hides a row that has few."}
      - {name: payment, description: "{{ doc('cost_payment') }}"}
      - {name: payment_millions, description: "The payment, in millions."}
      - {name: person_years, description: "Time with Medicare as primary payer. Null in the totals."}
      - {name: cost_per_patient_year, description: "The payment over the person-years."}
    config:
      meta:
        report:
          page: adr_section_k
          cohort: Payments for patients while Medicare is their primary or secondary payer, in years with complete claims.
          unit: US dollars per patient-year
          requires: [payments]
          labels: [analysis, cohort, year, characteristic, level]
          counts: [patients]
          guards: [patient_modalities, paid_patients]
          estimates: [payment_millions, person_years, cost_per_patient_year]
          order_by: [analysis, cohort_position, position, level, year]
          sums_over: [level]
          layout: {across: year, show: cost_per_patient_year, omit: [analysis, cohort]}
          footnote: Payments include the pass-through amounts that Medicare adds for each day in hospital, and are not adjusted for inflation. A patient may be counted under several modalities or services in a year.
          wording:
            outpatient_iron: Outpatient intravenous iron
            outpatient_other: Other outpatient services
            outpatient_unallocated: Outpatient, service not known
          items:
            - item: Figure 9.5
              title: Medicare spending, by type of service
              page: adr_chapter_9
              position: 500
              unit: millions of US dollars
              slice: characteristic = 'claim_type'
              layout: {chart: trend, x: year, y: payment_millions, series: level, across: level, show: payment_millions}
            - item: Table K.1
              title: Medicare spending, by demographic group
              position: 100
              unit: millions of US dollars
              slice: analysis = 'totals' and cohort = 'esrd' and characteristic in ('all', 'age_group', 'sex', 'race', 'diabetes')
              layout: {show: payment_millions}
            - item: Table K.2
              title: Medicare spending, by type of service
              position: 200
              unit: millions of US dollars
              slice: analysis = 'totals' and cohort = 'esrd' and characteristic in ('all', 'claim_type')
              layout: {show: payment_millions}
            - item: Table K.3
              title: Medicare outpatient spending, by service
              position: 300
              unit: millions of US dollars
              slice: characteristic = 'outpatient_service'
              requires: [payments, outpatient_claims, claim_lines]
              layout: {show: payment_millions}
            - item: Table K.4
              title: Medicare spending on dialysis and on transplant patients
              position: 400
              unit: millions of US dollars
              slice: analysis = 'totals' and characteristic = 'all'
              layout: {show: payment_millions}
            - item: Table K.5
              title: Cost per patient-year, by modality
              position: 500
              cohort: Patients while Medicare is their primary payer, by their modality at the time of each payment.
              slice: analysis = 'as_treated' and characteristic = 'all'
            - item: Table K.6
              title: "Cost per patient-year, as treated: all patients"
              position: 600
              cohort: Patients while Medicare is their primary payer, by their modality at the time of each payment.
              slice: analysis = 'as_treated' and cohort = 'esrd'
            - item: Table K.7
              title: "Cost per patient-year, as treated: haemodialysis"
              position: 700
              cohort: Patients while Medicare is their primary payer, by their modality at the time of each payment.
              slice: analysis = 'as_treated' and cohort = 'hemodialysis'
            - item: Table K.8
              title: "Cost per patient-year, as treated: CAPD and CCPD"
              position: 800
              cohort: Patients while Medicare is their primary payer, by their modality at the time of each payment.
              slice: analysis = 'as_treated' and cohort = 'capd_ccpd'
            - item: Table K.9
              title: "Cost per patient-year, as treated: transplant"
              position: 900
              cohort: Patients while Medicare is their primary payer, by their modality at the time of each payment.
              slice: analysis = 'as_treated' and cohort = 'transplant'
              requires: [payments, transplants]
            - item: Table K.10
              title: "Cost per patient-year, by calendar year: dialysis"
              position: 1000
              cohort: Patients with no functioning graft at any time in the year, while Medicare is their primary payer.
              slice: analysis = 'calendar_year' and cohort = 'dialysis'
            - item: Table K.11
              title: "Cost per patient-year, by calendar year: transplant"
              position: 1100
              cohort: Patients who had a transplant in the year, while Medicare is their primary payer.
              slice: analysis = 'calendar_year' and cohort = 'transplant'
              requires: [payments, transplants]
            - item: Table K.12
              title: "Cost per patient-year, by calendar year: functioning graft"
              position: 1200
              cohort: Patients whose graft, from an earlier year, did not fail in the year, while Medicare is their primary payer.
              slice: analysis = 'calendar_year' and cohort = 'functioning_graft'
              requires: [payments, transplants]
            - item: Table K.13
              title: "Cost per patient-year, by calendar year: graft failure"
              position: 1300
              cohort: Patients whose graft failed in a year in which they had no transplant, while Medicare is their primary payer.
              slice: analysis = 'calendar_year' and cohort = 'graft_failure'
              requires: [payments, graft_failures]
