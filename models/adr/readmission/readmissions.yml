models:
  - name: readmissions
    description: One row per cohort, kind of index stay, group and state 30 days after a live discharge.
    data_tests:
      - key: {arguments: {columns: [cohort, index_cause, outcome_kind, characteristic, level, outcome]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: cohort, description: "`hemodialysis`, or `older` for Figure 4.9."}
      - {name: index_cause, description: "`all`, or `cardiovascular` for those stays alone."}
      - {name: outcome_kind, description: "`status` or `cause`, which are two divisions of the same discharges."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: outcome, description: "Readmission and death, or the readmission's cause."}
      - {name: outcome_position, description: "The order of the outcomes."}
      - {name: discharges, description: "Those with this outcome."}
      - {name: percentage, description: "Their share of the group's."}
    config:
      meta:
        report:
          page: adr_chapter_4
          cohort: Live discharges from hospital, from 1 January to 1 December, of haemodialysis patients with Medicare as their primary payer.
          unit: "% of discharges"
          requires: [inpatient_claims, deaths, claim_codes]
          labels: [cohort, index_cause, outcome_kind, characteristic, level, outcome]
          notes: [year]
          counts: [discharges]
          estimates: [percentage]
          order_by: [cohort, index_cause, outcome_kind, position, level, outcome_position]
          sums_over: [outcome, level]
          layout: {chart: bars, x: percentage, rows: level, panel: outcome, across: outcome, join: true, omit: [cohort, outcome_kind, year]}
          footnote: Outcomes are those at 30 days after discharge. Transfers to another hospital are left out, and so are discharges that cannot be followed for 30 days.
          wording:
            ami: Acute myocardial infarction
            chf: Heart failure
            dysrhythmia: Arrhythmia
            access_infection: Vascular access infection
            neither: Alive, not readmitted
            index_cause: Cause of the first stay
            general_medicare: General Medicare population
          items:
            - item: Figure 4.3
              title: Readmission or death within 30 days, by age
              position: 400
              slice: cohort = 'hemodialysis' and outcome_kind = 'status' and index_cause = 'all' and characteristic in ('all', 'age_group')
              requires: [inpatient_claims, deaths]
            - item: Figure 4.4
              title: Readmission or death within 30 days, by race and ethnicity
              position: 410
              slice: cohort = 'hemodialysis' and outcome_kind = 'status' and index_cause = 'all' and characteristic in ('race', 'ethnicity')
              requires: [inpatient_claims, deaths]
            - item: Figure 4.5
              title: Readmission or death within 30 days, by the cause of the first stay
              position: 420
              slice: cohort = 'hemodialysis' and outcome_kind = 'status' and index_cause = 'all' and characteristic = 'cause'
            - item: Figure 4.6
              title: Cause of readmission within 30 days, by the cause of the first stay
              position: 430
              cohort: Live discharges from hospital, from 1 January to 1 December, of haemodialysis patients with Medicare as their primary payer. Each row is a cause of the first stay, and each panel or column a cause of the readmission.
              slice: outcome_kind = 'cause'
            - item: Figure 4.7
              title: Readmission or death within 30 days of a cardiovascular stay, by age
              position: 440
              slice: cohort = 'hemodialysis' and outcome_kind = 'status' and index_cause = 'cardiovascular' and characteristic in ('all', 'age_group')
            - item: Figure 4.8
              title: Readmission or death within 30 days of a cardiovascular stay, by its diagnosis
              position: 450
              slice: cohort = 'hemodialysis' and outcome_kind = 'status' and index_cause = 'cardiovascular' and characteristic = 'heart_disease'
            - item: Figure 4.9
              title: Readmission or death within 30 days in older people with and without kidney disease
              position: 460
              cohort: Live discharges from hospital, from 1 January to 1 December, of people aged 66 or more with Medicare as their primary payer. “Chronic kidney disease” is of people without kidney failure, by their claims of the year before.
              slice: cohort = 'older' and characteristic = 'kidney_disease'
              requires: [inpatient_claims, deaths, controls, control_deaths]
