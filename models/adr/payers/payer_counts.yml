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
          cohort: New patients of each year, with the payer and modality of the day on which they are first counted. The report year, and those four and eight before it.
          unit: patients
          requires: [enrollment, deaths]
          labels: [cohort, year, modality, characteristic, level, payer]
          counts: [patients]
          estimates: [percentage]
          order_by: [cohort, modality, year, position, level, payer_position]
          sums_over: [payer, level, modality]
          footnote: Medicare is secondary to an employer's plan or to another payer. Those with Medicaid alone are under other or unknown.
          items:
            - item: Figure 1.19
              title: New patients by modality and payer
              page: adr_chapter_1
              position: 1900
              cohort: New patients of each year, with the payer and modality of the day on which they are first counted.
              unit: "% of patients"
              slice: cohort = 'incident' and characteristic = 'all' and payer <> 'all' and modality in ('all', 'hemodialysis', 'peritoneal', 'transplant')
              requires: [enrollment]
              layout: {chart: trend, x: year, y: percentage, series: payer, panel: modality, across: payer, join: true, pool: years}
            - item: Figure 1.20
              title: Prevalent patients by modality and payer
              page: adr_chapter_1
              position: 2000
              cohort: Patients alive on 31 December and neither lost nor recovered, with the payer and modality of that day.
              unit: "% of patients"
              slice: cohort = 'prevalent' and characteristic = 'all' and payer <> 'all' and modality in ('all', 'hemodialysis', 'peritoneal', 'transplant')
              layout: {chart: trend, x: year, y: percentage, series: payer, panel: modality, across: payer, join: true}
            - item: Figure 9.3
              title: Medicare and non-Medicare patients
              page: adr_chapter_9
              position: 300
              cohort: Patients alive on 31 December and neither lost nor recovered. Those with no Medicare are under other or unknown.
              slice: cohort = 'prevalent' and characteristic = 'all' and payer <> 'all' and modality = 'all'
              layout: {chart: trend, x: year, y: patients, series: payer, across: payer, show: patients}
            - item: Table D.17
              title: New patients by payer and demographic group
              position: 1700
              slice: cohort = 'incident' and modality = 'all' and is_selected_year
              requires: [enrollment]
              layout: {pool: years}
            - item: Table D.18
              title: New haemodialysis patients by payer and demographic group
              position: 1800
              slice: cohort = 'incident' and modality = 'hemodialysis' and is_selected_year
              requires: [enrollment]
              layout: {pool: years}
            - item: Table D.19
              title: New peritoneal dialysis patients by payer and demographic group
              position: 1900
              slice: cohort = 'incident' and modality = 'peritoneal' and is_selected_year
              requires: [enrollment]
              layout: {pool: years}
            - item: Table D.20
              title: New transplant patients by payer and demographic group
              position: 2000
              slice: cohort = 'incident' and modality = 'transplant' and is_selected_year
              requires: [enrollment]
              layout: {pool: years}
            - item: Table D.21
              title: Prevalent patients by payer and demographic group
              position: 2100
              cohort: Patients alive on 31 December and neither lost nor recovered, with the payer and modality of that day. The report year, and those four and eight before it.
              slice: cohort = 'prevalent' and modality = 'all' and is_selected_year
            - item: Table D.22
              title: Prevalent haemodialysis patients by payer and demographic group
              position: 2200
              cohort: Patients alive on 31 December and neither lost nor recovered, with the payer and modality of that day. The report year, and those four and eight before it.
              slice: cohort = 'prevalent' and modality = 'hemodialysis' and is_selected_year
            - item: Table D.23
              title: Prevalent peritoneal dialysis patients by payer and demographic group
              position: 2300
              cohort: Patients alive on 31 December and neither lost nor recovered, with the payer and modality of that day. The report year, and those four and eight before it.
              slice: cohort = 'prevalent' and modality = 'peritoneal' and is_selected_year
            - item: Table D.24
              title: Prevalent transplant patients by payer and demographic group
              position: 2400
              cohort: Patients alive on 31 December and neither lost nor recovered, with the payer and modality of that day. The report year, and those four and eight before it.
              slice: cohort = 'prevalent' and modality = 'transplant' and is_selected_year
