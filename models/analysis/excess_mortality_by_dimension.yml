models:
  - name: excess_mortality_by_dimension
    description: >
      One row per level of each of the registry's own dimensions, and therapy: dialysis, transplant,
      or both as `all`.
    data_tests:
      - key: {arguments: {columns: [dimension, level, therapy]}}
    columns:
      - {name: dimension, description: "A name in the var `dimensions`."}
      - {name: level, description: "Its value as text, or `missing`."}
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
          requires: [deaths, dimensions, population_rates]
          labels: [dimension, level, therapy]
          counts: [deaths]
          estimates: [person_years, expected_deaths, excess_rate, excess_rate_lower, excess_rate_upper]
          order_by: [dimension, level, therapy]
          sums_over: [level, therapy]
          layout: {chart: intervals, x: excess_rate, rows: level, panel: dimension, scales: free, adjusted: none}
          footnote: Excess deaths are those observed, less those expected in the general population of the same age, sex and year. Confidence intervals come from the exact Poisson intervals of the deaths.
          items:
            - item: core Excess by dimension
              title: Excess mortality by the registry's own groups
              position: 8
              slice: therapy = 'all' and excess_rate is not null
