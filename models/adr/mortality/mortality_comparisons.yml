models:
  - name: mortality_comparisons
    description: One row per analysis, cohort, year and level.
    data_tests:
      - key: {arguments: {columns: [analysis, cohort, year, characteristic, level]}}
    columns:
      - {name: analysis, description: "{{ doc('prevalent_analysis') }}"}
      - {name: cohort, description: "{{ doc('prevalent_cohort') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: person_years, description: The time at risk.}
      - {name: model_events, description: "{{ doc('prevalent_model_events') }}"}
      - {name: death_rate, description: "{{ doc('prevalent_death_rate') }} Only for Table 5.3."}
      - {name: adjusted_rate, description: "{{ doc('prevalent_adjusted_rate') }}"}
      - {name: adjusted_std_error, description: "{{ doc('prevalent_adjusted_std_error') }}"}
      - {name: adjusted_rate_lower, description: "{{ doc('prevalent_adjusted_rate_lower') }}"}
      - {name: adjusted_rate_upper, description: "{{ doc('prevalent_adjusted_rate_upper') }}"}
      - {name: adjusted_for, description: "{{ doc('prevalent_adjusted_for') }}"}
      - {name: diseases_from, description: "{{ doc('prevalent_diseases_from') }}"}
      - {name: position, description: "{{ doc('position') }}"}
    config:
      meta:
        report:
          page: adr_chapter_5
          cohort: Patients, and any controls without kidney failure, aged 65 or more on 1 January and followed through the year. Rates are standardised to the patients of the report year.{{ ' Where enrolment is known, the controls are those with Medicare.' if var('country', 'US') == 'US' else '' }}
          unit: deaths per 1,000 person-years
          requires: [deaths, age]
          labels: [analysis, cohort, year, characteristic, level]
          notes: [adjusted_for, diseases_from]
          guards: [deaths, model_events]
          estimates: [death_rate, adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, adjusted_std_error]
          order_by: [analysis, position, cohort, characteristic, level, year]
          sums_over: [analysis, level, year]
          footnote: Adjusted rates come from a mixed model of the year and those just before it, with confidence intervals from a bootstrap.
          rests_on: {deaths: [death_rate], model_events: [adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, adjusted_std_error]}
          layout: {omit: adjusted_for}
          items:
            - item: Figure 5.2
              title: Adjusted mortality by age, beside that of people without kidney failure
              position: 200
              cohort: Period-prevalent patients of the report year, and controls without kidney failure on its 1 January. Rates are standardised to the controls of the reference year.{{ ' Where enrolment is known, the controls are those with Medicare.' if var('country', 'US') == 'US' else '' }} {{ 'Dialysis patients who receive a graft during the year enter on the day of transplant, which departs from the USRDS methods.' if var('adr_transplant_day_rule', false) else 'A recipient enters on the 1 January after the transplant, so most deaths soon after the operation are counted neither under dialysis nor under transplant.' }}
              slice: analysis = 'by_age' and adjusted_rate is not null
              requires: [deaths, age, controls, control_deaths]
              layout: {chart: intervals, x: adjusted_rate, rows: level, series: cohort, across: cohort, show: adjusted_rate}
            - item: Table 5.3
              title: Adjusted mortality from age 65, by treatment and year, beside that of any controls
              position: 300
              cohort: Patients, and any controls without kidney failure, aged 65 or more on 1 January and followed through the year. Rates are standardised to the patients of the reference year.{{ ' Where enrolment is known, the controls are those with Medicare.' if var('country', 'US') == 'US' else '' }} The downloads have the crude rates too.
              slice: analysis = 'older_trend'
              layout: {chart: trend, x: year, y: adjusted_rate, series: cohort, across: cohort, show: adjusted_rate}
            - item: Figure 5.4
              title: Adjusted mortality on dialysis, by years since first service
              position: 400
              cohort: Period-prevalent dialysis patients of known age and sex, followed to death, transplant, loss to follow-up, recovery or the end of the year. Rates are standardised to such patients in the reference year.{{ ' In the US only White, Black, Asian and Native American patients are included.' if var('country', 'US') == 'US' else '' }}
              slice: analysis = 'by_vintage' and adjusted_rate is not null
              requires: [deaths, dialysis]
              layout: {chart: trend, x: year, y: adjusted_rate, series: level, across: level, show: adjusted_rate}
            - item: Figure 5.5
              title: Adjusted mortality from age 65, by age
              position: 500
              slice: analysis = 'older_groups' and characteristic = 'age_band' and cohort in ('esrd', 'dialysis', 'transplant', 'general') and adjusted_rate is not null
              layout: {chart: intervals, x: adjusted_rate, rows: level, series: cohort, across: cohort, show: adjusted_rate}
            - item: Figure 5.6
              title: Adjusted mortality from age 65, by sex and race
              position: 600
              slice: analysis = 'older_groups' and characteristic <> 'age_band' and cohort in ('esrd', 'dialysis', 'transplant', 'general') and adjusted_rate is not null
              layout: {chart: intervals, x: adjusted_rate, rows: level, series: cohort, panel: characteristic, across: cohort, show: adjusted_rate}
