models:
  - name: prevalent_mortality
    description: One row per period-prevalent cohort, year and level of a characteristic.
    data_tests:
      - key: {arguments: {columns: [cohort, year, characteristic, level]}}
    columns:
      - {name: cohort, description: "{{ doc('prevalent_cohort') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: person_years, description: "{{ doc('prevalent_person_years') }}"}
      - {name: death_rate, description: "{{ doc('prevalent_death_rate') }}"}
      - {name: death_rate_lower, description: "{{ doc('prevalent_death_rate_lower') }}"}
      - {name: death_rate_upper, description: "{{ doc('prevalent_death_rate_upper') }}"}
      - {name: adjusted_rate, description: "{{ doc('prevalent_adjusted_rate') }}"}
      - {name: adjusted_std_error, description: "{{ doc('prevalent_adjusted_std_error') }}"}
      - {name: adjusted_rate_lower, description: "{{ doc('prevalent_adjusted_rate_lower') }}"}
      - {name: adjusted_rate_upper, description: "{{ doc('prevalent_adjusted_rate_upper') }}"}
      - {name: adjusted_for, description: "{{ doc('prevalent_adjusted_for') }}"}
      - {name: model_events, description: "{{ doc('prevalent_model_events') }}"}
    config:
      meta:
        report:
          page: adr_section_h
          cohort: Period-prevalent patients, followed to death, loss to follow-up, recovery or the end of the year.
          unit: deaths per 1,000 person-years
          requires: [deaths, dialysis]
          labels: [cohort, year, characteristic, level]
          notes: [adjusted_for]
          counts: [deaths]
          estimates: [person_years, death_rate, death_rate_lower, death_rate_upper, adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, adjusted_std_error]
          order_by: [cohort, position, level, year]
          sums_over: [level, year]
          footnote: A year's period-prevalent patients are those on treatment on 1 January and those who start during the year. Adjusted rates come from a mixed model of the year and those just before it, with confidence intervals from a bootstrap. Pooled years have no adjusted rate, but the downloads have those of single years. Except for all patients and all those on dialysis, subgroups are given for the last five years.
          guards: [model_events]
          rests_on: {deaths: [death_rate, death_rate_lower, death_rate_upper], model_events: [adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, adjusted_std_error]}
          layout: {show: [adjusted_rate, person_years, death_rate], omit: adjusted_for}
          wording: {cause: Primary cause, vintage: Years since first service, death_rate: Crude death rate}
          items:
            - item: Table H.1
              title: "Deaths: all patients"
              position: 100
              unit: deaths
              slice: cohort = 'esrd'
              requires: [deaths]
              layout: {across: year, show: deaths}
            - item: Table H.2
              title: "Death rates, unadjusted and adjusted: all patients"
              position: 200
              slice: cohort = 'esrd'
              requires: [deaths]
              cohort: Period-prevalent patients, followed to death, loss to follow-up, recovery or the end of the year. Adjusted rates are standardised to all period-prevalent patients of the reference year.
            - item: Table H.3
              title: "Deaths: dialysis"
              position: 300
              cohort: Period-prevalent dialysis patients, followed to death, transplant, loss to follow-up, recovery or the end of the year.
              unit: deaths
              slice: cohort = 'dialysis'
              layout: {across: year, show: deaths}
            - item: Table H.4
              title: "Death rates, unadjusted and adjusted: dialysis"
              position: 400
              cohort: Period-prevalent dialysis patients, followed to death, transplant, loss to follow-up, recovery or the end of the year. Adjusted rates are standardised to all period-prevalent patients of the reference year.
              slice: cohort = 'dialysis'
            - item: Table H.5
              title: "Death rates, unadjusted and adjusted: dialysis, not yet on the waiting list"
              position: 500
              cohort: Period-prevalent dialysis patients not yet listed when the year's follow-up begins, followed to death, transplant, loss to follow-up, recovery or the end of the year. Those who are listed later in the year stay in this table until it ends. Adjusted rates are standardised to all period-prevalent patients of the reference year.
              slice: cohort = 'never_listed'
              requires: [deaths, dialysis, waitlist]
            - item: Table H.6
              title: "Death rates, unadjusted and adjusted: dialysis, on the waiting list"
              position: 600
              cohort: Period-prevalent dialysis patients on the list when the year's follow-up begins, followed to death, transplant, loss to follow-up, recovery or the end of the year. Adjusted rates are standardised to all period-prevalent patients of the reference year.
              slice: cohort = 'listed'
              requires: [deaths, dialysis, waitlist]
            - item: Table H.7
              title: "Death rates, unadjusted and adjusted: dialysis after a transplant"
              position: 700
              cohort: Period-prevalent dialysis patients who have had a transplant, followed to death, transplant, loss to follow-up, recovery or the end of the year. Adjusted rates are standardised to all period-prevalent patients of the reference year.
              slice: cohort = 'after_graft'
              requires: [deaths, dialysis, transplants]
            - item: Table H.8
              title: "Death rates, unadjusted and adjusted: haemodialysis"
              position: 800
              cohort: Period-prevalent patients on haemodialysis when the year's follow-up begins, followed to death, transplant, loss to follow-up, recovery or the end of the year. Adjusted rates are standardised to all period-prevalent patients of the reference year.
              slice: cohort = 'hemodialysis'
            - item: Table H.9
              title: "Death rates, unadjusted and adjusted: CAPD or CCPD"
              position: 900
              cohort: Period-prevalent patients on CAPD or CCPD when the year's follow-up begins, followed to death, transplant, loss to follow-up, recovery or the end of the year. Adjusted rates are standardised to all period-prevalent patients of the reference year.
              slice: cohort = 'capd_ccpd'
            - item: Table H.10
              title: "Death rates, unadjusted and adjusted: transplant"
              position: 1000
              cohort: Period-prevalent patients with a graft when the year's follow-up begins, even if it then fails, followed to death, loss to follow-up, recovery or the end of the year. Adjusted rates are standardised to all period-prevalent patients of the reference year. {{ 'Dialysis patients who receive a graft during the year enter on the day of transplant, which departs from the USRDS methods.' if var('adr_transplant_day_rule', false) else 'A recipient enters on the 1 January after the transplant, so most deaths soon after the operation are counted neither under dialysis nor under transplant.' }}
              slice: cohort = 'transplant'
              requires: [deaths, transplants]
