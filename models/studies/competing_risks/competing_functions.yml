models:
  - name: competing_functions
    description: One row per setting, function of time and curve day, for the time to either event.
    data_tests:
      - key: {arguments: {columns: [setting, measure, day]}}
    columns:
      - {name: setting, description: "{{ doc('competing_setting') }}"}
      - {name: measure, description: "`survival`, `cumulative_incidence`, `hazard` or `cumulative_hazard`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: day, description: "{{ doc('day') }}"}
      - {name: patients, description: "{{ doc('competing_group_patients') }}"}
      - {name: at_risk, description: "{{ doc('at_risk') }}"}
      - name: events
        description: "Events of either kind up to the day. For the hazard, those since the curve day before."
      - name: estimate
        description: "The function's value. The hazard is per person-year, since the curve day before."
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: competing_risks
          cohort: Patients on dialysis from first service to death or a first transplant, and patients with a first transplant until its failure or death.
          unit: probability; events per person-year; cumulative hazard
          requires: [deaths]
          labels: [setting, measure, day]
          guards: [at_risk, events]
          estimates: [estimate, lower, upper]
          order_by: [setting, position, day]
          shape: curve
          layout: {chart: line, y: estimate, series: setting, panel: measure, scales: free, adjusted: none}
          footnote: Survival is the Kaplan-Meier probability that neither event has happened. The hazard is the slope of the cumulative hazard since the point before.
          wording: {hazard: Hazard per person-year}
          items:
            - item: competing_risks Table S1
              title: Survival, cumulative incidence, hazard and cumulative hazard of either event
              position: 18
