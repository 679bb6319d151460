models:
  - name: remaining_lifetimes
    description: One row per cohort, sex and age band that has a rate, as every older band must.
    data_tests:
      - key: {arguments: {columns: [cohort, sex, age_band]}}
    columns:
      - {name: cohort, description: "`dialysis`, `transplant` or `general_population`."}
      - {name: sex, description: "`female`, `male` or `all`."}
      - {name: age_band, description: "{{ doc('prevalent_age_band') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: deaths, description: "The report year's deaths in this band and those above. Null for the general population."}
      - {name: remaining_years, description: "Expected years of life before 100, from the band's first age."}
    config:
      meta:
        report:
          page: adr_chapter_5
          cohort: Period-prevalent patients of the report year, and the general population in the life table nearest to that year. {{ 'Dialysis patients who receive a graft during the year enter on the day of transplant, which departs from the USRDS methods.' if var('adr_transplant_day_rule', false) else 'A recipient enters on the 1 January after the transplant, so the lifetimes of recipients are those of people who have survived the operation.' }}
          unit: years
          requires: [deaths, age]
          labels: [cohort, sex, age_band]
          guards: [deaths]
          estimates: [remaining_years]
          order_by: [position, cohort, sex]
          sums_over: [age_band, sex]
          layout: {across: [cohort, sex], show: remaining_years, years: report, pool: none}
          footnote: These are the years to be lived before age 100, if the year's death rates were to last. A lifetime needs a death rate for every older age group. So none is available for a sex and treatment that had no patient in one of the oldest groups. For example, women with a transplant have none if none of them was aged 85 or more. Nor is a lifetime given from an age if very few patients of that age or older died.
          items:
            - item: Table 5.1
              title: Expected remaining lifetime from the first age of each group
              position: 100
