models:
  - name: objective_shares
    description: One row per objective that is a percentage, year and level.
    data_tests:
      - key: {arguments: {columns: [objective, year, characteristic, level]}}
    columns:
      - {name: objective, description: "{{ doc('objective') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "The people in the cohort."}
      - {name: events, description: "Those seen to meet the objective."}
      - {name: percentage, description: "The percentage who meet it. By Kaplan-Meier for CKD-3, CKD-12 and CKD-13.1."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: adr_chapter_2
          unit: percent
          requires: [controls, inpatient_claims, outpatient_claims, carrier_claims, claim_codes, claim_lines]
          labels: [objective, characteristic, level, year]
          guards: [patients, events]
          estimates: [percentage, lower, upper]
          order_by: [objective, position, level, year]
          sums_over: [level, year]
          parts: {patients: [events]}
          layout: {chart: trend, x: year, y: percentage, series: level, panel: characteristic, across: year, show: percentage, averaged: percentage}
          footnote: Not adjusted. Kaplan-Meier estimates have log(-log) limits, and plain shares Wilson's.
          items:
            - item: CKD-3
              title: Urine albumin tested within six months of acute kidney injury
              position: 100
              cohort: Controls aged 65 or more, from each year's first discharge with acute kidney injury. By Kaplan-Meier, censored at death or the end of Medicare cover.
              slice: objective = 'CKD-3'
            - item: D-12
              title: Urine albumin tested in the year, with diabetes
              position: 200
              cohort: Controls aged 65 or more on 1 January, with Medicare Parts A and B all year, whose claims of that year show diabetes.
              slice: objective = 'D-12'
            - item: CKD-4.1
              title: Creatinine, lipids and urine albumin all tested in the year, with chronic kidney disease
              position: 300
              cohort: Controls aged 65 or more on 1 January, with Medicare Parts A and B all year, whose claims of that year show chronic kidney disease. Hispanics are counted apart from the races.
              slice: objective = 'CKD-4.1'
            - item: CKD-4.2
              title: Creatinine, lipids, urine albumin, HbA1c and eyes all tested in the year, with diabetes and chronic kidney disease
              position: 400
              cohort: Controls aged 65 or more on 1 January, with Medicare Parts A and B all year, whose claims of that year show both diseases. Hispanics are counted apart from the races.
              slice: objective = 'CKD-4.2'
            - item: CKD-10
              title: Care by a nephrologist for over 12 months before first service
              position: 800
              cohort: New haemodialysis patients of the last nine years, whose evidence form says whether they saw a nephrologist.
              slice: objective = 'CKD-10'
              requires: [evidence_forms]
            - item: CKD-11.3
              title: A fistula in use or maturing at first service
              position: 900
              cohort: New haemodialysis patients of the last nine years, aged 18 or more, whose evidence form gives their access.
              slice: objective = 'CKD-11.3'
              requires: [evidence_forms]
            - item: CKD-12
              title: Listed, or transplanted from a deceased donor, within a year
              position: 1000
              cohort: New patients under 70, without those whose first graft is from a living donor and within the year. By Kaplan-Meier, censored at death, loss or recovery.
              slice: objective = 'CKD-12'
              requires: [waitlist, donor_types, dialysis_starts]
            - item: CKD-13.1
              title: Transplanted within three years
              position: 1100
              cohort: New patients under 70. By Kaplan-Meier, censored at death.
              slice: objective = 'CKD-13.1'
              requires: [transplants, dialysis_starts]
            - item: CKD-13.2
              title: Transplanted on the day of first service
              position: 1200
              cohort: New patients under 70.
              slice: objective = 'CKD-13.2'
              requires: [transplants, dialysis_starts]
