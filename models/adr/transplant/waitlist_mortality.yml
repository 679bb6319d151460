models:
  - name: waitlist_mortality
    description: One row per year and time since listing.
    data_tests:
      - key: {arguments: {columns: [year, years_listed]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: years_listed, description: "Years since the time on the list began, or `all`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: deaths, description: "Deaths while listed and on dialysis."}
      - {name: person_years, description: "Years both listed and on dialysis."}
      - {name: rate, description: "Deaths per 1,000 of those years."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: adr_chapter_6
          cohort: Patients on dialysis, while they are listed at any centre.
          unit: deaths per 1,000 dialysis patient-years
          requires: [waitlist, deaths]
          labels: [year, years_listed]
          counts: [deaths]
          estimates: [person_years, rate, lower, upper]
          order_by: [year, position]
          sums_over: [years_listed, year]
          layout: {chart: trend, x: year, y: rate, panel: years_listed, across: years_listed, show: rate}
          footnote: Confidence intervals are exact Poisson intervals.
          items:
            - item: Figure 6.3
              title: Mortality on the waiting list, by years since listing
              position: 300
