models:
  - name: excess_differences
    description: One row per adjusted model, therapy and age group, from its first year to its last.
    data_tests:
      - key: {arguments: {columns: [model, therapy, age_group]}}
    columns:
      - {name: model, description: "{{ doc('excess_model') }}"}
      - {name: therapy, description: "{{ doc('excess_therapy') }}"}
      - {name: age_group, description: "{{ doc('excess_age_group') }}"}
      - {name: age_position, description: "{{ doc('excess_age_position') }}"}
      - {name: first_year, description: "The first year in which the age group has time on the therapy."}
      - {name: last_year, description: "The last such year."}
      - {name: reference_year, description: "{{ doc('excess_reference_year') }}"}
      - {name: reference_deaths, description: "{{ doc('excess_reference_deaths') }}"}
      - {name: deaths, description: "The deaths behind the trend."}
      - {name: first_rate, description: "The fitted excess rate of the first year, per 1,000 person-years."}
      - {name: last_rate, description: "That of the last year."}
      - {name: expected_reference_deaths, description: "The deaths expected in the reference year."}
      - {name: first_person_years, description: "The `scaled_person_years` of the first year's fitted rate."}
      - {name: last_person_years, description: "Those of the last year's."}
      - {name: difference, description: "The first rate less the last, so a fall is positive."}
      - {name: std_error, description: "The delta-method error of the difference."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: excess_mortality
          cohort: Patients who {{ 'are followed' if var('study_start', none) else 'start treatment' }} in the study's years, while on dialysis or with a transplant. Those with no death rate of the general population are left out.
          unit: excess deaths per 1,000 person-years
          requires: [age, deaths, population_rates]
          labels: [model, therapy, age_group]
          notes: [first_year, last_year, reference_year]
          guards: [reference_deaths]
          estimates: [first_rate, last_rate, difference, lower, upper]
          order_by: [model, therapy, age_position]
          sums_over: [therapy, age_group, reference_year]
          layout: {chart: intervals, x: difference, rows: age_group, series: therapy, panel: model, pool: none}
          footnote: A fall is positive. A fitted rate is the crude excess rate of the reference year, carried to other years by the model's trend. It is hidden if that year had few deaths, since it would give their number back.
          wording: {first_rate: Rate in the first year, last_rate: Rate in the last year}
          items:
            - item: excess_mortality Rate differences
              title: Fall in fitted excess mortality from the first year to the last
              position: 21
