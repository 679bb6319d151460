models:
  - name: spending_trends
    description: One row per measure of a year's whole spending, and year in which it is known.
    data_tests:
      - key: {arguments: {columns: [measure, year]}}
    columns:
      - {name: measure, description: "In millions of dollars, `medicare_paid`, `patient_obligation` or `all_medicare_millions`. In percent, `share_of_medicare` or `spending_growth`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: patients, description: "The patients whose payments it rests on. For growth, the fewer of the two years'."}
      - {name: estimate, description: "The measure's value."}
    config:
      meta:
        report:
          page: adr_chapter_9
          cohort: Payments for patients while Medicare is their primary or secondary payer, in years with complete claims.
          requires: [payments]
          labels: [measure, year]
          guards: [patients]
          estimates: [estimate]
          order_by: [position, year]
          layout: {across: measure, show: estimate}
          footnote: Payments include the pass-through amounts that Medicare adds for each day in hospital, and are not adjusted for inflation.
          items:
            - item: Figure 9.1
              title: Amounts paid by Medicare and owed by patients
              position: 100
              unit: millions of US dollars
              slice: measure in ('medicare_paid', 'patient_obligation')
              layout: {chart: trend, x: year, y: estimate, series: measure}
            - item: Figure 9.2
              title: All Medicare spending, and the share spent on this registry’s patients
              position: 200
              cohort: The total is what Medicare spent on all its beneficiaries. The share is what it paid for this registry’s patients, as their primary or secondary payer. That is the national share for kidney failure only if the registry covers the nation.
              unit: millions of US dollars; % of all Medicare spending
              slice: measure in ('all_medicare_millions', 'share_of_medicare')
              requires: [payments, medicare_spending]
              layout: {chart: trend, x: year, y: estimate, panel: measure, scales: free}
            - item: Figure 9.4
              title: Yearly growth in Medicare spending on these patients, under Parts A and B
              position: 400
              unit: "% change from the year before"
              slice: measure = 'spending_growth'
              layout: {chart: columns, x: year, y: estimate}
