models:
  - name: waitlist_counts
    description: One row per measure, year and level.
    data_tests:
      - key: {arguments: {columns: [measure, year, characteristic, level]}}
    columns:
      - {name: measure, description: "`added` in the year; or on 31 December `listed`, `listed_on_dialysis` or, in the report year, `listed_kidney_alone`."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "Those added or listed, each once."}
      - {name: dialysis_patients, description: "All on dialysis that day. Only for `listed_on_dialysis`."}
      - {name: percentage, description: "The share of those who are listed."}
    config:
      meta:
        report:
          page: adr_section_e
          unit: patients
          requires: [waitlist]
          labels: [measure, year, characteristic, level]
          counts: [patients, dialysis_patients]
          estimates: [percentage]
          order_by: [measure, year, position]
          sums_over: [level, year]
          parts: {dialysis_patients: [patients]}
          layout: {across: year, pool: bands}
          footnote: Groups other than those of age are given for the last ten years.
          items:
            - item: Table E.1
              title: Patients added to the waiting list
              position: 100
              cohort: Patients of the registry who joined the list during the year, for a kidney or a kidney and pancreas. Each counts once in a year.
              slice: measure = 'added'
              layout: {show: patients, pool: years}
            - item: Table E.3
              title: Patients on the waiting list
              position: 300
              cohort: Patients who had started treatment and were listed at any centre on 31 December. Each counts once in a year.
              slice: measure = 'listed'
              layout: {show: patients}
            - item: Table E.4
              title: Dialysis patients on the waiting list
              position: 400
              cohort: Patients on dialysis on 31 December.
              unit: patients on the list, and their percentage of dialysis patients
              slice: measure = 'listed_on_dialysis'
              requires: [waitlist, dialysis]
              layout: {show: [patients, percentage], join: true}
