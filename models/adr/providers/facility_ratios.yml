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
      - {name: flag, description: "Its place in the plain funnel: `within_limits`, `above_95`, `above_998`, `below_95` or `below_998`."}
      - {name: widened_flag, description: "The same, by the control limits that allow for overdispersion. Null with fewer than three facilities."}
      - {name: dispersion, description: "The variance of the outcome's ratios, as a multiple of that which chance gives."}
      - {name: between_variance, description: "The variance of the outcome's true ratios between facilities."}
      - {name: within_dispersion, description: "The factor by which the Poisson variance is too small, as when events recur in the same patients. At least 1."}
    config:
      meta:
        report:
          page: adr_chapter_8
          unit: observed over expected deaths
          requires: [facility_ids, deaths]
          labels: [outcome, facility_id]
          notes: [facility_name, provider_type, years]
          counts: [observed]
          estimates: [person_years, expected, ratio, lower, upper, between_variance, within_dispersion]
          left_out: [flag, widened_flag, dispersion]
          order_by: [outcome, facility_id]
          sums_over: [facility_id]
          layout: {show: [observed, expected, ratio]}
          footnote: A ratio of 1 is that of all facilities together. Confidence intervals use Wilson and Hilferty's approximation. Like a funnel's plain control limits, they allow only for chance among independent events. Its widened limits also allow for recurrent events, and for differences in patients that are not recorded.
          items:
            - item: Figure 8.5
              title: Funnel plot of the facilities' mortality ratios
              position: 700
              cohort: &deaths Dialysis patients, while they are attributed to a facility. Deaths from street drugs and from accidents unrelated to treatment are not counted. Expected deaths are adjusted for the characteristics in Table 8.3.
              slice: outcome = 'death'
              layout: {chart: funnel, x: expected, y: ratio, rows: facility_id}
            - item: Figure 8.6
              title: Funnel plot of the facilities' hospitalisation ratios
              position: 800
              cohort: &admissions Dialysis patients with Medicare as primary payer, while they are attributed to a facility and out of hospital. Expected admissions are adjusted for the characteristics in Table 8.4.
              unit: observed over expected admissions
              slice: outcome = 'admission'
              requires: [facility_ids, inpatient_claims]
              layout: {chart: funnel, x: expected, y: ratio, rows: facility_id}
            - item: Table J.6
              title: Standardised mortality ratios, by facility
              page: adr_section_j
              position: 600
              cohort: *deaths
              slice: outcome = 'death'
            - item: Table J.7
              title: Standardised hospitalisation ratios, by facility
              page: adr_section_j
              position: 700
              cohort: *admissions
              unit: observed over expected admissions
              slice: outcome = 'admission'
              requires: [facility_ids, inpatient_claims]
