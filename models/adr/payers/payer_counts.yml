models:
  - name: payer_counts
    description: One row per cohort, year, modality, payer category and level of a characteristic.
    data_tests:
      - key: {arguments: {columns: [cohort, year, modality, characteristic, level, payer]}}
    columns:
      - {name: cohort, description: "`incident`, or `prevalent` on 31 December."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: is_selected_year, description: "Whether it is the report year, or four or eight years before it."}
      - {name: modality, description: "The group of modalities, or `all`."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: payer, description: "`medicare_primary`, `medicare_medicaid`, `medicare_secondary`, `medicare_advantage`, `other_or_unknown` (with Medicaid alone) or `all`."}
      - {name: payer_position, description: "The order of the payers."}
      - {name: patients, description: "The number of patients."}
      - {name: percentage, description: "Their share of those of every payer."}
    config:
      meta:
        report:
          page: adr_section_d
          cohort: New patients, by their payer and modality on the day on which they are first counted. The years are the report year, and four and eight years before it.
          unit: patients, and % of their row
          requires: [enrollment, deaths]
          labels: [cohort, year, modality, characteristic, level, payer]
          counts: [patients]
          estimates: [percentage]
          order_by: [cohort, modality, year, position, level, payer_position]
          sums_over: [payer, level, modality]
          footnote: “Medicare secondary” means that an employer’s plan or another payer pays first. Patients with Medicaid alone are under “Other or unknown”.
          layout: {across: payer, show: [patients, percentage], join: true}
          items:
            - item: Figure 1.19
              title: New patients, by modality and payer
              page: adr_chapter_1
              position: 1900
              cohort: New patients, by their payer and modality on the day on which they are first counted.
              unit: "% of patients"
              slice: cohort = 'incident' and characteristic = 'all' and payer <> 'all' and modality in ('all', 'hemodialysis', 'peritoneal', 'transplant')
              requires: [enrollment]
              layout: {chart: trend, x: year, y: percentage, series: payer, panel: modality, pool: years}
            - item: Figure 1.20
              title: Prevalent patients, by modality and payer
              page: adr_chapter_1
              position: 2000
              cohort: Patients on treatment on 31 December, by their payer and modality on that day.
              unit: "% of patients"
              slice: cohort = 'prevalent' and characteristic = 'all' and payer <> 'all' and modality in ('all', 'hemodialysis', 'peritoneal', 'transplant')
              layout: {chart: trend, x: year, y: percentage, series: payer, panel: modality}
            - item: Figure 9.3
              title: Prevalent patients, by type of Medicare cover
              page: adr_chapter_9
              position: 300
              cohort: Patients on treatment on 31 December, by their payer on that day. Those with no Medicare cover are under “Other or unknown”.
              unit: patients
              slice: cohort = 'prevalent' and characteristic = 'all' and payer <> 'all' and modality = 'all'
              layout: {chart: trend, x: year, y: patients, series: payer, show: patients, join: false}
            - item: Table D.17
              title: New patients, by payer and demographic group
              position: 1700
              slice: cohort = 'incident' and modality = 'all' and is_selected_year
              requires: [enrollment]
            - item: Table D.18
              title: New haemodialysis patients, by payer and demographic group
              position: 1800
              slice: cohort = 'incident' and modality = 'hemodialysis' and is_selected_year
              requires: [enrollment]
            - item: Table D.19
              title: New peritoneal dialysis patients, by payer and demographic group
              position: 1900
              slice: cohort = 'incident' and modality = 'peritoneal' and is_selected_year
              requires: [enrollment]
            - item: Table D.20
              title: New patients who began with a transplant, by payer and demographic group
              position: 2000
              slice: cohort = 'incident' and modality = 'transplant' and is_selected_year
              requires: [enrollment]
            - item: Table D.21
              title: Prevalent patients, by payer and demographic group
              position: 2100
              cohort: &prevalent Patients on treatment on 31 December, by their payer and modality on that day. The years are the report year, and four and eight years before it.
              slice: cohort = 'prevalent' and modality = 'all' and is_selected_year
            - item: Table D.22
              title: Prevalent haemodialysis patients, by payer and demographic group
              position: 2200
              cohort: *prevalent
              slice: cohort = 'prevalent' and modality = 'hemodialysis' and is_selected_year
            - item: Table D.23
              title: Prevalent peritoneal dialysis patients, by payer and demographic group
              position: 2300
              cohort: *prevalent
              slice: cohort = 'prevalent' and modality = 'peritoneal' and is_selected_year
            - item: Table D.24
              title: Prevalent transplant patients, by payer and demographic group
              position: 2400
              cohort: *prevalent
              slice: cohort = 'prevalent' and modality = 'transplant' and is_selected_year
