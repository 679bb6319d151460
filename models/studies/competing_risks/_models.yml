models:
  - name: competing_cohort
    description: One row per setting and patient in the registry.
    data_tests:
      - key: {arguments: {columns: [setting, patient_id]}}
    columns:
      - {name: setting, description: "{{ doc('competing_setting') }}"}
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: age, description: "Completed years on day 1 of the setting."}
      - {name: age_group, description: "That age in the groups of the var competing_risks_age_groups."}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: origin_year, description: "The year of day 1 of the setting."}
      - {name: era, description: "{{ doc('year_group') }}"}
      - {name: exit_day, description: "The last day at risk. Day 1 is first service or the first transplant. Null if never at risk."}
      - name: primary_cause_group
        description: "The USRDS group of the primary cause. Null if it is missing."
      - {name: donor_type, description: "The donor of the first graft. Null on dialysis."}
      - name: outcome
        description: "0 if censored. On dialysis 1 is death and 2 transplant; with a graft 1 is failure and 2 death."
      - {name: excluded_by, description: "{{ doc('excluded_by') }}"}

  - name: competing_curves
    description: One row per group, event and curve day.
    data_tests:
      - key: {arguments: {columns: [position, cause, day]}}
    columns:
      - {name: setting, description: "{{ doc('competing_setting') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: is_reference, description: "{{ doc('is_reference') }}"}
      - {name: patients, description: "{{ doc('competing_group_patients') }}"}
      - {name: cause, description: "The number of the event, 1 or 2."}
      - {name: event, description: "{{ doc('competing_event') }}"}
      - {name: day, description: "{{ doc('day') }}"}
      - {name: at_risk, description: "{{ doc('at_risk') }}"}
      - {name: events, description: "{{ doc('competing_events_so_far') }}"}
      - {name: incidence, description: "The Aalen-Johansen estimate."}
      - {name: incidence_lower, description: "{{ doc('lower') }}"}
      - {name: incidence_upper, description: "{{ doc('upper') }}"}
      - name: censoring_incidence
        description: "One minus the Kaplan-Meier estimate that censors the other event."
      - {name: censoring_lower, description: "{{ doc('lower') }}"}
      - {name: censoring_upper, description: "{{ doc('upper') }}"}

  - name: competing_fits
    description: One row per ratio, proportionality test or predicted incidence of the study's models.
    data_tests:
      - key: {arguments: {columns: [part, setting, event, method, adjustment, covariate, position]}}
    columns:
      - {name: part, description: "`ratio`, `test` or `incidence`. Columns of the other parts are null."}
      - {name: setting, description: "{{ doc('competing_setting') }}"}
      - {name: event, description: "{{ doc('competing_event') }}"}
      - name: method
        description: "The kind of hazard, or for an incidence also `cause_specific_as_printed`."
      - {name: adjustment, description: "{{ doc('competing_adjustment') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: covariate, description: "{{ doc('covariate') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: is_reference, description: "{{ doc('is_reference') }}"}
      - {name: patients, description: "{{ doc('competing_fit_patients') }}"}
      - {name: events, description: "{{ doc('level_events') }}"}
      - {name: estimate, description: "{{ doc('log_ratio') }}"}
      - {name: std_error, description: "{{ doc('log_ratio_std_error') }}"}
      - {name: ratio, description: "{{ doc('ratio') }}"}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
      - {name: p_value, description: "{{ doc('p_value') }}"}
      - {name: overall_p_value, description: "{{ doc('overall_p_value') }}"}
      - {name: chi_square, description: "{{ doc('competing_chi_square') }}"}
      - {name: degrees_of_freedom, description: "{{ doc('competing_degrees_of_freedom') }}"}
      - {name: day, description: "{{ doc('day') }}"}
      - {name: incidence, description: "The cumulative incidence that the model predicts at the level."}
