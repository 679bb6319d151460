models:
  - name: cross_classified_mortality
    description: One row per cohort and combination of age, sex, race and cause, or margin of one of them.
    data_tests:
      - key: {arguments: {columns: [cohort, year, age_group, sex, race, cause]}}
    columns:
      - {name: cohort, description: "{{ doc('prevalent_cohort') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age_group, description: "{{ doc('prevalent_age_group') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('prevalent_race') }}"}
      - {name: cause, description: "{{ doc('report_main_cause') }}"}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: smoothed_rate, description: "The mixed model's deaths per 1,000 person-years."}
      - {name: smoothed_std_error, description: "{{ doc('prevalent_adjusted_std_error') }}"}
      - {name: smoothed_rate_lower, description: "{{ doc('prevalent_adjusted_rate_lower') }}"}
      - {name: smoothed_rate_upper, description: "{{ doc('prevalent_adjusted_rate_upper') }}"}
      - {name: person_years, description: "{{ doc('prevalent_person_years') }}"}
      - {name: model_events, description: "{{ doc('prevalent_model_events') }}"}
    config:
      meta:
        report:
          page: adr_section_h
          unit: deaths per 1,000 person-years
          requires: [deaths, dialysis]
          labels: [cohort, year, age_group, sex, race, cause]
          guards: [model_events]
          estimates: [smoothed_rate, smoothed_rate_lower, smoothed_rate_upper, smoothed_std_error]
          order_by: [cohort, age_group, sex, race, cause]
          sums_over: [age_group, sex, race, cause, year]
          footnote: A year's period-prevalent patients are those on treatment on 1 January and those who start during the year. Smoothed rates come from a mixed model of the year and those just before it, with confidence intervals from a bootstrap.
          layout: {across: cause, show: smoothed_rate, pool: none, adjusted: none, blocks: age_group}
          items:
            - item: Table H.2.1
              title: "Smoothed death rates of the reference year, by age, sex, race and primary cause: all patients"
              position: 201
              cohort: Period-prevalent patients, followed to death, loss to follow-up, recovery or the end of the year.
              slice: cohort = 'esrd'
              requires: [deaths]
            - item: Table H.4.1
              title: "Smoothed death rates of the reference year, by age, sex, race and primary cause: dialysis"
              position: 401
              cohort: Period-prevalent dialysis patients, followed to death, transplant, loss to follow-up, recovery or the end of the year.
              slice: cohort = 'dialysis'
            - item: Table H.8.1
              title: "Smoothed death rates of the reference year, by age, sex, race and primary cause: haemodialysis"
              position: 801
              cohort: Period-prevalent patients on haemodialysis when the year's follow-up begins, followed to death, transplant, loss to follow-up, recovery or the end of the year.
              slice: cohort = 'hemodialysis'
            - item: Table H.9.1
              title: "Smoothed death rates of the reference year, by age, sex, race and primary cause: CAPD or CCPD"
              position: 901
              cohort: Period-prevalent patients on CAPD or CCPD when the year's follow-up begins, followed to death, transplant, loss to follow-up, recovery or the end of the year.
              slice: cohort = 'capd_ccpd'
            - item: Table H.10.1
              title: "Smoothed death rates of the reference year, by age, sex, race and primary cause: transplant"
              position: 1001
              cohort: Period-prevalent patients with a graft when the year's follow-up begins, even if it then fails, followed to death, loss to follow-up, recovery or the end of the year. {{ 'Dialysis patients who receive a graft during the year enter on the day of transplant, which departs from the USRDS methods.' if var('adr_transplant_day_rule', false) else 'A recipient enters on the 1 January after the transplant, so most deaths soon after the operation are counted neither under dialysis nor under transplant.' }}
              slice: cohort = 'transplant'
              requires: [deaths, transplants]
