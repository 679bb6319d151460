models:
  - name: provider_ratios
    description: One row per outcome, provider type and year, with totals, and its standardised ratio.
    data_tests:
      - key: {arguments: {columns: [outcome, provider_type, year]}}
    columns:
      - {name: outcome, description: "{{ doc('provider_outcome') }}"}
      - {name: provider_type, description: "{{ doc('provider_type') }}"}
      - {name: year, description: "The calendar year, or `all`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: observed, description: "{{ doc('provider_observed') }}"}
      - {name: expected, description: "{{ doc('provider_expected') }}"}
      - {name: person_years, description: "{{ doc('provider_person_years') }}"}
      - {name: ratio, description: "{{ doc('provider_ratio') }}"}
      - {name: lower, description: "{{ doc('provider_lower') }}"}
      - {name: upper, description: "{{ doc('provider_upper') }}"}
    config:
      meta:
        report:
          page: adr_chapter_8
          labels: [outcome, provider_type, year]
          counts: [observed]
          estimates: [person_years, expected, ratio, lower, upper]
          order_by: [outcome, position, provider_type, year]
          sums_over: [provider_type, year]
          layout: {chart: forest, x: ratio, rows: provider_type, series: year, across: year, show: ratio}
          footnote: A ratio of 1 is that of all providers in all the years together. Confidence intervals use Wilson and Hilferty's approximation. They take events as independent, so they are too narrow for admissions, which recur.
          items:
            - item: Table 8.1
              title: Standardised mortality ratios, by provider type and year
              position: 500
              cohort: Dialysis patients, while they are attributed to a facility. Deaths from street drugs and from accidents unrelated to treatment are not counted. Expected deaths are adjusted for the characteristics in Table 8.3.
              unit: observed over expected deaths
              slice: outcome = 'death'
              requires: [facility_ids, deaths]
            - item: Table 8.2
              title: Standardised hospitalisation ratios, by provider type and year
              position: 600
              cohort: Dialysis patients with Medicare as primary payer, while they are attributed to a facility and out of hospital. Expected admissions are adjusted for the characteristics in Table 8.4.
              unit: observed over expected admissions
              slice: outcome = 'admission'
              requires: [facility_ids, inpatient_claims]
