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
          cohort: Patients and controls (those with Medicare, where enrollment is given) aged 65 or more on 1 January, followed through the year; adjusted to the report year's patients.
          unit: deaths per 1,000 person-years
          requires: [deaths, age]
          labels: [analysis, cohort, year, characteristic, level]
          notes: [adjusted_for, diseases_from]
          guards: [deaths]
          estimates: [death_rate, adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, adjusted_std_error]
          order_by: [analysis, position, cohort, characteristic, level, year]
          sums_over: [analysis, level, year]
          footnote: Adjusted rates come from a mixed model of the year and those just before it. Their errors are from a bootstrap.
          items:
            - item: Figure 5.2
              title: Adjusted mortality by age, beside that of people without kidney failure
              position: 200
              cohort: >-
                Period-prevalent patients of the report year, and controls (those with Medicare, where enrollment is given) on its 1 January; adjusted to the reference year's controls.
                {{ 'Dialysis patients who receive a graft during the year enter on the day of transplant, which departs from the USRDS methods.' if var('adr_transplant_day_rule', false) else 'A recipient enters only on the 1 January after the transplant, so a death between the two days, which includes most deaths soon after the operation, is counted neither under dialysis nor under transplant. The var adr_transplant_day_rule enters recipients on the day of transplant.' }}
              slice: analysis = 'by_age' and adjusted_rate is not null
              requires: [deaths, age, controls, control_deaths]
              layout: {chart: intervals, x: adjusted_rate, rows: level, series: cohort, across: cohort, show: adjusted_rate}
            - item: Table 5.3
              title: Mortality from age 65, beside that of people with other diseases
              position: 300
              cohort: Patients and controls (those with Medicare, where enrollment is given) aged 65 or more on 1 January, followed through the year; adjusted to the reference year's patients.
              slice: analysis = 'older_trend'
              layout: {across: cohort, show: [death_rate, adjusted_rate]}
            - item: Figure 5.4
              title: Adjusted mortality on dialysis, by years since first service
              position: 400
              cohort: Period-prevalent dialysis patients of known age and sex, and in the US of the four main races, followed to death, transplant, loss, recovery or the end of the year; adjusted to those of the reference year.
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
