models:
  - name: waitlist_access
    description: One row per kind of donor, year of first service and level.
    data_tests:
      - key: {arguments: {columns: [donors, year, characteristic, level]}}
    columns:
      - {name: donors, description: "Which transplants count: `deceased` or `any_donor`."}
      - {name: year, description: "The year of first service."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "New patients."}
      - {name: events, description: "Those listed or transplanted by day 365."}
      - {name: percentage, description: "Their share, by Kaplan-Meier. Null if follow-up ends sooner."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: adr_section_e
          cohort: New patients, by year of first service. Follow-up ends at death, loss to follow-up or recovery.
          unit: percentage of new patients
          requires: [waitlist, donor_types, dialysis_starts]
          labels: [donors, year, characteristic, level]
          guards: [patients, events]
          estimates: [percentage, lower, upper]
          order_by: [donors, year, position]
          sums_over: [level, year]
          parts: {patients: [events]}
          layout: {chart: trend, x: year, y: percentage, series: level, across: level, averaged: percentage}
          footnote: Percentages are Kaplan-Meier estimates, with log(-log) confidence intervals. Groups other than those of age are given for the last ten years.
          items:
            - item: Figure 6.2
              title: Listed or transplanted within a year of first service, by age
              page: adr_chapter_6
              position: 200
              slice: donors = 'any_donor' and characteristic = 'age_group'
              requires: [waitlist, age, transplants, dialysis_starts]
            - item: Table E.5
              title: Listed, or transplanted from a deceased donor, within a year, by age
              position: 500
              cohort: &deceased New patients, by year of first service. Follow-up ends at death, loss to follow-up or recovery. Those who had a first graft from a living donor within the year are left out.
              slice: donors = 'deceased' and characteristic in ('all', 'age_group')
            - item: Table E.5.2
              title: Listed, or transplanted from any donor, within a year, by age
              position: 502
              slice: donors = 'any_donor' and characteristic in ('all', 'age_group')
              requires: [waitlist, transplants, dialysis_starts]
            - item: Table E.5.3
              title: Listed, or transplanted from a deceased donor, within a year, by sex and race
              position: 503
              cohort: *deceased
              slice: donors = 'deceased' and characteristic in ('sex', 'race')
              layout: {across: [characteristic, level]}
            - item: Table E.5.4
              title: Listed, or transplanted from a deceased donor, within a year, by ethnicity and primary cause
              position: 504
              cohort: *deceased
              slice: donors = 'deceased' and characteristic in ('ethnicity', 'main_cause')
              layout: {across: [characteristic, level]}
            - item: Table E.5.5
              title: Listed, or transplanted from any donor, within a year, by sex and race
              position: 505
              slice: donors = 'any_donor' and characteristic in ('sex', 'race')
              requires: [waitlist, transplants, dialysis_starts]
              layout: {across: [characteristic, level]}
            - item: Table E.5.6
              title: Listed, or transplanted from any donor, within a year, by ethnicity and primary cause
              position: 506
              slice: donors = 'any_donor' and characteristic in ('ethnicity', 'main_cause')
              requires: [waitlist, transplants, dialysis_starts]
              layout: {across: [characteristic, level]}
