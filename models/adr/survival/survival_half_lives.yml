models:
  - name: survival_half_lives
    description: One row per type of donor, outcome and year of transplant with a half-life.
    data_tests:
      - key: {arguments: {columns: [treatment, outcome, year]}}
    columns:
      - {name: treatment, description: "{{ doc('survival_treatment') }}"}
      - {name: outcome, description: "{{ doc('survival_outcome') }}"}
      - {name: year, description: "The year of the transplant."}
      - {name: survivors, description: "Those still at risk after one year."}
      - {name: events, description: "Their events."}
      - {name: half_life_years, description: "The further years by which half of them have had the outcome."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
      - {name: method, description: "`kaplan_meier`, or `extrapolated` if the curve does not fall to half."}
    config:
      meta:
        report:
          page: adr_section_f
          cohort: Grafts that lasted a year, in recipients of known sex, aged {{ var('adr_graft_oldest_age', 100) }} or less, who started treatment in {{ var('adr_graft_first_year', 1977) }} or later. Years count from the first anniversary of the transplant.
          unit: years
          requires: [deaths, transplants]
          labels: [treatment, outcome, year]
          notes: [method]
          guards: [survivors, events]
          estimates: [half_life_years, lower, upper]
          order_by: [outcome, treatment, year]
          sums_over: [treatment, outcome, year]
          footnote: A half-life beyond the end of follow-up is extrapolated at a constant hazard, and has no confidence interval.
          layout: {across: treatment, show: [method, half_life_years], pool: none, adjusted: none}
          items:
            - item: Table F.10
              title: Half-lives of grafts and recipients that lasted a year, by type of donor and year of transplant
              position: 1000
