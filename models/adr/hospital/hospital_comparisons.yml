models:
  - name: hospital_comparisons
    description: One row per analysis, cohort, measure, kind of diagnosis, period and level, with admissions per 1,000 person-years.
    data_tests:
      - key: {arguments: {columns: [analysis, cohort, measure, diagnoses, period, characteristic, level]}}
    columns:
      - {name: analysis, description: "{{ doc('hospital_analysis') }}"}
      - {name: cohort, description: "{{ doc('hospital_cohort') }}"}
      - {name: measure, description: "{{ doc('hospital_measure') }}"}
      - {name: diagnoses, description: "{{ doc('hospital_diagnoses') }}"}
      - {name: year, description: "The year, in the analyses that pool none."}
      - {name: period, description: "{{ doc('hospital_period') }}"}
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
      - {name: adjusted_rate, description: "{{ doc('hospital_adjusted_rate') }}"}
      - {name: adjusted_std_error, description: "{{ doc('hospital_std_error') }}"}
      - {name: adjusted_rate_lower, description: "{{ doc('hospital_lower') }}"}
      - {name: adjusted_rate_upper, description: "{{ doc('hospital_upper') }}"}
      - {name: adjusted_for, description: "{{ doc('prevalent_adjusted_for') }}"}
    config:
      meta:
        report:
          page: adr_chapter_4
          cohort: New patients aged 0 to 19 with Medicare as their primary payer on day 91 of treatment, followed for a year from then. Rates are standardised to the new patients of the last two years shown.
          unit: admissions per 1,000 person-years
          requires: [inpatient_claims, dialysis]
          labels: [analysis, cohort, measure, diagnoses, period, characteristic, level]
          notes: [year, adjusted_for]
          guards: [patients, admissions]
          estimates: [rate, rate_lower, rate_upper, adjusted_rate, adjusted_rate_lower, adjusted_rate_upper]
          order_by: [analysis, cohort, position, level, period, measure, diagnoses]
          sums_over: [level, period]
          footnote: Days in hospital are not time at risk of admission. Confidence intervals allow for repeated admissions of one patient.
          layout: {omit: [cohort, diagnoses, adjusted_for]}
          items:
            - item: Table 4.1 unadjusted
              title: Unadjusted admission rates of adults on haemodialysis, for all admissions and by principal diagnosis
              position: 300
              cohort: Patients aged 20 or more who have been on haemodialysis for 60 days or more, with Medicare as their primary payer, followed from day 91 of treatment. Only the last period is divided by characteristic.
              slice: analysis = 'adults'
              layout: {across: measure, show: rate, adjusted: none}
            - item: Table 4.1 adjusted
              title: Adjusted admission rates of adults on haemodialysis, for all admissions and by principal diagnosis
              position: 301
              cohort: Patients aged 20 or more who have been on haemodialysis for 60 days or more, with Medicare as their primary payer, followed from day 91 of treatment. Only the last period is divided by characteristic. Rates are standardised to such patients of the year before the reference year, or of the nearest year with claims.
              slice: analysis = 'adults'
              layout: {across: measure, show: adjusted_rate}
            - item: Figure 4.8 (infection)
              title: Unadjusted rates of admission with infection, on home and centre haemodialysis
              position: 1400
              cohort: Patients on haemodialysis for 60 days or more, with Medicare as their primary payer, followed from day 91 of treatment. The place of dialysis is that of their first day of follow-up in the year.
              slice: analysis = 'setting'
              requires: [inpatient_claims, claim_codes, dialysis]
              layout: {chart: trend, x: period, y: rate, series: diagnoses, panel: cohort, across: diagnoses, show: rate, pool: periods, omit: [year, measure]}
            - item: Figure 6.11
              title: Unadjusted admission rates after a transplant
              page: adr_chapter_6
              position: 1100
              cohort: Patients who have a graft when their follow-up in the year begins, with Medicare as their primary payer, followed from day 91 of treatment until three years after the transplant.
              slice: analysis = 'trends'
              requires: [inpatient_claims, transplants]
              layout: {chart: trend, x: year, y: rate, show: rate, adjusted: none, omit: [cohort, measure, diagnoses]}
            - item: Figure 7.4
              title: Adjusted admission rates of children in their first year, by age and modality
              page: adr_chapter_7
              position: 400
              slice: analysis = 'children' and measure = 'admissions'
              requires: [inpatient_claims, age]
              layout: {chart: intervals, x: adjusted_rate, rows: level, series: period, across: period, show: [rate, adjusted_rate]}
            - item: Figure 7.5
              title: Adjusted cardiovascular admission rates of children in their first year, by age and modality
              page: adr_chapter_7
              position: 500
              slice: analysis = 'children' and measure = 'cardiovascular'
              requires: [inpatient_claims, claim_codes, age]
              layout: {chart: intervals, x: adjusted_rate, rows: level, series: period, across: period, show: [rate, adjusted_rate]}
            - item: Figure 7.6
              title: Adjusted rates of admission for infection in children, in their first year, by age and modality
              page: adr_chapter_7
              position: 600
              slice: analysis = 'children' and measure = 'infection'
              requires: [inpatient_claims, claim_codes, age]
              layout: {chart: intervals, x: adjusted_rate, rows: level, series: period, across: period, show: [rate, adjusted_rate]}
