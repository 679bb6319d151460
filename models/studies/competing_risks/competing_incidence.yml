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
          unit: cumulative incidence
          requires: [deaths, dialysis, transplants]
          labels: [setting, event, method, characteristic, level, day]
          guards: [at_risk, events]
          estimates: [estimate, lower, upper]
          order_by: [position, event, method, day]
          sums_over: [level]
          shape: curve
          layout: {chart: line, y: estimate, series: method, panel: [characteristic, level], adjusted: none}
          footnote: Only the curves that come from no model have confidence intervals. One minus Kaplan-Meier treats the competing event as censoring, and so overstates the incidence.
          items:
            - item: competing_risks Dialysis incidence
              title: Cumulative incidence of death on dialysis and of a first transplant
              position: 3
              slice: setting = 'dialysis' and characteristic = 'all' and method = 'aalen_johansen'
              layout: {chart: stacked, series: event, panel: []}
            - item: competing_risks Dialysis death incidence
              title: Cumulative incidence of death on dialysis by group, estimated in four ways
              position: 5
              slice: setting = 'dialysis' and event = 'death' and method <> 'cause_specific_as_printed'
              requires: [deaths, dialysis]
              layout: {panels: 6}
            - item: competing_risks Dialysis transplant incidence
              title: Cumulative incidence of transplant on dialysis by group, estimated in four ways
              position: 7
              slice: setting = 'dialysis' and event = 'transplant' and method <> 'cause_specific_as_printed'
              layout: {panels: 6}
            - item: competing_risks Graft incidence
              title: Cumulative incidence of failure of a first graft and of death with a functioning graft
              position: 11
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: setting = 'graft' and characteristic = 'all' and method = 'aalen_johansen'
              requires: [deaths, graft_failures]
              layout: {chart: stacked, series: event, panel: []}
            - item: competing_risks Graft failure incidence
              title: Cumulative incidence of failure of a first graft by group, estimated in four ways
              position: 13
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: setting = 'graft' and event = 'graft_failure' and method <> 'cause_specific_as_printed'
              requires: [deaths, transplants, graft_failures]
              layout: {panels: 6}
            - item: competing_risks Graft death incidence
              title: Cumulative incidence of death with a first graft by group, estimated in four ways
              position: 15
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: setting = 'graft' and event = 'death' and method <> 'cause_specific_as_printed'
              requires: [deaths, transplants]
              layout: {panels: 6}
            - item: competing_risks Figure S1
              title: Cumulative incidence by age, from the cause-specific and subdistribution models
              position: 23
              cohort: Patients from first service on dialysis, and patients from a first transplant. The cause-specific curves use the formula as printed in the CJASN supplement, whose probabilities need not add up to 1.
              slice: method in ('cause_specific_as_printed', 'subdistribution') and characteristic = 'age_group'
              requires: [age, deaths]
              layout: {series: level, panel: [setting, event, method]}
