models:
  - name: facility_ratios
    description: One row per outcome and facility, with its standardised ratio over all the years together.
    data_tests:
      - key: {arguments: {columns: [outcome, facility_id]}}
    columns:
      - {name: outcome, description: "{{ doc('provider_outcome') }}"}
      - {name: facility_id, description: "{{ doc('facility_id') }}"}
      - {name: facility_name, description: "Its name in the last of its years."}
      - {name: provider_type, description: "Its type, or `changed` if that differs between its years."}
      - {name: years, description: "The years of the model."}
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
          unit: observed over expected deaths
          requires: [facility_ids, deaths]
          labels: [outcome, facility_id]
          notes: [facility_name, provider_type, years]
          counts: [observed]
          estimates: [person_years, expected, ratio, lower, upper]
          order_by: [outcome, facility_id]
          sums_over: [facility_id]
          layout: {show: [observed, expected, ratio]}
          footnote: A table's limits are Wilson and Hilferty's approximation, and a funnel's are Poisson quantiles. Both take events as independent, so for admissions, which recur, they are too narrow.
          items:
            - item: Figure 8.5
              title: Funnel plot of the facilities' mortality ratios
              position: 700
              cohort: The patients and years of Table 8.1. Table J.6 has the numbers.
              slice: outcome = 'death'
              layout: {chart: funnel, x: expected, y: ratio, rows: facility_id}
            - item: Figure 8.6
              title: Funnel plot of the facilities' hospitalisation ratios
              position: 800
              cohort: The patients and years of Table 8.2. Table J.7 has the numbers.
              unit: observed over expected admissions
              slice: outcome = 'admission'
              requires: [facility_ids, inpatient_claims]
              layout: {chart: funnel, x: expected, y: ratio, rows: facility_id}
            - item: Table J.6
              title: Standardised mortality ratios, by facility
              page: adr_section_j
              position: 600
              cohort: The patients and years of Table 8.1.
              slice: outcome = 'death'
            - item: Table J.7
              title: Standardised hospitalisation ratios, by facility
              page: adr_section_j
              position: 700
              cohort: The patients and years of Table 8.2.
              unit: observed over expected admissions
              slice: outcome = 'admission'
              requires: [facility_ids, inpatient_claims]
