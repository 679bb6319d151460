models:
  - name: hospital_trends
    description: One row per cohort, measure, kind of diagnosis and year that has an adjusted rate per person-year.
    data_tests:
      - key: {arguments: {columns: [cohort, measure, diagnoses, year]}}
    columns:
      - {name: cohort, description: "{{ doc('hospital_cohort') }}"}
      - {name: measure, description: "{{ doc('hospital_measure') }}"}
      - {name: diagnoses, description: "{{ doc('hospital_diagnoses') }}"}
      - {name: year, description: "{{ doc('hospital_year') }}"}
      - {name: patients, description: "{{ doc('hospital_patients') }}"}
      - {name: admissions, description: "{{ doc('hospital_admissions') }}"}
      - {name: base_year, description: "The first year with an adjusted rate."}
      - {name: percent_change, description: "The change in the adjusted rate since then."}
      - {name: base_admissions, description: "The admissions of that year."}
      - {name: person_years, description: "{{ doc('hospital_person_years') }}"}
      - {name: rate, description: "{{ doc('hospital_rate') }}"}
      - {name: std_error, description: "{{ doc('hospital_std_error') }}"}
      - {name: rate_lower, description: "{{ doc('hospital_lower') }}"}
      - {name: rate_upper, description: "{{ doc('hospital_upper') }}"}
      - {name: adjusted_rate, description: "{{ doc('hospital_adjusted_rate') }}"}
      - {name: adjusted_std_error, description: "{{ doc('hospital_std_error') }}"}
      - {name: adjusted_rate_lower, description: "{{ doc('hospital_lower') }}"}
      - {name: adjusted_rate_upper, description: "{{ doc('hospital_upper') }}"}
      - {name: adjusted_for, description: "{{ doc('prevalent_adjusted_for') }}"}
    config:
      meta:
        report:
          page: adr_chapter_4
          cohort: Patients treated at any time in the year, with Medicare as their primary payer, followed from day 91 of treatment. Rates are standardised to all such patients of the year before the reference year, or of the nearest year with claims.
          unit: admissions per person-year
          requires: [inpatient_claims, claim_codes]
          labels: [cohort, measure, diagnoses, year]
          notes: [base_year, adjusted_for]
          guards: [admissions, base_admissions, person_years]
          estimates: [adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, percent_change]
          order_by: [cohort, measure, diagnoses, year]
          sums_over: [year]
          rests_on: {admissions: [adjusted_rate, adjusted_rate_lower, adjusted_rate_upper]}
          layout: {chart: trend, x: year, y: adjusted_rate, show: adjusted_rate, averaged: adjusted_rate, omit: [adjusted_for, base_year]}
          footnote: Adjusted rates come from a Poisson model of each year and those just before it. Confidence intervals allow for repeated admissions of one patient. CAPD and CCPD are continuous ambulatory and cycling peritoneal dialysis.
          items:
            - item: Figure 4.1
              title: Change in adjusted admission rates since the first year shown, for all admissions and by cause
              position: 100
              unit: "% change"
              slice: diagnoses = 'principal_diagnosis' and measure in ('admissions', 'cardiovascular', 'infection', 'vascular_access', 'dialysis_access')
              requires: [inpatient_claims]
              layout: {chart: trend, x: year, y: percent_change, series: measure, panel: cohort, across: measure, show: percent_change, adjusted: percent_change, pool: none}
            - item: Figure 4.2 admissions
              title: Adjusted admission rates, by modality
              position: 200
              slice: measure = 'admissions'
              requires: [inpatient_claims]
              layout: {series: cohort, across: cohort, omit: [adjusted_for, base_year, diagnoses]}
            - item: Figure 4.2 days
              title: Adjusted days in hospital, by modality
              position: 201
              unit: days per person-year
              slice: measure = 'hospital_days'
              requires: [inpatient_claims]
              layout: {series: cohort, across: cohort, omit: [adjusted_for, base_year, diagnoses]}
            - item: Figure 4.4 (infection)
              title: Adjusted rates of admission with infection, as the principal or any diagnosis
              position: 1000
              slice: measure = 'infection'
              layout: {series: diagnoses, panel: cohort, across: diagnoses}
            - item: Figure 4.5 (infection)
              title: Adjusted rates of admission with bacteraemia or sepsis, as the principal or any diagnosis
              position: 1100
              slice: measure = 'sepsis'
              layout: {series: diagnoses, panel: cohort, across: diagnoses}
            - item: Figure 4.6 (infection)
              title: Adjusted rates of admission with vascular access infection on haemodialysis, and with peritonitis on CAPD or CCPD
              position: 1200
              slice: measure in ('access_infection', 'peritonitis')
              layout: {series: diagnoses, panel: measure, across: diagnoses}
            - item: Figure 4.7 (infection)
              title: Adjusted rates of admission with pneumonia, as the principal or any diagnosis
              position: 1300
              slice: measure = 'pneumonia'
              layout: {series: diagnoses, panel: cohort, across: diagnoses}
