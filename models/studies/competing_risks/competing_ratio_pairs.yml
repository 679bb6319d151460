models:
  - name: competing_ratio_pairs
    description: One row per setting, event, adjustment and level of a covariate.
    data_tests:
      - key: {arguments: {columns: [position, event, adjustment]}}
    columns:
      - {name: setting, description: "{{ doc('competing_setting') }}"}
      - {name: event, description: "{{ doc('competing_event') }}"}
      - {name: adjustment, description: "{{ doc('competing_adjustment') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: covariate, description: "{{ doc('covariate') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: is_reference, description: "{{ doc('is_reference') }}"}
      - {name: patients, description: "{{ doc('competing_fit_patients') }}"}
      - {name: events, description: "{{ doc('level_events') }}"}
      - name: cause_specific_ratio
        description: "The ratio of the event's rate among those still free of both events."
      - {name: cause_specific_lower, description: "{{ doc('lower') }}"}
      - {name: cause_specific_upper, description: "{{ doc('upper') }}"}
      - name: subdistribution_ratio
        description: "The Fine-Gray ratio, which is above 1 if the cumulative incidence is higher."
      - {name: subdistribution_lower, description: "{{ doc('lower') }}"}
      - {name: subdistribution_upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: competing_risks
          cohort: Patients on dialysis at first service, followed to death or a first transplant.
          unit: hazard ratio
          labels: [setting, event, adjustment, covariate, level]
          notes: [is_reference]
          counts: [events]
          estimates: [cause_specific_ratio, cause_specific_lower, cause_specific_upper, subdistribution_ratio, subdistribution_lower, subdistribution_upper]
          order_by: [position]
          sums_over: [level]
          layout: {across: adjustment, show: [cause_specific_ratio, subdistribution_ratio], adjusted: mutually}
          footnote: A cause-specific ratio (Cox) compares the rates of the event among those still at risk. A subdistribution ratio (Fine and Gray) compares the chances of ever having it.
          items:
            - item: competing_risks Dialysis death ratios
              title: Cause-specific and subdistribution hazard ratios of death on dialysis
              position: 4
              slice: setting = 'dialysis' and event = 'death'
              requires: [deaths, dialysis]
            - item: competing_risks Dialysis transplant ratios
              title: Cause-specific and subdistribution hazard ratios of transplant on dialysis
              position: 6
              slice: setting = 'dialysis' and event = 'transplant'
              requires: [deaths, dialysis, transplants]
            - item: competing_risks Graft failure ratios
              title: Cause-specific and subdistribution hazard ratios of failure of a first graft
              position: 12
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: setting = 'graft' and event = 'graft_failure'
              requires: [deaths, transplants, graft_failures]
            - item: competing_risks Graft death ratios
              title: Cause-specific and subdistribution hazard ratios of death with a first graft
              position: 14
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: setting = 'graft' and event = 'death'
              requires: [deaths, transplants]
