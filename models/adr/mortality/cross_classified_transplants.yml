models:
  - name: cross_classified_transplants
    description: One row per combination of age, sex, race and cause, or margin of one of them.
    data_tests:
      - key: {arguments: {columns: [year, age_group, sex, race, cause]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age_group, description: "{{ doc('prevalent_age_group') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('prevalent_race') }}"}
      - {name: cause, description: "{{ doc('report_main_cause') }}"}
      - {name: transplants, description: "{{ doc('first_transplants') }}"}
      - {name: smoothed_rate, description: "The mixed model's first transplants per 100 person-years."}
      - {name: smoothed_std_error, description: "{{ doc('prevalent_adjusted_std_error') }}"}
      - {name: smoothed_rate_lower, description: "{{ doc('prevalent_adjusted_rate_lower') }}"}
      - {name: smoothed_rate_upper, description: "{{ doc('prevalent_adjusted_rate_upper') }}"}
      - {name: person_years, description: "{{ doc('prevalent_person_years') }}"}
      - {name: model_events, description: "{{ doc('prevalent_model_events') }}"}
    config:
      meta:
        report:
          page: adr_section_e
          cohort: Period-prevalent dialysis patients who have had no graft, followed to a transplant, death, loss to follow-up, recovery or the end of the year. Pre-emptive transplants are not counted.{{ ' US residents outside the states and territories are left out.' if var('country', 'US') == 'US' else '' }}
          unit: first transplants per 100 dialysis patient-years
          requires: [transplants, dialysis_starts]
          labels: [year, age_group, sex, race, cause]
          guards: [model_events]
          estimates: [smoothed_rate, smoothed_rate_lower, smoothed_rate_upper, smoothed_std_error]
          order_by: [age_group, sex, race, cause]
          sums_over: [age_group, sex, race, cause, year]
          footnote: A year's period-prevalent patients are those on treatment on 1 January and those who start during the year. Smoothed rates come from a mixed model of the year and those just before it, with confidence intervals from a bootstrap.
          layout: {across: cause, show: smoothed_rate, pool: none, adjusted: none, blocks: age_group}
          items:
            - item: Table E.10.1
              title: Smoothed rates of first transplants in the reference year, by age, sex, race and primary cause
              position: 1001
