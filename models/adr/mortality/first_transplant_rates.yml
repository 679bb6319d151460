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
    config:
      meta:
        report:
          page: adr_section_e
          cohort: Period-prevalent dialysis patients who have had no graft, and if in the US live in a state or territory, followed to a transplant, death, loss, recovery or the end of the year. Pre-emptive transplants are not counted.
          unit: first transplants per 100 dialysis patient-years
          requires: [transplants, dialysis_starts]
          labels: [year, characteristic, level]
          notes: [adjusted_for]
          counts: [transplants]
          estimates: [person_years, rate, lower, upper, adjusted_rate, adjusted_rate_lower, adjusted_rate_upper, adjusted_std_error]
          order_by: [position, level, year]
          sums_over: [level, year]
          footnote: Adjusted rates come from a mixed model of the year and those just before it. Their standard errors are from a bootstrap. The reference population is this cohort in the reference year. Subgroups are given for the last ten years.
          layout: {averaged: adjusted_rate}
          items:
            - item: Table E.10
              title: Rates of first transplants, unadjusted and adjusted
              position: 1000
