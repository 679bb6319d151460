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
          unit: "% of patients"
          requires: [controls, inpatient_claims, outpatient_claims, carrier_claims, claim_codes, claim_lines]
          labels: [objective, characteristic, level, year]
          guards: [patients, events]
          estimates: [percentage, lower, upper]
          order_by: [objective, position, level, year]
          sums_over: [level, year]
          parts: {patients: [events]}
          layout: {chart: trend, x: year, y: percentage, series: level, panel: characteristic, across: year, show: percentage}
          items:
            - item: CKD-3
              title: Urine albumin tested within six months of acute kidney injury
              position: 100
              cohort: People without kidney failure, aged 65 or more, followed from their first discharge with acute kidney injury in each year. The percentage is one minus the Kaplan-Meier estimate, censored at death or the end of Medicare cover, with a log(−log) confidence interval.
              unit: "% of people"
              slice: objective = 'CKD-3'
              layout: {averaged: percentage}
            - item: D-12
              title: Yearly testing of urine albumin in people with diabetes
              position: 200
              cohort: People without kidney failure, aged 65 or more on 1 January and with Medicare Parts A and B all year, whose claims of that year show diabetes. Confidence intervals are Wilson’s.
              unit: "% of people"
              slice: objective = 'D-12'
              layout: {pool: bands}
            - item: CKD-4.1
              title: Yearly testing of creatinine, lipids and urine albumin in people with chronic kidney disease
              position: 300
              cohort: People without kidney failure, aged 65 or more on 1 January and with Medicare Parts A and B all year, whose claims of that year show chronic kidney disease. All three tests must be done. Hispanic people are counted apart from the races. Confidence intervals are Wilson’s.
              unit: "% of people"
              slice: objective = 'CKD-4.1'
              layout: {pool: bands}
            - item: CKD-4.2
              title: Yearly testing of creatinine, lipids, urine albumin, HbA1c and eyes in people with diabetes and chronic kidney disease
              position: 400
              cohort: People without kidney failure, aged 65 or more on 1 January and with Medicare Parts A and B all year, whose claims of that year show both diseases. All five tests must be done. Hispanic people are counted apart from the races. Confidence intervals are Wilson’s.
              unit: "% of people"
              slice: objective = 'CKD-4.2'
              layout: {pool: bands}
            - item: CKD-10
              title: Care by a nephrologist for over 12 months before first service
              position: 800
              cohort: New haemodialysis patients whose evidence form says whether they saw a nephrologist. Confidence intervals are Wilson’s.
              slice: objective = 'CKD-10'
              requires: [evidence_forms]
            - item: CKD-11.3
              title: A fistula in use or maturing at first service
              position: 900
              cohort: New haemodialysis patients aged 18 or more whose evidence form gives their vascular access. Confidence intervals are Wilson’s.
              slice: objective = 'CKD-11.3'
              requires: [evidence_forms]
            - item: CKD-12
              title: Wait-listed, or transplanted from a deceased donor, within a year of first service
              position: 1000
              cohort: New patients under 70, by year of first service. Those whose first graft is from a living donor and within a year are left out. The percentage is one minus the Kaplan-Meier estimate, censored at death, loss to follow-up or recovery, with a log(−log) confidence interval.
              slice: objective = 'CKD-12'
              requires: [waitlist, donor_types, dialysis_starts]
              layout: {averaged: percentage}
            - item: CKD-13.1
              title: Transplanted within three years of first service
              position: 1100
              cohort: New patients under 70, by year of first service. The percentage is one minus the Kaplan-Meier estimate, censored at death, with a log(−log) confidence interval.
              slice: objective = 'CKD-13.1'
              requires: [transplants, dialysis_starts]
              layout: {averaged: percentage}
            - item: CKD-13.2
              title: Pre-emptive transplants
              position: 1200
              cohort: New patients under 70. A transplant is pre-emptive if it is on the day of first service. Confidence intervals are Wilson’s.
              slice: objective = 'CKD-13.2'
              requires: [transplants, dialysis_starts]
