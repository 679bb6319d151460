models:
  - name: excess_characteristics
    description: One row per age group, period and level of a characteristic, weighted by person-time.
    data_tests:
      - key: {arguments: {columns: [age_group, year_group, characteristic, level]}}
    columns:
      - {name: age_group, description: "{{ doc('excess_age_group') }}"}
      - {name: age_position, description: "{{ doc('excess_age_position') }}"}
      - {name: year_group, description: "{{ doc('year_group') }}"}
      - {name: year_position, description: "{{ doc('excess_year_position') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: patients, description: "The patients with any of the time. One may count in several periods, age groups and therapies."}
      - {name: deaths, description: "{{ doc('excess_deaths') }}"}
      - {name: person_years, description: "{{ doc('excess_person_years') }}"}
      - {name: time_percent, description: "The level's share of the time in the age group and period."}
      - {name: lower_quartile, description: "The weighted lower quartile, in completed years."}
      - {name: median, description: "The weighted median, in completed years."}
      - {name: upper_quartile, description: "The weighted upper quartile, in completed years."}
    config:
      meta:
        report:
          page: excess_mortality
          cohort: Patients of known age who {{ 'are followed' if var('study_start', none) else 'start treatment' }} in the study's years, while on dialysis or with a transplant.
          unit: percentage of person-years, or for ages and durations the median and quartiles in completed years
          requires: [age]
          labels: [age_group, year_group, characteristic, level]
          counts: [patients]
          estimates: [time_percent, median, lower_quartile, upper_quartile]
          order_by: [age_position, position, year_position]
          sums_over: [level]
          layout: {across: year_group, show: [time_percent, median], join: true}
          footnote: All figures are weighted by person-time. Age is the current age, unless it is that at first service.
          items:
            - item: excess_mortality Table S1
              title: "{% set ages = var('age_groups', [0, 15, 25, 45, 65])[0:2] %}Composition of the person-time by period, {{ 'at ages ' ~ ages[0] ~ ' to ' ~ (ages[1] - 1) if ages[1:] else 'from age ' ~ ages[0] if ages else 'in a further age group' }}"
              position: 3
              slice: age_position = 1
            - item: excess_mortality Table S2
              title: "{% set ages = var('age_groups', [0, 15, 25, 45, 65])[1:3] %}Composition of the person-time by period, {{ 'at ages ' ~ ages[0] ~ ' to ' ~ (ages[1] - 1) if ages[1:] else 'from age ' ~ ages[0] if ages else 'in a further age group' }}"
              position: 4
              slice: age_position = 2
            - item: excess_mortality Table S3
              title: "{% set ages = var('age_groups', [0, 15, 25, 45, 65])[2:4] %}Composition of the person-time by period, {{ 'at ages ' ~ ages[0] ~ ' to ' ~ (ages[1] - 1) if ages[1:] else 'from age ' ~ ages[0] if ages else 'in a further age group' }}"
              position: 5
              slice: age_position = 3
            - item: excess_mortality Table S4
              title: "{% set ages = var('age_groups', [0, 15, 25, 45, 65])[3:5] %}Composition of the person-time by period, {{ 'at ages ' ~ ages[0] ~ ' to ' ~ (ages[1] - 1) if ages[1:] else 'from age ' ~ ages[0] if ages else 'in a further age group' }}"
              position: 6
              slice: age_position = 4
            - item: excess_mortality Table S5
              title: "{% set ages = var('age_groups', [0, 15, 25, 45, 65])[4:5] %}Composition of the person-time by period, {{ 'from age ' ~ ages[0] if ages else 'in a further age group' }}"
              position: 7
              slice: age_position >= 5
