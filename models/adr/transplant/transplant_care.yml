models:
  - name: transplant_care
    description: One row per topic, year of transplant and finding.
    data_tests:
      - key: {arguments: {columns: [topic, year, finding]}}
    columns:
      - {name: topic, description: "`rejection`, `drugs_at_transplant` or `drugs_at_one_year`."}
      - {name: year, description: "The year of the transplant."}
      - {name: recipients, description: "Eligible grafts with a report on the topic. For rejection, also those lost within the year, but none in a year with no `no_rejection`."}
      - {name: unreported, description: "The other eligible grafts, which are in no share."}
      - {name: finding, description: "`any_rejection`, `biopsy_proven`, or a class of drug."}
      - {name: events, description: "Grafts with the finding, each once. Null if none has a report."}
      - {name: percentage, description: "Their share of `recipients`."}
    config:
      meta:
        report:
          page: adr_chapter_6
          unit: percentage of recipients
          labels: [topic, finding, year]
          counts: [recipients, events]
          estimates: [percentage]
          order_by: [topic, finding, year]
          sums_over: [year]
          parts: {recipients: [events]}
          layout: {chart: trend, x: year, y: percentage, series: finding, across: finding, show: percentage}
          footnote: Adults are those aged {{ var('adr_child_under_age', 20) }} or more at the transplant. Recipients with no report are left out.
          items:
            - item: Figure 6.10
              title: Acute rejection in the first year, by year of transplant
              position: 1000
              cohort: Adults with a first graft of a kidney alone that functioned at discharge. They have a later report on rejection, or lost the graft within the year.
              slice: topic = 'rejection' and recipients > 0
              requires: [rejections]
            - item: Figure 6.13
              title: Immunosuppressive drugs at transplant and at one year, by year of transplant
              position: 1300
              cohort: Adult recipients with any drug reported at the transplant, or at one year with a functioning graft.
              slice: topic <> 'rejection' and recipients > 0
              requires: [medications]
              layout: {panel: topic, across: [topic, finding]}
