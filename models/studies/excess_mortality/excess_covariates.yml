models:
  - name: excess_covariates
    description: One row per covariate, with how many of the cohort lack it.
    data_tests:
      - key: {arguments: {columns: [covariate]}}
    columns:
      - {name: position, description: "{{ doc('position') }}"}
      - {name: covariate, description: "{{ doc('covariate') }}"}
      - {name: patients, description: "The patients in the cohort."}
      - {name: missing_patients, description: "Those with no usable value."}
      - {name: unlisted_patients, description: "Those of them whose value a seed or zip_income does not list."}
      - {name: handling, description: "The models use a covariate that is `complete` or `imputed`, and leave out one that is `absent`, `too_often_missing` or `never_varies`."}
    config:
      meta:
        report:
          page: excess_mortality
          cohort: Patients who {{ 'are followed' if var('study_start', none) else 'start treatment' }} in the study's years. Those with no death rate of the general population are left out.
          unit: patients
          requires: [age, population_rates]
          labels: [covariate]
          notes: [handling]
          counts: [patients, missing_patients]
          order_by: [position]
          parts: {patients: [missing_patients]}
          items:
            - item: excess_mortality Missing values
              title: Missing and unlisted values of each covariate
              position: 2
