anchors:
  - &population {name: population, description: "`patients` or `controls`."}
  - &patient_id {name: patient_id, description: "{{ doc('patient_id') }}"}
  - &entry_year {name: entry_year, description: "The year of first service, or of a control's entry."}
  - &year_group {name: year_group, description: "{{ doc('year_group') }}"}
  - &year_group_or_all {name: year_group, description: "The group of years of entry, or `all`."}
  - &age {name: age, description: Completed years at entry.}
  - &sex {name: sex, description: "{{ doc('sex') }}"}
  - &diabetes {name: diabetes, description: "Diabetes at entry: `yes` or `no`."}
  - &vascular {name: vascular, description: "Vascular disease at entry: `yes` or `no`."}
  - &non_vascular {name: non_vascular, description: "Serious non-vascular disease at entry: `yes` or `no`."}
  - &exit_day {name: exit_day, description: "Days at risk, up to the length of follow-up."}
  - &died {name: died, description: "1 for a death on the exit day, else 0."}
  - &is_mature {name: is_mature, description: Whether entry was early enough to count in the risks.}
  - &excluded_by {name: excluded_by, description: "{{ doc('excluded_by') }}"}
  - &position {name: position, description: "{{ doc('position') }}"}
  - &analysis {name: analysis, description: "`all` for everyone, or `matched` for the pairs."}
  - &measure
    name: measure
    description: "`risk`, the share who die within follow-up, or `rate`, deaths over time at risk."
  - &method
    name: method
    description: >
      `crude` or `standardized`; or `standardized_as_controls`, for patients adjusted only for the
      fewer covariates that the controls have.
  - &adjusted_for {name: adjusted_for, description: "The covariates, or `nothing`."}
  - &people {name: patients, description: "How many people, whether patients or controls."}
  - &deaths {name: deaths, description: Their deaths within follow-up.}
  - &first_year {name: first_year, description: The earliest year in which any of them entered.}
  - &last_year {name: last_year, description: The latest year in which any of them entered.}
  - &cut_short {name: cut_short, description: How many of them were censored before the end of follow-up.}
  - &units {name: units, description: "Their exposure, in full lengths of follow-up."}
  - &mortality {name: estimate, description: "Deaths per 100 units: for a risk, a percentage."}
  - &mortality_error {name: std_error, description: "Its robust standard error, by the delta method."}
  - &lower {name: lower, description: "{{ doc('lower') }}"}
  - &upper {name: upper, description: "{{ doc('upper') }}"}
  - &person_key
    - key: {arguments: {columns: [population, patient_id]}}
  - &person_columns
    - *population
    - *patient_id
    - *entry_year
    - *year_group
    - *age
    - *sex
    - *diabetes
    - *vascular
    - *non_vascular
    - *exit_day
    - *died
    - *is_mature
    - *excluded_by

