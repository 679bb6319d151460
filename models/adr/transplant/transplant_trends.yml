models:
  - name: transplant_trends
    description: One row per measure, year and level.
    data_tests:
      - key: {arguments: {columns: [measure, year, characteristic, level]}}
    columns:
      - {name: measure, description: "What the estimate is."}
      - {name: measure_position, description: "The order of the measures."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "The patients counted, or of whom the estimate is made."}
      - {name: events, description: "The listed patients or transplants behind a share, median or rate."}
      - {name: estimate, description: "The count, percentage, median days, or rate per 100 years of dialysis."}
      - {name: person_years, description: "The years on dialysis behind a transplant rate."}
      - {name: is_headline, description: "Whether the row is in Table i.3."}
    config:
      meta:
        report:
          page: adr_chapter_6
          unit: patients; days
          requires: [waitlist]
          labels: [measure, year, characteristic, level]
          guards: [patients, events]
          estimates: [estimate]
          order_by: [measure_position, position, year]
          sums_over: [level, year]
          layout: {chart: trend, x: year, y: estimate, panel: measure, scales: free, across: measure, show: estimate, pool: bands}
          items:
            - item: Figure 6.1.a
              title: Listing and transplantation of dialysis patients
              position: 101
              cohort: The percentage on the list is of the patients on dialysis on 31 December. The rate is of all transplants, over all time on dialysis.
              unit: percentage of dialysis patients; transplants per 100 dialysis patient-years
              slice: measure in ('percent_listed', 'transplant_rate') and level = 'all' and estimate is not null
              requires: [dialysis, transplants]
            - item: Figure 6.1.b
              title: Candidates on the waiting list, and the median wait
              position: 102
              cohort: Patients listed at any centre on 31 December, each counted once. The median wait is a Kaplan-Meier estimate for those newly listed for a kidney alone. It is not available until half of them have had a transplant.
              slice: (measure = 'listed' and characteristic = 'waiting_for') or (measure = 'median_wait' and level = 'all')
              layout: {series: level, across: [measure, level]}
            - item: Figure 6.1.d
              title: Functioning grafts
              position: 104
              cohort: Patients with a functioning kidney or kidney-pancreas graft on 31 December.
              unit: grafts
              slice: measure = 'functioning_grafts' and level = 'all'
              requires: [transplants, deaths]
            - item: Figure 7.2.b
              title: Children on the waiting list, and their median wait
              page: adr_chapter_7
              position: 202
              cohort: Patients aged 0 to 19 and listed at any centre on 31 December, each counted once. The median wait is a Kaplan-Meier estimate for those newly listed for a kidney alone. It is not available until half of them have had a transplant.
              slice: measure in ('listed', 'median_wait') and level = '0-19'
              requires: [waitlist, age]
            - item: Figure 7.2.d
              title: Functioning grafts in children
              page: adr_chapter_7
              position: 204
              cohort: Patients aged 0 to 19 with a functioning kidney or kidney-pancreas graft on 31 December.
              unit: grafts
              slice: measure = 'functioning_grafts' and level = '0-19'
              requires: [transplants, age, deaths]
            - item: Table i.3
              title: The waiting list
              page: adr_introduction
              position: 300
              cohort: Patients added in the report year for a kidney or a kidney and pancreas, and those listed for a kidney alone at its end. The median wait, from listing to transplant, is that of the candidates who were so listed five years before. It is a Kaplan-Meier estimate, in which each candidate enters at the wait that they had reached by then.
              slice: is_headline
              layout: {chart: [], across: [measure, year], show: estimate}
