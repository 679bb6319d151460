models:
  - name: hospital_rates
    description: One row per cohort, measure, year and level of a characteristic, with admissions or hospital days per person-year.
    data_tests:
      - key: {arguments: {columns: [cohort, measure, year, characteristic, level]}}
    columns:
      - {name: cohort, description: "{{ doc('hospital_cohort') }}"}
      - {name: measure, description: "{{ doc('hospital_measure') }}"}
      - {name: year, description: "{{ doc('hospital_year') }}"}
      - {name: years_back, description: "Years before the last in the table."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "{{ doc('hospital_patients') }}"}
      - {name: admissions, description: "{{ doc('hospital_admissions') }}"}
      - {name: hospital_days, description: "Days in hospital, where they are the measure."}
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
          page: adr_section_g
          cohort: >-
            Patients treated at any time in the year, with Medicare as their primary payer, followed from day 91 of treatment.
            Adjusted rates are standardised to all patients of the year before the reference year, or of the nearest year with claims.
            {{- ' In the US, only patients of the four main races are included.' if var('country', 'US') | upper == 'US' else '' }}
          unit: admissions per person-year
          requires: [inpatient_claims, dialysis]
          labels: [cohort, measure, year, characteristic, level]
          notes: [adjusted_for]
          counts: [patients, admissions]
          estimates: [person_years, hospital_days, rate, rate_lower, rate_upper, std_error, adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, adjusted_std_error]
          order_by: [cohort, measure, position, level, year]
          sums_over: [level, year]
          rests_on: {admissions: [hospital_days, rate, rate_lower, rate_upper, std_error, adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, adjusted_std_error]}
          footnote: Adjusted rates come from a Poisson model of each year and those just before it. Days in hospital are not time at risk of admission. Confidence intervals allow for repeated admissions of one patient. The downloads give standard errors.
          layout: {across: year, show: [rate, adjusted_rate], pool: none, omit: adjusted_for}
          items:
            - item: Table G.1
              title: "Admission rates: all patients"
              position: 100
              slice: cohort = 'esrd' and measure = 'admissions' and characteristic not in ('age_band', 'ethnicity')
              requires: [inpatient_claims]
            - item: Table G.1.1
              title: "Admission rates by narrower age group and ethnicity: all patients"
              position: 101
              slice: cohort = 'esrd' and measure = 'admissions' and years_back < 5 and characteristic in ('all', 'age_band', 'ethnicity')
              requires: [inpatient_claims]
            - item: Table G.1.2
              title: "Admissions, person-years at risk and patients: all patients"
              position: 102
              unit: admissions, person-years and patients
              slice: cohort = 'esrd' and measure = 'admissions'
              requires: [inpatient_claims]
              layout: {show: [patients, person_years, admissions]}
            - item: Table G.2
              title: "Admission rates: dialysis"
              position: 200
              cohort: &dialysis >-
                Patients on dialysis at any time in the year, with Medicare as their primary payer, followed from day 91 of treatment until three days before a transplant.
                Adjusted rates are standardised to all patients of the year before the reference year, or of the nearest year with claims.
                {{- ' In the US, only patients of the four main races are included.' if var('country', 'US') | upper == 'US' else '' }}
              slice: cohort = 'dialysis' and measure = 'admissions' and characteristic not in ('age_band', 'ethnicity')
            - item: Table G.2.1
              title: "Admission rates by narrower age group and ethnicity: dialysis"
              position: 201
              cohort: *dialysis
              slice: cohort = 'dialysis' and measure = 'admissions' and years_back < 5 and characteristic in ('all', 'age_band', 'ethnicity')
            - item: Table G.2.2
              title: "Admissions, person-years at risk and patients: dialysis"
              position: 202
              cohort: *dialysis
              unit: admissions, person-years and patients
              slice: cohort = 'dialysis' and measure = 'admissions'
              layout: {show: [patients, person_years, admissions]}
            - item: Table G.3
              title: "Admission rates: haemodialysis"
              position: 300
              cohort: &hemodialysis >-
                Patients on haemodialysis for 60 days or more, with Medicare as their primary payer, followed from day 91 of treatment until three days before a transplant.
                Adjusted rates are standardised to all patients of the year before the reference year, or of the nearest year with claims.
                {{- ' In the US, only patients of the four main races are included.' if var('country', 'US') | upper == 'US' else '' }}
              slice: cohort = 'hemodialysis' and measure = 'admissions' and characteristic not in ('age_band', 'ethnicity')
            - item: Table G.3.1
              title: "Admission rates by narrower age group and ethnicity: haemodialysis"
              position: 301
              cohort: *hemodialysis
              slice: cohort = 'hemodialysis' and measure = 'admissions' and years_back < 5 and characteristic in ('all', 'age_band', 'ethnicity')
            - item: Table G.3.2
              title: "Admissions, person-years at risk and patients: haemodialysis"
              position: 302
              cohort: *hemodialysis
              unit: admissions, person-years and patients
              slice: cohort = 'hemodialysis' and measure = 'admissions'
              layout: {show: [patients, person_years, admissions]}
            - item: Table G.4
              title: "Admission rates: CAPD or CCPD"
              position: 400
              cohort: &peritoneal >-
                Patients on continuous ambulatory or cycling peritoneal dialysis (CAPD or CCPD) for 60 days or more, with Medicare as their primary payer, followed from day 91 of treatment until three days before a transplant.
                Adjusted rates are standardised to all patients of the year before the reference year, or of the nearest year with claims.
                {{- ' In the US, only patients of the four main races are included.' if var('country', 'US') | upper == 'US' else '' }}
              slice: cohort = 'capd_ccpd' and measure = 'admissions' and characteristic not in ('age_band', 'ethnicity')
            - item: Table G.4.1
              title: "Admission rates by narrower age group and ethnicity: CAPD or CCPD"
              position: 401
              cohort: *peritoneal
              slice: cohort = 'capd_ccpd' and measure = 'admissions' and years_back < 5 and characteristic in ('all', 'age_band', 'ethnicity')
            - item: Table G.4.2
              title: "Admissions, person-years at risk and patients: CAPD or CCPD"
              position: 402
              cohort: *peritoneal
              unit: admissions, person-years and patients
              slice: cohort = 'capd_ccpd' and measure = 'admissions'
              layout: {show: [patients, person_years, admissions]}
            - item: Table G.5
              title: "Admission rates: transplant"
              position: 500
              cohort: &transplant >-
                Patients with a graft, with Medicare as their primary payer, followed from day 91 of treatment until three years after the transplant.
                Adjusted rates are standardised to all patients of the year before the reference year, or of the nearest year with claims.
                {{- ' In the US, only patients of the four main races are included.' if var('country', 'US') | upper == 'US' else '' }}
              slice: cohort = 'transplant' and measure = 'admissions' and characteristic not in ('age_band', 'ethnicity')
              requires: [inpatient_claims, transplants]
            - item: Table G.5.1
              title: "Admission rates by narrower age group and ethnicity: transplant"
              position: 501
              cohort: *transplant
              slice: cohort = 'transplant' and measure = 'admissions' and years_back < 5 and characteristic in ('all', 'age_band', 'ethnicity')
              requires: [inpatient_claims, transplants]
            - item: Table G.5.2
              title: "Admissions, person-years at risk and patients: transplant"
              position: 502
              cohort: *transplant
              unit: admissions, person-years and patients
              slice: cohort = 'transplant' and measure = 'admissions'
              requires: [inpatient_claims, transplants]
              layout: {show: [patients, person_years, admissions]}
            - item: Table G.6
              title: "Days in hospital: all patients"
              position: 600
              unit: days per person-year
              slice: cohort = 'esrd' and measure = 'hospital_days'
              requires: [inpatient_claims]
            - item: Table G.7
              title: "Days in hospital: dialysis"
              position: 700
              cohort: *dialysis
              unit: days per person-year
              slice: cohort = 'dialysis' and measure = 'hospital_days'
            - item: Table G.8
              title: "Days in hospital: haemodialysis"
              position: 800
              cohort: *hemodialysis
              unit: days per person-year
              slice: cohort = 'hemodialysis' and measure = 'hospital_days'
            - item: Table G.9
              title: "Days in hospital: CAPD or CCPD"
              position: 900
              cohort: *peritoneal
              unit: days per person-year
              slice: cohort = 'capd_ccpd' and measure = 'hospital_days'
            - item: Table G.10
              title: "Days in hospital: transplant"
              position: 1000
              cohort: *transplant
              unit: days per person-year
              slice: cohort = 'transplant' and measure = 'hospital_days'
              requires: [inpatient_claims, transplants]
