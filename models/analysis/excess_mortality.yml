models:
  - name: excess_mortality
    description: >
      One row per age group, calendar year and therapy: dialysis, transplant, or both as `all`.
    data_tests:
      - key: {arguments: {columns: [age_group, year, therapy]}}
    columns:
      - name: age_group
        description: >
          Current age, in the groups of the var `age_groups`, or `unknown`.
      - {name: year, description: "{{ doc('year') }}"}
      - {name: therapy, description: "`dialysis`, `transplant`, or `all` for both."}
      - name: person_years
        description: >
          Person-years that have a population rate. Null if none do.
      - {name: deaths, description: "Deaths in those person-years."}
      - {name: expected_deaths, description: "{{ doc('expected_deaths') }}"}
      - name: unrated_person_years
        description: >
          Person-years left out for want of a population rate.
      - {name: unrated_deaths, description: "Deaths left out with them."}
      - {name: excess_rate, description: "{{ doc('excess_rate') }}"}
      - {name: observed_rate, description: "Deaths per 1,000 person-years."}
      - {name: excess_rate_lower, description: "{{ doc('excess_rate_lower') }}"}
      - {name: observed_rate_lower, description: "The observed rate's lower exact 95% limit."}
      - {name: excess_rate_upper, description: "{{ doc('excess_rate_upper') }}"}
      - {name: observed_rate_upper, description: "The observed rate's upper exact 95% limit."}
      - {name: expected_rate, description: "Expected deaths per 1,000 person-years."}
    config:
      meta:
        report:
          page: core
          cohort: Patients on dialysis or with a transplant, for whom there is a death rate of the general population.
          unit: excess deaths per 1,000 person-years
          requires: [deaths, population_rates]
          labels: [therapy, age_group, year]
          counts: [deaths]
          estimates: [person_years, expected_deaths, excess_rate, excess_rate_lower, excess_rate_upper]
          order_by: [therapy, age_group, year]
          sums_over: [therapy, age_group, year]
          layout: {chart: trend, x: year, y: excess_rate, series: therapy, panel: age_group, across: age_group, show: [deaths, excess_rate], scales: free}
          footnote: Excess deaths are those observed, less those expected in the general population of the same age, sex and year. Confidence intervals come from the exact Poisson intervals of the deaths.
          items:
            - item: core Excess map
              title: Excess mortality by current age and calendar year
              position: 7
              slice: therapy = 'all' and excess_rate is not null
              layout: {chart: heat_map, x: year, y: age_group, colour: excess_rate, panel: [], series: []}
            - item: core Excess trends
              title: Excess mortality on dialysis and with a transplant, by current age
              position: 8
              slice: therapy <> 'all' and excess_rate is not null
