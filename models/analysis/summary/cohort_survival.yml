models:
  - name: cohort_survival
    description: One row per length of follow-up and period of first service.
    data_tests:
      - key: {arguments: {columns: [years_followed, period]}}
    columns:
      - {name: years_followed, description: "1 or 5: survival is that at day 365 or day 1,826."}
      - {name: period, description: "The year or years of first service."}
      - {name: patients, description: "How many started in it, and were at risk by that day."}
      - {name: deaths, description: "Their deaths up to and including that day."}
      - {name: at_risk, description: "How many were at risk on that day. It is 0 where there is no estimate."}
      - {name: percent_alive, description: "Kaplan-Meier survival, as a percentage. It is null if on some day nobody was at risk."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: core
          cohort: Patients who started dialysis or had a pre-emptive transplant in each period, from first service to death or loss to follow-up, whatever their later treatment.
          unit: percent alive
          requires: [deaths]
          labels: [years_followed, period]
          counts: [patients, deaths]
          guards: [at_risk]
          estimates: [percent_alive, lower, upper]
          parts: {patients: [deaths]}
          order_by: [years_followed, period]
          layout: {chart: trend, x: period, y: percent_alive, pool: none, adjusted: none}
          footnote: These are Kaplan-Meier estimates. Years are pooled where they have few new patients. A patient who was not observed from first service is at risk only from the first observed day. Survival in an annual report may differ, since it leaves out such patients and those outside its area, and may begin at day 91.
          items:
            - item: core One-year survival
              title: Survival at one year, by year of first service
              position: 14
              slice: years_followed = 1
            - item: core Five-year survival
              title: Survival at five years, by year of first service
              position: 15
              slice: years_followed = 5
