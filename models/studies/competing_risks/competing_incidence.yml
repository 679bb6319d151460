models:
  - name: competing_incidence
    description: One row per group, event, method and curve day.
    data_tests:
      - key: {arguments: {columns: [position, event, method, day]}}
    columns:
      - {name: setting, description: "{{ doc('competing_setting') }}"}
      - {name: event, description: "{{ doc('competing_event') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: day, description: "{{ doc('day') }}"}
      - {name: patients, description: "{{ doc('competing_group_patients') }}"}
      - {name: at_risk, description: "{{ doc('at_risk') }}"}
      - {name: events, description: "{{ doc('competing_events_so_far') }}"}
      - name: method
        description: "`aalen_johansen`, `one_minus_kaplan_meier`, `cause_specific`, `cause_specific_as_printed` or `subdistribution`."
      - {name: estimate, description: "The probability of the event by the day. A model's has no limits."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: competing_risks
          cohort: Patients on dialysis at first service, followed to death or a first transplant.
          unit: probability
          requires: [deaths, dialysis, transplants]
          labels: [setting, event, method, characteristic, level, day]
          guards: [at_risk, events]
          estimates: [estimate, lower, upper]
          order_by: [position, event, method, day]
          sums_over: [level]
          shape: curve
          layout: {chart: line, y: estimate, series: method, panel: [characteristic, level], panels: 6}
          footnote: Only the nonparametric curves have limits.
          items:
            - item: competing_risks Dialysis incidence
              title: Cumulative incidence of death on dialysis and transplant
              position: 3
              slice: setting = 'dialysis' and characteristic = 'all' and method = 'aalen_johansen'
              layout: {chart: stacked, series: event, panel: []}
            - item: competing_risks Dialysis death incidence
              title: "Cumulative incidence of death on dialysis by group: from each model, Aalen-Johansen, and one minus Kaplan-Meier"
              position: 5
              slice: setting = 'dialysis' and event = 'death' and method <> 'cause_specific_as_printed'
              requires: [deaths, dialysis]
            - item: competing_risks Dialysis transplant incidence
              title: "Cumulative incidence of transplant on dialysis by group: from each model, Aalen-Johansen, and one minus Kaplan-Meier"
              position: 7
              slice: setting = 'dialysis' and event = 'transplant' and method <> 'cause_specific_as_printed'
            - item: competing_risks Graft incidence
              title: Cumulative incidence of failure of a first graft and death with it
              position: 11
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: setting = 'graft' and characteristic = 'all' and method = 'aalen_johansen'
              requires: [deaths, graft_failures]
              layout: {chart: stacked, series: event, panel: []}
            - item: competing_risks Graft failure incidence
              title: "Cumulative incidence of failure of a first graft by group: from each model, Aalen-Johansen, and one minus Kaplan-Meier"
              position: 13
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: setting = 'graft' and event = 'graft_failure' and method <> 'cause_specific_as_printed'
              requires: [deaths, transplants, graft_failures]
            - item: competing_risks Graft death incidence
              title: "Cumulative incidence of death with a first graft by group: from each model, Aalen-Johansen, and one minus Kaplan-Meier"
              position: 15
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: setting = 'graft' and event = 'death' and method <> 'cause_specific_as_printed'
              requires: [deaths, transplants]
            - item: competing_risks Figure S1
              title: Cumulative incidence by age as the supplement's program computes it
              position: 23
              cohort: Patients from first service on dialysis, and patients from a first transplant.
              slice: method in ('cause_specific_as_printed', 'subdistribution') and characteristic = 'age_group'
              requires: [age, deaths]
              layout: {series: level, panel: [setting, event, method]}
