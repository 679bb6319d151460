models:
  - name: facility_terms
    description: One row per outcome and term of its two-stage model, with those that the data cannot support.
    data_tests:
      - key: {arguments: {columns: [outcome, stage, covariate, level]}}
    columns:
      - {name: outcome, description: "{{ doc('provider_outcome') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: stage, description: "{{ doc('provider_stage') }}"}
      - {name: covariate, description: "{{ doc('covariate') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: is_reference, description: "{{ doc('is_reference') }}"}
      - {name: left_out, description: "{{ doc('provider_left_out') }}"}
      - {name: events, description: "{{ doc('level_events') }}"}
      - {name: estimate, description: "{{ doc('log_ratio') }}"}
      - {name: std_error, description: "{{ doc('log_ratio_std_error') }}"}
      - {name: ratio, description: "The hazard or rate ratio. For `baseline_rate`, admissions per person-year at age 60 and the reference levels."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: adr_chapter_8
          labels: [outcome, stage, covariate, level]
          notes: [is_reference, left_out]
          guards: [events]
          estimates: [estimate, std_error, ratio, lower, upper]
          order_by: [outcome, position]
          sums_over: [level]
          layout: {show: [ratio, left_out], adjusted: mutually, years: none, pool: none}
          footnote: The model of stage 1 is stratified by facility. That of stage 2 holds the coefficients of stage 1 fixed. A level that is left out has the risk of the reference level.
          items:
            - item: Table 8.3
              title: What expected deaths are adjusted for
              position: 900
              cohort: The patients and years of Table 8.1.
              unit: hazard ratio
              slice: outcome = 'death'
              requires: [facility_ids, deaths]
            - item: Table 8.4
              title: What expected admissions are adjusted for
              position: 1000
              cohort: The patients and years of Table 8.2.
              unit: rate ratio, or for the baseline rate, admissions per person-year at age {{ var('adr_provider_old_age', 60) }} and the reference levels
              slice: outcome = 'admission'
              requires: [facility_ids, inpatient_claims]
