models:
  - name: competing_ratios
    description: One row per setting, event, adjustment, level of a covariate and kind of hazard.
    data_tests:
      - key: {arguments: {columns: [position, event, adjustment, method]}}
    columns:
      - {name: setting, description: "{{ doc('competing_setting') }}"}
      - {name: event, description: "{{ doc('competing_event') }}"}
      - {name: adjustment, description: "{{ doc('competing_adjustment') }}"}
      - {name: method, description: "{{ doc('competing_hazard') }}"}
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
    config:
      meta:
        report:
          page: competing_risks
          cohort: Patients from first service on dialysis, and patients from a first transplant.
          unit: hazard ratio
          requires: [deaths]
          labels: [setting, event, adjustment, method, covariate, level]
          notes: [is_reference]
          counts: [events]
          estimates: [ratio, lower, upper, p_value, overall_p_value]
          order_by: [position]
          sums_over: [level]
          layout: {chart: forest, x: ratio, rows: [covariate, level], series: method, panel: [setting, event, adjustment], adjusted: mutually, across: [adjustment, method], show: ratio}
          footnote: The downloads have the events and p-values too.
          items:
            - item: competing_risks Coefficients
              title: Every cause-specific and subdistribution hazard ratio
              position: 17
