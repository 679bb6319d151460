models:
  - name: objective_incidence
    description: One row per objective on kidney failure due to diabetes, year and level.
    data_tests:
      - key: {arguments: {columns: [objective, year, characteristic, level]}}
    columns:
      - {name: objective, description: "{{ doc('objective') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "New patients whose primary cause is diabetes."}
      - {name: population, description: "The general population. For CKD-9.2, times the share with diabetes."}
      - {name: adjusted_for, description: "{{ doc('esrd_adjusted_for') }}"}
      - {name: survey_years, description: "For CKD-9.2, the years of diabetes_prevalence that are averaged: 3 or 1."}
      - {name: rate, description: "New patients per million a year. Adjusted for CKD-9.1, and crude for CKD-9.2."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: adr_chapter_2
          labels: [objective, characteristic, level, year]
          notes: [adjusted_for, survey_years]
          counts: [patients]
          estimates: [rate, lower, upper]
          order_by: [objective, position, level, year]
          sums_over: [level, year]
          layout: {chart: trend, x: year, y: rate, series: level, panel: characteristic, across: year, show: rate, omit: [adjusted_for, survey_years]}
          items:
            - item: CKD-9.1
              title: Adjusted incidence of kidney failure due to diabetes
              uses_report_standard: true
              position: 600
              cohort: >-
                New patients with diabetes as the primary cause who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Adjusted rates are directly standardised to the general population of the reference year
                {{- ', or if adjusted for age, to the standard that the title names' if var('report_standard', none) else '' }}.
                Their confidence intervals are log-normal.
              unit: new patients per million people a year
              slice: objective = 'CKD-9.1' and rate is not null
              requires: [population, primary_cause]
              layout: {averaged: rate}
            - item: CKD-9.2
              title: Incidence of kidney failure due to diabetes, among people with diabetes
              position: 700
              cohort: >-
                New patients with diabetes as the primary cause who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                The prevalence of diabetes is the mean of three years where all three are known.
                Confidence intervals are exact Poisson intervals, which take the number of people with diabetes as known.
              unit: new patients per million people with diabetes a year
              slice: objective = 'CKD-9.2'
              requires: [population, primary_cause, diabetes_prevalence]
