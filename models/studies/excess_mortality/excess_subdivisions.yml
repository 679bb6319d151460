models:
  - name: excess_subdivisions
    description: One row per age group, year, five-year age band, sex and race.
    data_tests:
      - key: {arguments: {columns: [age_group, year, age_band, sex, race_group]}}
    columns:
      - {name: age_group, description: "{{ doc('excess_age_group') }}"}
      - {name: age_position, description: "{{ doc('excess_age_position') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age_band, description: "{{ doc('age_band') }}"}
      - {name: race_group, description: "{{ doc('excess_race_group') }}"}
      - {name: person_years, description: "{{ doc('excess_person_years') }}"}
      - {name: deaths, description: "{{ doc('excess_deaths') }}"}
      - {name: expected_deaths, description: "{{ doc('expected_deaths') }}"}
    config:
      meta:
        report:
          page: excess_mortality
          cohort: Patients who {{ 'are followed' if var('study_start', none) else 'start treatment' }} in the study's years, while on dialysis or with a transplant. Those with no death rate of the general population are left out.
          unit: person-years
          requires: [age, deaths, population_rates]
          labels: [year, age_group, age_band, sex, race_group]
          counts: [deaths]
          estimates: [person_years, expected_deaths]
          order_by: [year, age_position, age_band, sex, race_group]
          sums_over: [year, age_group, age_band, sex, race_group]
          layout: {chart: heat_map, x: year, y: age_band, colour: person_years, unit: person_years, panel: [sex, race_group], across: [sex, race_group], show: person_years, blocks: year, omit: age_group}
          footnote: Each age band is labelled with its first age. The downloads have the deaths too.
          items:
            - item: excess_mortality Figure S2
              title: Person-years by five-year age band and year, for each sex and race
              position: 12
