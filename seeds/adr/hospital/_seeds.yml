seeds:
  - name: hospital_analyses
    description: >
      One row per set of adjusted rates of admissions or hospital days. Rows of an analysis with the
      same covariates and reference share one fit. Lists have spaces between their members.
    config:
      column_types: {position: integer, measure: string, last_years: integer, is_yearly: boolean, reference_cohort: string}
    data_tests:
      - key: {arguments: {columns: [position]}}
    columns:
      - {name: position, description: "{{ doc('position') }}"}
      - {name: analysis, description: "The analysis of `hospital_cells` whose cohorts are each fitted alone."}
      - {name: measure, description: "The one measure that it is for. Null for all."}
      - {name: last_years, description: "How many of the latest years it is for. Null for all."}
      - {name: is_yearly, description: "Whether a model takes in the years before, with `adr_hospital_weights`. A pooled period is fitted alone."}
      - {name: covariates, description: "The model's terms. One that is not recorded is left out."}
      - {name: characteristics, description: "What the rates are broken down by, one at a time. `all` is the total."}
      - {name: reference_cohort, description: "The cohort whose `reference_days` are the standard. Null for each cohort's own."}

  - name: hospital_measures
    description: One row per analysis of hospital stays and cohort that it follows.
    config:
      column_types: {pooled_years: integer, periods: integer}
    data_tests:
      - key: {arguments: {columns: [analysis, cohort]}}
    columns:
      - {name: analysis, description: "The analysis, as in `hospital_cells`."}
      - {name: cohort, description: "The cohort, as in `hospital_follow_up`."}
      - {name: pooled_years, description: "How many years one period holds."}
      - {name: periods, description: "How many of the latest periods are given. Null for all."}
      - {name: measures, description: "What is counted, with spaces between: `hospital_days`, or measures of `hospital_causes`."}
