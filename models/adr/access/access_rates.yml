models:
  - name: access_rates
    description: One row per kind of dialysis, event of access, year and level of a characteristic.
    data_tests:
      - key: {arguments: {columns: [modality_group, event, year, characteristic, level]}}
    columns:
      - {name: modality_group, description: "`hemodialysis` or `peritoneal`."}
      - {name: kind, description: "`placement` of a vascular access, other `intervention`, or `complication`."}
      - {name: event, description: "The code list that finds the event."}
      - {name: event_position, description: "The order of the events."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: is_last_year, description: "Whether it is the last year with rates."}
      - {name: events, description: "Procedures, or episodes of illness."}
      - {name: person_years, description: "Years at risk."}
      - {name: rate, description: "Events per patient-year."}
      - {name: lower, description: "Its lower 95% exact Poisson limit, which takes events to be independent."}
      - {name: upper, description: "Its upper limit."}
    config:
      meta:
        report:
          page: adr_section_l
          cohort: Patients on haemodialysis at any time in the year, while Medicare is their primary payer.
          unit: events per patient-year
          requires: [inpatient_claims, outpatient_claims, carrier_claims, claim_codes, claim_lines]
          labels: [modality_group, event, year, characteristic, level]
          counts: [events]
          estimates: [person_years, rate, lower, upper]
          order_by: [modality_group, event_position, position, level, year]
          sums_over: [level, year]
          layout: {omit: [modality_group, year]}
          footnote: Confidence intervals are exact Poisson intervals. They are too narrow if a few patients have many events.
          wording:
            access_angioplasty: Angioplasty
            access_declotting: Declotting
            access_revision: Surgical revision
            access_malfunction: Vascular access malfunction
          items:
            - item: Table L.1
              title: Catheters placed on haemodialysis
              position: 100
              slice: event = 'catheter_placement'
              layout: {across: year, show: rate}
            - item: Table L.2
              title: Fistulas placed on haemodialysis
              position: 200
              slice: event = 'fistula_placement'
              layout: {across: year, show: rate}
            - item: Table L.3
              title: Arteriovenous grafts placed on haemodialysis
              position: 300
              slice: event = 'graft_placement'
              layout: {across: year, show: rate}
            - item: Table L.4
              title: Interventions on vascular access, by year
              position: 400
              slice: modality_group = 'hemodialysis' and kind = 'intervention' and level = 'all'
              layout: {across: event, show: [events, rate]}
            - item: Table L.5
              title: Complications on haemodialysis, by year
              position: 500
              slice: modality_group = 'hemodialysis' and kind = 'complication' and level = 'all'
              layout: {across: event, show: [events, rate]}
            - item: Table L.6
              title: Interventions and complications on haemodialysis, by characteristic
              position: 600
              slice: modality_group = 'hemodialysis' and kind <> 'placement' and is_last_year
              layout: {across: event, show: rate}
            - item: Table L.7
              title: Complications and new catheters on peritoneal dialysis, by year
              position: 700
              cohort: Peritoneal dialysis patients on 1 January, while Medicare is their primary payer and until a vascular access is placed.
              slice: modality_group = 'peritoneal' and level = 'all'
              layout: {across: event, show: [events, rate]}
            - item: Table L.8
              title: Complications and new catheters on peritoneal dialysis, by characteristic
              position: 800
              cohort: Peritoneal dialysis patients on 1 January, while Medicare is their primary payer and until a vascular access is placed.
              slice: modality_group = 'peritoneal' and is_last_year
              layout: {across: event, show: rate}
