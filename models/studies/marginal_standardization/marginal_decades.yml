models:
  - name: marginal_decades
    description: One row per calendar decade in which patients enter.
    data_tests:
      - key: {arguments: {columns: [decade]}}
    columns:
      - {name: decade, description: Its first year.}
      - {name: entry_years, description: In how many of its years patients enter.}
      - {name: patients, description: How many enter.}
      - {name: drawn, description: How many of them the standard population takes.}
    config:
      meta:
        report:
          page: marginal_standardization
          cohort: Patients who start treatment in the study's year groups
          unit: patients
          labels: [decade]
          notes: [entry_years]
          counts: [patients, drawn]
          order_by: [decade]
          sums_over: [decade]
          parts: {patients: [drawn]}
          items:
            - item: marginal_standardization Standard draw
              title: Patients drawn from each decade for the standard population
              position: 7
