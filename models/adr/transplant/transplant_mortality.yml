models:
  - name: transplant_mortality
    description: One row per cause of death.
    data_tests:
      - key: {arguments: {columns: [cause_group]}}
    columns:
      - {name: cause_group, description: "The group of the main cause, or `all`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: deaths, description: "Deaths of those transplanted in the last three years."}
      - {name: person_years, description: "Their years of follow-up."}
      - {name: rate, description: "Deaths per 1,000 of those years."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: adr_chapter_6
          cohort: Patients who had a transplant in these years, followed to death, loss to follow-up or the end of the report year, even if the graft fails.
          unit: deaths per 1,000 patient-years
          requires: [transplants, death_causes]
          labels: [cause_group]
          counts: [deaths]
          estimates: [person_years, rate, lower, upper]
          order_by: [position]
          sums_over: [cause_group]
          layout: {chart: intervals, x: rate, rows: cause_group, years: last_3}
          footnote: Confidence intervals are exact Poisson intervals.
          items:
            - item: Figure 6.12
              title: Death rates after a transplant, by cause of death
              position: 1200
