models:
  - name: paediatric_period_summary
    description: One row per treatment period. Durations are of the patients who had that period.
    data_tests:
      - key: {arguments: {columns: [treatment_period]}}
    columns:
      - {name: treatment_period, description: "{{ doc('paediatric_treatment_period') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "{{ doc('paediatric_patients') }}"}
      - {name: mean_years, description: "The mean duration."}
      - {name: sd_years, description: "Its standard deviation. Null for one patient."}
      - {name: lower_quartile_years, description: "The lower quartile of the durations."}
      - {name: median_years, description: "The median duration."}
      - {name: upper_quartile_years, description: "The upper quartile of the durations."}
      - name: person_years
        description: "Years at risk of a first cancer. Null if there are none, or no cancers input."
      - {name: events, description: "First cancers after onset."}
      - {name: rate, description: "{{ doc('paediatric_rate') }}"}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: paediatric_cancer
          cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure.
          unit: years, and for the rate first cancers per 1,000 person-years
          requires: [children]
          labels: [treatment_period]
          counts: [patients, events]
          estimates: [mean_years, sd_years, median_years, lower_quartile_years, upper_quartile_years, person_years, rate, lower, upper]
          order_by: [position]
          sums_over: [treatment_period]
          rests_on: {patients: [mean_years, sd_years, median_years, lower_quartile_years, upper_quartile_years, person_years]}
          footnote: D1 is dialysis before a first graft, T1 the first graft, D2 dialysis after it, and so on.{{ ' Patients and durations are of the periods that were observed from their first day.' if var('study_start', none) else '' }}
          layout: {adjusted: none}
          items:
            - item: paediatric_cancer Table 2.2
              title: Duration of each treatment period, and the incidence of a first cancer in it
              position: 4
