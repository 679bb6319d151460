models:
  - name: excess_follow_up_rates
    description: One row per calendar year and band of years since first service, at all ages together.
    data_tests:
      - key: {arguments: {columns: [year, follow_up_band]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: follow_up_band, description: "Completed years since first service: `0`, `1-4`, `5+` or `all`."}
      - {name: person_years, description: "{{ doc('excess_person_years') }}"}
      - {name: deaths, description: "{{ doc('excess_deaths') }}"}
      - {name: expected_deaths, description: "{{ doc('expected_deaths') }}"}
      - {name: observed_rate, description: "{{ doc('excess_observed_rate') }}"}
      - {name: excess_rate, description: "{{ doc('excess_rate') }}"}
      - {name: lower, description: "{{ doc('excess_rate_lower') }}"}
      - {name: upper, description: "{{ doc('excess_rate_upper') }}"}
    config:
      meta:
        report:
          page: excess_mortality
          cohort: Patients who {{ 'are followed' if var('study_start', none) else 'start treatment' }} in the study's years, while on dialysis or with a transplant. Those with no death rate of the general population are left out.
          unit: deaths per 1,000 person-years
          requires: [age, deaths, population_rates]
          labels: [follow_up_band, year]
          counts: [deaths]
          estimates: [person_years, expected_deaths, observed_rate, excess_rate, lower, upper]
          order_by: [follow_up_band, year]
          sums_over: [follow_up_band, year]
          layout: {chart: trend, x: year, y: excess_rate, series: follow_up_band, unit: excess_per_1000, across: follow_up_band, show: [observed_rate, excess_rate], adjusted: none}
          footnote: Excess deaths are those observed, less those expected in the general population of the same age, sex and year. Confidence intervals come from the exact Poisson intervals of the deaths.
          items:
            - item: excess_mortality All ages
              title: Excess mortality at all ages together, by completed years since first service
              position: 22
              slice: deaths is not null
