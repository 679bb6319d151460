models:
  - name: excess_ratios
    description: One row per model and relative excess risk. quality.checks gives any warning.
    data_tests:
      - key: {arguments: {columns: [model, covariate, therapy, level]}}
    columns:
      - {name: model, description: "{{ doc('excess_model') }}"}
      - {name: model_position, description: "The order in which to show the models."}
      - {name: therapy, description: "The therapy that a trend is for. `all` on every other row."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: covariate, description: "The term. `year` is the yearly trend, `transplant` a transplant against dialysis in the reference year, and `transplant_by_year` the ratio of their trends."}
      - {name: level, description: "The level of the covariate. For `year`, `transplant` and `transplant_by_year`, the age group."}
      - {name: is_reference, description: "{{ doc('is_reference') }}"}
      - {name: events, description: "The deaths recorded at this level, without those imputed to it. For `transplant` and `transplant_by_year`, the deaths with a transplant."}
      - {name: estimate, description: "{{ doc('log_ratio') }}"}
      - {name: std_error, description: "{{ doc('log_ratio_std_error') }}"}
      - {name: ratio, description: "{{ doc('ratio') }}"}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
      - {name: p_value, description: "{{ doc('p_value') }}"}
      - {name: overall_p_value, description: "{{ doc('overall_p_value') }}"}
      - {name: adjusted_for, description: "The covariates that the model holds, beside age group and time since first service."}
      - {name: imputations, description: "The fits that were pooled. 0 if nothing was imputed."}
      - {name: missing_information, description: "The fraction of the estimate's information that the missing values cost."}
    config:
      meta:
        report:
          page: excess_mortality
          cohort: Patients who {{ 'are followed' if var('study_start', none) else 'start treatment' }} in the study's years, while on dialysis or with a transplant. Those with no death rate of the general population are left out.
          unit: relative excess risk per calendar year
          requires: [age, deaths, population_rates]
          labels: [model, therapy, covariate, level]
          notes: [is_reference, adjusted_for]
          counts: [events]
          estimates: [ratio, lower, upper, p_value, overall_p_value]
          order_by: [model_position, position]
          sums_over: [level, therapy]
          layout: {chart: forest, x: ratio, rows: level, omit: adjusted_for}
          footnote: Ratios come from Poisson models of the excess deaths. Every model has current age, years since first service, and a trend in each age group. A yearly ratio of 0.97 means that excess mortality fell by 3% a year.
          items:
            - item: excess_mortality Unadjusted trends
              title: Yearly change in excess mortality in each age group, unadjusted
              position: 14
              slice: model = 'unadjusted' and covariate = 'year'
            - item: excess_mortality Adjusted trends
              title: Yearly change in excess mortality in each age group, adjusted
              position: 15
              slice: model = 'adjusted' and covariate = 'year'
            - item: excess_mortality Comorbidity trends
              title: Yearly change in excess mortality in each age group, adjusted with comorbidities in place of primary disease
              position: 16
              slice: model = 'comorbidity' and covariate = 'year'
              requires: [age, deaths, population_rates, comorbidities]
            - item: excess_mortality Modality trends
              title: Yearly change in excess mortality in each age group, on dialysis and with a transplant
              position: 17
              slice: model = 'modality' and covariate = 'year'
              requires: [age, deaths, population_rates, dialysis, transplants]
              layout: {series: therapy}
            - item: excess_mortality Complete-case trends
              title: Yearly change in excess mortality in each age group, adjusted without imputation
              position: 18
              cohort: Patients of the adjusted model who lack none of its covariates.
              slice: model = 'complete_case' and covariate = 'year'
            - item: excess_mortality Covariate ratios
              title: Relative excess risk of each covariate, in each model
              position: 19
              unit: relative excess risk
              slice: covariate <> 'year'
              layout: {rows: [covariate, level], panel: model, series: [], across: model, show: ratio}
