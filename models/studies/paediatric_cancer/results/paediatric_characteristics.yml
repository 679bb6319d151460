models:
  - name: paediatric_characteristics
    description: One row per level of a characteristic and age group at onset, and for all ages.
    data_tests:
      - key: {arguments: {columns: [characteristic, level, age_group]}}
    columns:
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: age_group, description: "{{ doc('paediatric_age_group') }}"}
      - {name: age_position, description: "The order in which to show the age groups."}
      - {name: patients, description: "{{ doc('paediatric_patients') }}"}
      - {name: out_of, description: "{{ doc('paediatric_out_of') }}"}
      - {name: percentage, description: "{{ doc('paediatric_percentage') }}"}
    config:
      meta:
        report:
          page: paediatric_cancer
          labels: [characteristic, level, age_group]
          counts: [patients]
          estimates: [percentage]
          order_by: [position, age_position]
          sums_over: [level, age_group]
          layout: {across: age_group, join: true}
          items:
            - item: paediatric_cancer Table 2.1
              title: Patient characteristics by age at onset
              position: 2
              cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure.
              unit: percentage of patients
              slice: characteristic <> 'cause_of_death'
              requires: [children]
            - item: paediatric_cancer Table 2.1(b)
              title: Causes of death by age at onset
              position: 3
              cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, who died during follow-up.
              unit: percentage of deaths
              slice: characteristic = 'cause_of_death'
              requires: [children, deaths, death_causes]
