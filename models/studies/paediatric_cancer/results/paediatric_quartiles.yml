models:
  - name: paediatric_quartiles
    description: One row per outcome and quartile of the time to it.
    data_tests:
      - key: {arguments: {columns: [outcome, probability]}}
    columns:
      - {name: outcome, description: "{{ doc('paediatric_outcome') }}"}
      - {name: probability, description: "The share who have had the event."}
      - {name: patients, description: "{{ doc('paediatric_patients') }}"}
      - {name: events, description: "{{ doc('paediatric_events') }}"}
      - {name: person_years, description: "{{ doc('paediatric_person_years') }}"}
      - {name: rate, description: "{{ doc('paediatric_rate') }}"}
      - name: estimate
        description: "The years until they have. Null if the curve does not get there."
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: paediatric_cancer
          cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure.
          unit: years
          labels: [outcome, probability]
          counts: [patients, events]
          estimates: [person_years, rate, estimate, lower, upper]
          order_by: [outcome, probability]
          parts: {patients: [events]}
          layout: {show: [patients, events, person_years, rate, estimate], adjusted: none}
          footnote: The estimate is the number of years by which that proportion has had the event. It is not available if the Kaplan-Meier curve does not get there. The rate is per 1,000 person-years.
          wording: {probability: Proportion with the event}
          items:
            - item: paediatric_cancer Cancer quartiles
              title: Quartiles of the time to first cancer
              position: 9
              slice: outcome = 'cancer'
              requires: [children, cancers]
            - item: paediatric_cancer Table 4.1.1
              title: Quartiles of the time to first graft failure
              position: 21
              cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, from their first transplant.
              slice: outcome = 'graft_failure'
              requires: [children, transplants, graft_failures]
            - item: paediatric_cancer Table 5.2.1
              title: Quartiles of the time to death
              position: 35
              slice: outcome = 'death'
              requires: [children, deaths]
