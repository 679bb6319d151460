models:
  - name: competing_restrictions
    description: One row per compared level and set of models.
    data_tests:
      - key: {arguments: {columns: [position, analysis]}}
    columns:
      - {name: setting, description: "{{ doc('competing_setting') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: analysis, description: "{{ doc('competing_analysis') }}"}
      - {name: hazards, description: "The hazards that the set takes as proportional."}
      - {name: restriction, description: "{{ doc('competing_restriction') }}"}
      - {name: patients, description: "{{ doc('competing_fit_patients') }}"}
      - {name: events, description: "The level's events, of the rarer kind if the set models both."}
      - name: cause_specific_1_ratio
        description: "The unadjusted cause-specific ratio of event 1. Null if it is not in the set."
      - name: cause_specific_2_ratio
        description: "The unadjusted cause-specific ratio of event 2. Null if it is not in the set."
      - name: subdistribution_1_ratio
        description: "The unadjusted subdistribution ratio of event 1. Null if it is not in the set."
      - name: subdistribution_2_ratio
        description: "The unadjusted subdistribution ratio of event 2. Null if it is not in the set."
      - name: bound
        description: "For analyses 1 and 2, the least of the yearly bounds. Null if no year has enough events."
      - {name: bound_to_day, description: "The last day that the yearly bounds cover."}
      - name: reason
        description: "Why the set is ruled out: `ratios_differ`, `above_bound`, `same_side` or `has_effect`."
      - {name: is_within_bound, description: "Whether both estimated ratios are at most the bound."}
      - name: verdict
        description: "`can_hold`, `not_ruled_out`, `ruled_out`, `ruled_out_eventually` or `not_checked`."
    config:
      meta:
        report:
          page: competing_risks
          labels: [setting, characteristic, level, analysis]
          notes: [restriction, verdict]
          guards: [events]
          estimates: [bound]
          order_by: [position, analysis]
          sums_over: [level]
          layout: {across: analysis, show: verdict, adjusted: none}
          footnote: Each column is a set of hazards that are taken as proportional. Sets 1 and 2 have both kinds of hazard of one event, and set 3 both subdistribution hazards. Sets 4 and 5 have one kind for each event, sets 6 to 9 any three hazards, set 10 both cause-specific hazards, and set 11 all four. The downloads have the bound on each ratio.
          items:
            - item: competing_risks Table S2 dialysis
              title: Which hazards can be proportional together, on dialysis
              position: 19
              cohort: Patients on dialysis at first service, followed to death or a first transplant.
              slice: setting = 'dialysis'
              requires: [deaths, dialysis, transplants]
            - item: competing_risks Table S2 graft
              title: Which hazards can be proportional together, with a first graft
              position: 20
              cohort: Patients with a first transplant, followed to its failure or to death.
              slice: setting = 'graft'
              requires: [deaths, graft_failures]
