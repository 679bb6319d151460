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
              cohort: Patients who were children at onset.
              unit: per cent of patients
              slice: characteristic <> 'cause_of_death'
              requires: [children]
            - item: paediatric_cancer Table 2.1(b)
              title: Causes of death by age at onset
              position: 3
              cohort: Patients who were children at onset and died during follow-up.
              unit: per cent of deaths
              slice: characteristic = 'cause_of_death'
              requires: [children, deaths, death_causes]
          sums:
            - {name: donors, side: whole, count: patients, slice: characteristic = 'donor', matched_by: age_group}
            - {name: donors, side: parts, count: patients, slice: characteristic = 'transplants' and level <> '0', matched_by: age_group}
            - {name: dead_children, side: whole, count: patients, slice: level = 'dead', matched_by: age_group}
            - {name: dead_children, side: parts, count: patients, slice: characteristic = 'cause_of_death', matched_by: age_group}
            - {name: deaths_by_age, side: whole, count: patients, slice: level = 'dead', matched_by: age_group}
            - {name: cancers_by_age, side: whole, count: patients, slice: characteristic = 'cancer_after_onset' and level = 'yes', matched_by: age_group}
            - {name: graft_1, side: parts, count: patients, slice: characteristic = 'transplants' and age_group = 'all' and level >= '1'}
            - {name: graft_2, side: parts, count: patients, slice: characteristic = 'transplants' and age_group = 'all' and level >= '2'}
            - {name: graft_3, side: parts, count: patients, slice: characteristic = 'transplants' and age_group = 'all' and level >= '3'}
            - {name: graft_4, side: parts, count: patients, slice: characteristic = 'transplants' and age_group = 'all' and level >= '4'}
            - {name: children_under_15, side: parts, count: patients, slice: "characteristic = 'all' and age_group in ('0', '1-4', '5-9', '10-14')"}
            - {name: children_from_15, side: parts, count: patients, slice: characteristic = 'all' and age_group = '15-19'}
