models:
  - name: waitlist_waits
    description: One row per cohort, year and level.
    data_tests:
      - key: {arguments: {columns: [cohort, year, characteristic, level]}}
    columns:
      - {name: cohort, description: "`added` in the year, or `listed` on 31 December five years before the report year, who enter the curve on that day."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "Candidates for a kidney alone."}
      - {name: transplants, description: "Those whose time on the list ended in a transplant."}
      - {name: median_days, description: "The median wait from listing, to the nearest day. Null if the curve does not fall to half."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: adr_section_e
          cohort: Patients newly listed for a kidney alone, by year of listing. The wait counts from the start of unbroken time on the list, and is censored at removal, death or the end of the report year.
          unit: days
          requires: [waitlist, transplants]
          labels: [cohort, year, characteristic, level]
          guards: [patients, transplants]
          estimates: [median_days, lower, upper]
          order_by: [cohort, year, position]
          sums_over: [level, year]
          parts: {patients: [transplants]}
          layout: {across: year}
          footnote: Medians are Kaplan-Meier estimates. One is not available until half of the patients have had a transplant. Groups other than those of age are given for the last ten years.
          wording: {median_days: Median wait in days}
          items:
            - item: Table E.2
              title: Median wait for a transplant
              position: 200
              slice: cohort = 'added'
