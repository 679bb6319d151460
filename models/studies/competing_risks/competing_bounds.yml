models:
  - name: competing_bounds
    description: One row per reference group, event and year of follow-up with enough of both events.
    data_tests:
      - key: {arguments: {columns: [position, event, to_day]}}
    columns:
      - {name: setting, description: "{{ doc('competing_setting') }}"}
      - {name: event, description: "{{ doc('competing_event') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: from_day, description: "The year begins just after this day."}
      - {name: to_day, description: "The last day of the year."}
      - {name: events, description: "The reference group's events of this kind in the year."}
      - {name: other_events, description: "Its events of the other kind in the year."}
      - name: bound
        description: "The highest ratio against this group that both hazards of the event can share through the year."
      - {name: lower, description: "An approximate lower 95% limit."}
      - {name: upper, description: "An approximate upper 95% limit."}
    config:
      meta:
        report:
          page: competing_risks
          unit: hazard ratio
          labels: [setting, event, characteristic, level, from_day]
          notes: [to_day]
          guards: [events, other_events]
          estimates: [bound, lower, upper]
          order_by: [setting, position, event, from_day]
          layout: {across: event, show: bound, adjusted: none}
          footnote: If both hazards of an event are proportional, they share one ratio to the group shown, which cannot exceed this bound. Days count from the start of follow-up.
          wording: {bound: Upper bound of the ratio}
          items:
            - item: competing_risks Dialysis bounds
              title: The bound on a ratio shared by both hazards of an event, by year of follow-up, on dialysis
              position: 21
              cohort: Patients on dialysis at first service, followed to death or a first transplant.
              slice: setting = 'dialysis'
              requires: [deaths, dialysis, transplants]
            - item: competing_risks Graft bounds
              title: The bound on a ratio shared by both hazards of an event, by year of follow-up, with a first graft
              position: 22
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: setting = 'graft'
              requires: [deaths, graft_failures]
