models:
  - name: excess_lexis
    description: One row per calendar year and year since first service.
    data_tests:
      - key: {arguments: {columns: [year, follow_up_year]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: follow_up_year, description: "{{ doc('follow_up_year') }}"}
      - {name: person_years, description: "{{ doc('excess_person_years') }}"}
      - {name: deaths, description: "{{ doc('excess_deaths') }}"}
      - {name: observed_rate, description: "{{ doc('excess_observed_rate') }}"}
    config:
      meta:
        report:
          page: excess_mortality
          cohort: Patients of known age who {{ 'are followed' if var('study_start', none) else 'start treatment' }} in the study's years, while on dialysis or with a transplant.
          unit: person-years
          requires: [age]
          labels: [year, follow_up_year]
          counts: [deaths]
          estimates: [person_years, observed_rate]
          order_by: [year, follow_up_year]
          sums_over: [year, follow_up_year]
          layout: {chart: lexis, x: year, y: follow_up_year, colour: person_years, unit: person_years, across: follow_up_year, show: person_years}
          footnote: The downloads have the deaths and death rates too.
          items:
            - item: excess_mortality Figure S3
              title: Lexis diagram of person-years, by calendar year and years since first service
              position: 13
