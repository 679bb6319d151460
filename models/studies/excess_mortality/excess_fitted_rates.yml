models:
  - name: excess_fitted_rates
    description: One row per adjusted model, therapy, age group and year.
    data_tests:
      - key: {arguments: {columns: [model, therapy, age_group, year]}}
    columns:
      - {name: model, description: "{{ doc('excess_model') }}"}
      - {name: therapy, description: "{{ doc('excess_therapy') }}"}
      - {name: age_group, description: "{{ doc('excess_age_group') }}"}
      - {name: age_position, description: "{{ doc('excess_age_position') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: reference_year, description: "{{ doc('excess_reference_year') }}"}
      - {name: deaths, description: "{{ doc('excess_deaths') }}"}
      - {name: reference_deaths, description: "{{ doc('excess_reference_deaths') }}"}
      - {name: crude_rate, description: "The year's own excess deaths per 1,000 person-years."}
      - {name: fitted_rate, description: "The fitted excess deaths per 1,000 person-years."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
      - {name: expected_reference_deaths, description: "The deaths expected in the reference year."}
      - {name: scaled_person_years, description: "The reference year's person-years, over the relative excess risk of this year. The fitted rate is the reference year's excess deaths over these."}
    config:
      meta:
        report:
          page: excess_mortality
          cohort: Patients who {{ 'are followed' if var('study_start', none) else 'start treatment' }} in the study's years, while on dialysis or with a transplant. Those with no death rate of the general population are left out.
          unit: excess deaths per 1,000 person-years
          requires: [age, deaths, population_rates]
          labels: [model, therapy, age_group, year]
          notes: [reference_year]
          guards: [reference_deaths]
          estimates: [fitted_rate, lower, upper]
          order_by: [model, therapy, age_position, year]
          sums_over: [therapy, age_group, reference_year]
          layout: {chart: trend, x: year, y: fitted_rate, series: age_group, panel: [model, therapy], across: age_group, pool: none}
          footnote: A fitted rate is the crude excess rate of the reference year, carried to other years by the model's trend. It is hidden if that year had few deaths, since it would give their number back.
          items:
            - item: excess_mortality Fitted rates
              title: Fitted excess mortality, by current age and year
              position: 20
