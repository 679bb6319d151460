models:
  - name: first_transplant_rates
    description: One row per year and level, with the rate of first transplants among dialysis patients.
    data_tests:
      - key: {arguments: {columns: [year, characteristic, level]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: transplants, description: "{{ doc('first_transplants') }}"}
      - {name: person_years, description: "{{ doc('prevalent_person_years') }}"}
      - {name: rate, description: "First transplants per 100 person-years."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
      - {name: adjusted_rate, description: "The mixed model's first transplants per 100 person-years in the reference population. Null if it cannot predict them all."}
      - {name: adjusted_std_error, description: "{{ doc('prevalent_adjusted_std_error') }}"}
      - {name: adjusted_rate_lower, description: "{{ doc('prevalent_adjusted_rate_lower') }}"}
      - {name: adjusted_rate_upper, description: "{{ doc('prevalent_adjusted_rate_upper') }}"}
      - {name: adjusted_for, description: "{{ doc('prevalent_adjusted_for') }}"}
      - {name: model_events, description: "{{ doc('prevalent_model_events') }}"}
    config:
      meta:
        report:
          page: adr_section_e
          cohort: Period-prevalent dialysis patients who have had no graft, followed to a transplant, death, loss to follow-up, recovery or the end of the year. Pre-emptive transplants are not counted.{{ ' US residents outside the states and territories are left out.' if var('country', 'US') == 'US' else '' }} Adjusted rates are standardised to such patients in the reference year.
          unit: first transplants per 100 dialysis patient-years
          requires: [transplants, dialysis_starts]
          labels: [year, characteristic, level]
          notes: [adjusted_for]
          counts: [transplants]
          estimates: [person_years, rate, lower, upper, adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, adjusted_std_error]
          order_by: [position, level, year]
          sums_over: [level, year]
          footnote: A year's period-prevalent patients are those on treatment on 1 January and those who start during the year. Adjusted rates come from a mixed model of the year and those just before it, with confidence intervals from a bootstrap. Pooled years have no adjusted rate, but the downloads have those of single years. Subgroups are given for the last ten years.
          layout: {show: [adjusted_rate, transplants, rate], omit: adjusted_for}
          guards: [model_events]
          rests_on: {transplants: [rate, lower, upper], model_events: [adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, adjusted_std_error]}
          items:
            - item: Table E.10
              title: Rates of first transplants, unadjusted and adjusted
              position: 1000
