anchors:
  - &coefficients
    - {name: term, description: "The term, such as `sex[T.male]` for men against the reference."}
    - {name: estimate, description: "The log ratio. Null if it has no finite estimate."}
    - {name: std_error, description: From the observed information.}
    - {name: ratio, description: The exponential of the estimate.}
    - {name: lower, description: The lower 95% Wald limit of the ratio.}
    - {name: upper, description: The upper 95% Wald limit of the ratio.}
    - {name: p_value, description: The two-sided Wald test of a ratio of 1.}
    - {name: events, description: The deaths at which the term is not zero.}

models:
  - name: mortality_model
    description: >
      One row per term of a Cox model on follow_up. Empty if it cannot be fitted. quality.checks
      gives the formula, the reference levels and any warning.
    config:
      post_hook: "{{ eskd.stop_on_step_error() }}"
      meta:
        formula: "{{ var('mortality_formula', none) or '' }}"
        report:
          page: core
          cohort: Every patient in the registry, from first service to death, loss to follow-up or the end of the study.
          unit: hazard ratio
          requires: [deaths]
          labels: [term]
          guards: [events]
          estimates: [ratio, lower, upper, p_value]
          order_by: [term]
          layout: {chart: forest, x: ratio, rows: term}
          footnote: A ratio for an age or a calendar year is that of one year more.
          items:
            - item: core Mortality model
              title: Cox model of death
              position: 9
    data_tests:
      - key: {arguments: {columns: [term]}}
    columns: *coefficients

  - name: excess_mortality_model
    description: >
      One row per term of an excess-hazard model on rated_cells. Empty if it cannot be fitted.
      quality.checks gives the formula, the reference levels and any warning.
    config:
      post_hook: "{{ eskd.stop_on_step_error() }}"
      meta:
        formula: "{{ var('excess_mortality_formula', none) or '' }}"
        report:
          page: core
          cohort: Patients on dialysis or with a transplant, for whom there is a death rate of the general population.
          unit: excess hazard ratio
          requires: [deaths, population_rates]
          labels: [term]
          guards: [events]
          estimates: [ratio, lower, upper, p_value]
          order_by: [term]
          layout: {chart: forest, x: ratio, rows: term}
          items:
            - item: core Excess model
              title: Model of the excess hazard of death
              position: 10
              slice: term <> 'Intercept'
    data_tests:
      - key: {arguments: {columns: [term]}}
    columns: *coefficients
