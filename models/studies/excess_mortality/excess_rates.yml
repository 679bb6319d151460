models:
  - name: excess_rates
    description: One row per age group, year and therapy, with observed, expected and excess mortality.
    data_tests:
      - key: {arguments: {columns: [age_group, year, therapy]}}
    columns:
      - {name: age_group, description: "{{ doc('excess_age_group') }}"}
      - {name: age_position, description: "{{ doc('excess_age_position') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: therapy, description: "{{ doc('excess_therapy') }}"}
      - {name: person_years, description: "{{ doc('excess_person_years') }}"}
      - {name: deaths, description: "{{ doc('excess_deaths') }}"}
      - {name: expected_deaths, description: "{{ doc('expected_deaths') }}"}
      - {name: left_out_person_years, description: "Time with no population rate, and under `all` time lost or recovered."}
      - {name: left_out_deaths, description: "The deaths in the time left out."}
      - {name: excess_deaths, description: "Deaths less expected deaths."}
      - {name: observed_rate, description: "{{ doc('excess_observed_rate') }}"}
      - {name: expected_rate, description: "Expected deaths per 1,000 person-years."}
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
          labels: [therapy, age_group, year]
          counts: [deaths]
          estimates: [person_years, expected_deaths, observed_rate, expected_rate, excess_rate, lower, upper]
          order_by: [therapy, age_position, year]
          sums_over: [therapy, age_group, year]
          layout: {chart: trend, x: year, y: excess_rate, panel: age_group, scales: free, unit: excess_per_1000, averaged: expected_rate, show: [deaths, observed_rate, expected_rate, excess_rate], blocks: age_group}
          footnote: Excess deaths are those observed, less those expected in the general population of the same age, sex and year. Confidence intervals come from the exact Poisson intervals of the deaths.
          items:
            - item: excess_mortality Table S6
              title: Observed, expected and excess mortality, by current age and year
              position: 8
              slice: therapy = 'all' and deaths is not null
            - item: excess_mortality Dialysis rates
              title: Observed, expected and excess mortality on dialysis, by current age and year
              position: 9
              cohort: Patients who {{ 'are followed' if var('study_start', none) else 'start treatment' }} in the study's years, while on dialysis. Those with no death rate of the general population are left out.
              slice: therapy = 'dialysis' and deaths is not null
              requires: [age, deaths, population_rates, dialysis]
            - item: excess_mortality Transplant rates
              title: Observed, expected and excess mortality with a transplant, by current age and year
              position: 10
              cohort: Patients who {{ 'are followed' if var('study_start', none) else 'start treatment' }} in the study's years, while they have a transplant. Those with no death rate of the general population are left out.
              slice: therapy = 'transplant' and deaths is not null
              requires: [age, deaths, population_rates, transplants]
            - item: excess_mortality Figure S1
              title: Person-years by current age, year and therapy
              position: 11
              unit: person-years
              slice: deaths is not null
              layout: {chart: heat_map, x: year, y: age_group, colour: person_years, unit: person_years, panel: therapy, across: year, show: person_years, pool: none, blocks: therapy}
              cohort: Patients who {{ 'are followed' if var('study_start', none) else 'start treatment' }} in the study's years, while on dialysis or with a transplant. Those with no death rate of the general population are left out. The downloads have the deaths too.
