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
          cohort: Period-prevalent patients with Medicare as first payer, from day 91; adjusted to all of them in the year before the reference year.
          unit: admissions per person-year
          requires: [inpatient_claims, claim_codes]
          labels: [cohort, measure, diagnoses, year]
          notes: [base_year, adjusted_for]
          guards: [admissions, base_admissions, person_years]
          estimates: [adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, percent_change]
          order_by: [cohort, measure, diagnoses, year]
          sums_over: [year]
          rests_on: {admissions: [adjusted_rate, adjusted_rate_lower, adjusted_rate_upper]}
          layout: {chart: trend, x: year, y: adjusted_rate, show: adjusted_rate}
          footnote: Adjusted rates come from a Poisson model of the year and those just before it. Errors allow for the clustering of stays in patients.
          items:
            - item: Figure 4.1
              title: Change in adjusted admission rates since the first year, by cause
              position: 100
              unit: percent change
              slice: diagnoses = 'principal_diagnosis' and measure in ('admissions', 'cardiovascular', 'infection', 'vascular_access', 'dialysis_access')
              requires: [inpatient_claims]
              layout: {chart: trend, x: year, y: percent_change, series: measure, panel: cohort, across: measure, show: percent_change}
            - item: Figure 4.2 admissions
              title: Adjusted admission rates
              position: 200
              slice: measure = 'admissions'
              requires: [inpatient_claims]
              layout: {series: cohort, across: cohort}
            - item: Figure 4.2 days
              title: Adjusted days in hospital
              position: 201
              unit: days per person-year
              slice: measure = 'hospital_days'
              requires: [inpatient_claims]
              layout: {series: cohort, across: cohort}
            - item: Figure 4.4 (infection)
              title: Adjusted rates of admission for and with infection
              position: 1000
              slice: measure = 'infection'
              layout: {series: diagnoses, panel: cohort, across: diagnoses}
            - item: Figure 4.5 (infection)
              title: Adjusted rates of admission for and with bacteraemia or sepsis
              position: 1100
              slice: measure = 'sepsis'
              layout: {series: diagnoses, panel: cohort, across: diagnoses}
            - item: Figure 4.6 (infection)
              title: Adjusted rates of admission for and with vascular access infection on haemodialysis, and peritonitis on CAPD or CCPD
              position: 1200
              slice: measure in ('access_infection', 'peritonitis')
              layout: {series: diagnoses, panel: measure, across: diagnoses}
            - item: Figure 4.7 (infection)
              title: Adjusted rates of admission for and with pneumonia
              position: 1300
              slice: measure = 'pneumonia'
              layout: {series: diagnoses, panel: cohort, across: diagnoses}