models:
  - name: marginal_entrants
    description: One row per patient and per control, before any rule on missing covariates.
    data_tests: *person_key
    columns: *person_columns

  - name: marginal_covariates
    description: One row per population and covariate.
    data_tests:
      - key: {arguments: {columns: [population, covariate]}}
    columns:
      - *population
      - {name: covariate, description: "{{ doc('covariate') }}"}
      - *position
      - *people
      - {name: recorded, description: "How many have a known age or sex, or have the comorbidity."}
      - {name: is_used, description: Whether the population is adjusted for it.}
      - {name: reason, description: Why not. Null if it is used.}
    config:
      meta:
        report:
          page: marginal_standardization
          cohort: Patients and controls who enter in the study's year groups
          unit: people
          labels: [population, covariate]
          notes: [is_used, reason]
          counts: [patients]
          order_by: [population, position]
          layout: {show: [is_used, reason]}
          items:
            - item: marginal_standardization Covariates
              title: What each population is adjusted for
              position: 3

  - name: marginal_cohort
    description: One row per patient and per control. A covariate that is not used is null.
    data_tests: *person_key
    columns: *person_columns

  - name: marginal_conditions
    description: One row per population and condition held at entry.
    data_tests:
      - key: {arguments: {columns: [population, condition]}}
    columns:
      - *population
      - {name: condition, description: "Its name, in lower case with underscores."}
      - {name: comorbidity_group, description: "Its group in marginal_condition_groups, or `unknown`."}
      - *people
    config:
      meta:
        report:
          page: marginal_standardization
          cohort: Patients and controls who enter in the study's year groups
          unit: people
          requires: [comorbidities]
          labels: [population, condition]
          notes: [comorbidity_group]
          counts: [patients]
          order_by: [population, condition]
          sums_over: [condition]
          layout: {across: population}
          items:
            - item: marginal_standardization Conditions
              title: Recorded conditions and their comorbidity groups
              position: 4

  - name: marginal_standard_population
    description: One row per patient in the standard population.
    data_tests:
      - key: {arguments: {columns: [patient_id]}}
    columns: [*patient_id, *year_group, *age, *sex, *diabetes, *vascular, *non_vascular]

  - name: marginal_matches
    description: One row per patient or control in a matched pair.
    data_tests: *person_key
    columns:
      - *population
      - *patient_id
      - *entry_year
      - *year_group
      - *is_mature
      - *age
      - *sex
      - *diabetes
      - *vascular
      - *non_vascular
      - {name: pair, description: The number of the pair within its stratum.}
      - *exit_day
      - *died

  - name: marginal_matching
    description: One row per year group, and one for all.
    data_tests:
      - key: {arguments: {columns: [year_group]}}
    columns:
      - *year_group_or_all
      - {name: patients, description: The patients to match.}
      - {name: controls, description: The controls to choose from.}
      - {name: pairs, description: The patients with a control.}
      - {name: unmatched, description: The patients without one.}
    config:
      meta:
        report:
          page: marginal_standardization
          cohort: Patients who start treatment in the study's year groups
          unit: patients
          requires: [controls]
          labels: [year_group]
          counts: [patients, controls, pairs, unmatched]
          order_by: [year_group]
          sums_over: [year_group]
          parts: {patients: [pairs, unmatched], controls: [pairs]}
          items:
            - item: marginal_standardization Matching
              title: Patients with and without a matched control
              position: 16

  - name: marginal_characteristics
    description: One row per population, year group and level of a characteristic.
    data_tests:
      - key: {arguments: {columns: [population, year_group, characteristic, level]}}
    columns:
      - {name: population, description: "`patients`, `controls` or `standard`."}
      - *year_group_or_all
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - *position
      - *people
      - {name: percentage, description: Their share of the population in the year group.}
      - {name: mean_age, description: Their mean completed years at entry.}
      - {name: sd_age, description: Its standard deviation.}
    config:
      meta:
        report:
          page: marginal_standardization
          unit: people, and their percentage
          labels: [population, year_group, characteristic, level]
          counts: [patients]
          estimates: [percentage, mean_age, sd_age]
          order_by: [population, position, year_group]
          sums_over: [level, year_group]
          layout: {across: year_group, show: [patients, percentage], join: true}
          footnote: In a table of controls, “Patients” is the number of controls. The downloads have the mean age and its standard deviation too.
          items:
            - item: marginal_standardization Patient characteristics
              title: Patients at first service, by year group
              position: 5
              cohort: Patients who start treatment in the study's year groups
              slice: population = 'patients'
            - item: marginal_standardization Control characteristics
              title: Controls at entry, by year group
              position: 6
              cohort: Controls who enter in the study's year groups, free of kidney failure
              slice: population = 'controls'
              requires: [controls]
            - item: marginal_standardization Table S6
              title: Characteristics of the standard population
              position: 8
              cohort: A random sample of the patients, with equal numbers from each decade as far as the registry allows
              slice: population = 'standard' and year_group = 'all'

  - name: marginal_cells
    description: One row per analysis, measure, population, year group and pattern of covariates.
    data_tests:
      - key:
          arguments:
            columns: [analysis, measure, population, year_group, age, sex, diabetes, vascular, non_vascular]
            nullable: [age, sex, diabetes, vascular, non_vascular]
    columns:
      - *analysis
      - *measure
      - *population
      - *year_group
      - *age
      - *sex
      - *diabetes
      - *vascular
      - *non_vascular
      - *first_year
      - *last_year
      - *people
      - *deaths
      - *cut_short
      - *units
      - {name: death_units, description: The units of those who died.}
      - {name: squared_units, description: The sum of the square of each person's units.}

  - name: marginal_ratios
    description: One row per Poisson model and level of a covariate. Errors are robust.
    config:
      meta:
        central_age: "{{ var('marginal_standardization_central_age', 60) }}"
        report:
          page: marginal_standardization
          unit: risk ratio
          requires: [deaths]
          labels: [analysis, measure, population, covariate, level]
          notes: [is_reference]
          counts: [events]
          estimates: [ratio, lower, upper, p_value, overall_p_value]
          order_by: [analysis, measure, population, position]
          sums_over: [level]
          layout: {chart: forest, x: ratio, rows: [covariate, level], adjusted: mutually}
          wording: {vascular: Vascular disease}
          items:
            - item: marginal_standardization Patient model
              title: Poisson model of death among patients
              position: 9
              cohort: Patients who start treatment in the study's year groups, early enough to be followed in full
              slice: analysis = 'all' and measure = 'risk' and population = 'patients'
            - item: marginal_standardization Control model
              title: Poisson model of death among controls
              position: 10
              cohort: Controls who enter in the study's year groups, free of kidney failure, early enough to be followed in full
              slice: analysis = 'all' and measure = 'risk' and population = 'controls'
              requires: [control_deaths]
            - item: marginal_standardization Rate models
              title: Poisson models of deaths in person-time
              position: 19
              cohort: Patients and controls who enter in the study's year groups. Late entrants give only their first and riskiest months, which raises their rate
              unit: rate ratio
              slice: analysis = 'all' and measure = 'rate'
              layout: {series: population, across: population, show: [events, ratio]}
    data_tests:
      - key: {arguments: {columns: [analysis, measure, population, position]}}
    columns:
      - *analysis
      - *measure
      - *population
      - *position
      - {name: covariate, description: "{{ doc('covariate') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: is_reference, description: "{{ doc('is_reference') }}"}
      - {name: events, description: "{{ doc('level_events') }}"}
      - {name: estimate, description: "{{ doc('log_ratio') }}"}
      - {name: std_error, description: "{{ doc('log_ratio_std_error') }}"}
      - {name: ratio, description: "{{ doc('ratio') }}"}
      - *lower
      - *upper
      - {name: p_value, description: "{{ doc('p_value') }}"}
      - {name: overall_p_value, description: "{{ doc('overall_p_value') }}"}

  - name: marginal_standardized
    description: One row per Poisson model and year group. marginal_mortality adds counts and limits.
    config:
      meta:
        central_age: "{{ var('marginal_standardization_central_age', 60) }}"
        min_events: "{{ var('term_min_events', 5) }}"
    data_tests: &mortality_key
      - key: {arguments: {columns: [analysis, measure, population, year_group, method]}}
    columns:
      [*analysis, *measure, *population, *year_group, *method, *adjusted_for, *mortality, *mortality_error]

  - name: marginal_mortality
    description: One row per analysis, measure, population, year group and method.
    data_tests: *mortality_key
    columns:
      - *analysis
      - *measure
      - *population
      - *year_group
      - *method
      - *adjusted_for
      - *first_year
      - *last_year
      - *people
      - *deaths
      - *cut_short
      - *units
      - *mortality
      - *mortality_error
      - *lower
      - *upper
    config:
      meta:
        report:
          page: marginal_standardization
          unit: "{% set days = var('marginal_standardization_follow_up_days', 1096) %}percentage dead within {{ 'three years' if days == 1096 else days ~ ' days' }}"
          requires: [deaths]
          labels: [analysis, measure, population, method, year_group]
          notes: [adjusted_for]
          counts: [patients, deaths]
          estimates: [estimate, lower, upper]
          order_by: [analysis, measure, population, method, year_group]
          sums_over: [year_group]
          parts: {patients: [deaths]}
          layout: {chart: trend, x: year_group, y: estimate, series: population, panel: method, omit: adjusted_for}
          footnote: Standardised figures are a Poisson model's predictions, averaged over the standard population of Table S6. Someone who is lost to follow-up counts for the part of the time that was seen. In a row of controls, “Patients” is the number of controls.
          items:
            - item: marginal_standardization Crude mortality
              title: Crude mortality by year group
              position: 11
              cohort: Patients and controls who enter in the study's year groups, early enough to be followed in full
              slice: analysis = 'all' and measure = 'risk' and method = 'crude'
              layout: {panel: []}
            - item: marginal_standardization Patient mortality
              title: Standardised mortality of patients by year group
              position: 12
              cohort: Patients who start treatment in the study's year groups, early enough to be followed in full
              slice: analysis = 'all' and measure = 'risk' and population = 'patients' and method = 'standardized'
              layout: {panel: []}
            - item: marginal_standardization Control mortality
              title: Standardised mortality of controls by year group
              position: 13
              cohort: Controls who enter in the study's year groups, free of kidney failure, early enough to be followed in full
              slice: analysis = 'all' and measure = 'risk' and population = 'controls' and method = 'standardized'
              requires: [control_deaths]
              layout: {panel: []}
            - item: marginal_standardization Figure S7
              title: Standardised mortality of patients and matched controls
              position: 17
              cohort: Patients and controls matched one to one, early enough to be followed in full
              slice: analysis = 'matched' and measure = 'risk' and method = 'standardized'
              requires: [deaths, control_deaths]
              layout: {panel: []}
            - item: marginal_standardization Death rates
              title: Crude and standardised death rates by year group
              position: 20
              cohort: Patients and controls who enter in the study's year groups. Late entrants give only their first and riskiest months, which raises their rate
              unit: &per_100 "{% set days = var('marginal_standardization_follow_up_days', 1096) %}deaths per 100 periods of {{ 'three years' if days == 1096 else days ~ ' days' }} at risk"
              slice: analysis = 'all' and measure = 'rate'
            - item: marginal_standardization Matched death rates
              title: Death rates of patients and matched controls
              position: 22
              cohort: Patients and controls matched one to one. Late entrants give only their first and riskiest months, which raises their rate
              unit: *per_100
              slice: analysis = 'matched' and measure = 'rate'
              requires: [deaths, control_deaths]

  - name: marginal_comparisons
    description: One row per analysis, measure, year group, method and comparison.
    data_tests:
      - key: {arguments: {columns: [analysis, measure, year_group, method, comparison]}}
    columns:
      - *analysis
      - *measure
      - *year_group
      - {name: method, description: "`crude` or `standardized`."}
      - *adjusted_for
      - {name: patients, description: How many patients.}
      - *deaths
      - {name: controls, description: How many controls.}
      - {name: control_deaths, description: The controls' deaths within follow-up.}
      - {name: patient_mortality, description: The patients' deaths per 100 units.}
      - {name: control_mortality, description: The controls' deaths per 100 units.}
      - *units
      - {name: control_units, description: The same for the controls.}
      - {name: estimate, description: "The first over the second, or less the second."}
      - {name: std_error, description: "The standard error of the log ratio, or of the difference."}
      - {name: comparison, description: "`ratio` or `difference`."}
      - *lower
      - *upper
    config:
      meta:
        report:
          page: marginal_standardization
          cohort: Patients and controls who enter in the study's year groups, early enough to be followed in full
          requires: [deaths, control_deaths]
          labels: [analysis, measure, comparison, method, year_group]
          guards: [patients, deaths, controls, control_deaths]
          estimates: [patient_mortality, control_mortality, estimate, lower, upper]
          order_by: [analysis, measure, comparison, method, year_group]
          sums_over: [year_group]
          layout: {chart: trend, x: year_group, y: estimate, series: method, panel: comparison, scales: free}
          footnote: "{% set days = var('marginal_standardization_follow_up_days', 1096) %}Mortality is the percentage dead within {{ 'three years' if days == 1096 else days ~ ' days' }}, and a death rate is per 100 such periods at risk. Standardised figures are those of the standard population of Table S6, adjusted for the covariates that both patients and controls have."
          items:
            - item: marginal_standardization Mortality ratio
              title: Ratio of the mortality of patients to that of controls
              position: 14
              unit: ratio
              slice: analysis = 'all' and measure = 'risk' and comparison = 'ratio'
            - item: marginal_standardization Mortality difference
              title: Difference between the mortality of patients and that of controls
              position: 15
              unit: percentage points
              slice: analysis = 'all' and measure = 'risk' and comparison = 'difference'
            - item: marginal_standardization Matched comparison
              title: Ratio and difference of mortality after matching
              position: 18
              cohort: Patients and controls matched one to one, early enough to be followed in full
              unit: ratio; percentage points
              slice: analysis = 'matched' and measure = 'risk'
            - item: marginal_standardization Rate comparison
              title: Ratio and difference of the death rates of patients and controls
              position: 21
              cohort: Patients and controls who enter in the study's year groups. Late entrants give only their first and riskiest months, which raises their rate
              unit: ratio; difference in death rates
              slice: analysis = 'all' and measure = 'rate'
