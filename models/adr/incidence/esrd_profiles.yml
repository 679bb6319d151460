models:
  - name: esrd_profiles
    description: One row per measure, subgroup and level of a characteristic, for the latest years.
    data_tests:
      - key: {arguments: {columns: [measure, split_by, subgroup, characteristic, level]}}
    columns:
      - {name: measure, description: "{{ doc('esrd_measure') }}"}
      - {name: years, description: "The years that are pooled."}
      - {name: split_by, description: "`modality`, `area`, or `cause` within the main area."}
      - {name: subgroup, description: "The modality, area or cause, or `all`."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "How many there are."}
      - {name: percentage, description: "Their share of the level's patients."}
    config:
      meta:
        report:
          page: adr_section_d
          cohort: Patients on treatment on 31 December, wherever they live.
          unit: patients, and % of their row
          requires: [deaths]
          labels: [measure, split_by, characteristic, level, subgroup]
          notes: [years]
          counts: [patients]
          estimates: [percentage]
          order_by: [measure, position, level]
          sums_over: [subgroup, level]
          layout: {across: subgroup, show: [patients, percentage], join: true, omit: [measure, years]}
          items:
            - item: Table A.4
              title: New patients, by primary cause and age
              page: adr_section_a
              position: 400
              cohort: &new >-
                New patients who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Age is at first service. Other causes include cystic, urological, unknown and missing ones.
              slice: measure = 'incident' and split_by = 'cause' and characteristic = 'age_group'
              requires: [primary_cause, age]
            - item: Table A.5
              title: New patients, by primary cause and sex
              page: adr_section_a
              position: 500
              cohort: *new
              slice: measure = 'incident' and split_by = 'cause' and characteristic = 'sex'
              requires: [primary_cause, sex]
            - item: Table A.6
              title: New patients, by area of residence and characteristic
              page: adr_section_a
              position: 600
              cohort: New patients, wherever they live. Age is at first service.
              slice: measure = 'incident' and split_by = 'area'
              requires: []
            - item: Table A.7
              title: New patients, by primary cause and race or ethnicity
              page: adr_section_a
              position: 700
              cohort: *new
              slice: measure = 'incident' and split_by = 'cause' and characteristic in ('race', 'ethnicity')
              requires: [primary_cause]
            - item: Table B.4
              title: Prevalent patients, by primary cause and age
              page: adr_section_b
              position: 400
              cohort: &prevalent >-
                Patients on treatment on 31 December who live in the registry's main area
                {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
                Age is on that day. Other causes include cystic, urological, unknown and missing ones.
              slice: measure = 'prevalent' and split_by = 'cause' and characteristic = 'age_group'
              requires: [primary_cause, age, deaths]
            - item: Table B.5
              title: Prevalent patients, by primary cause and sex
              page: adr_section_b
              position: 500
              cohort: *prevalent
              slice: measure = 'prevalent' and split_by = 'cause' and characteristic = 'sex'
              requires: [primary_cause, sex, deaths]
            - item: Table B.6
              title: Prevalent patients, by area of residence and characteristic
              page: adr_section_b
              position: 600
              cohort: Patients on treatment on 31 December, wherever they live. Age is on that day.
              slice: measure = 'prevalent' and split_by = 'area'
            - item: Table B.7
              title: Prevalent patients, by primary cause and race or ethnicity
              page: adr_section_b
              position: 700
              cohort: *prevalent
              slice: measure = 'prevalent' and split_by = 'cause' and characteristic in ('race', 'ethnicity')
              requires: [primary_cause, deaths]
            - item: Table D.3
              title: New patients, by modality and age
              position: 300
              cohort: New patients, wherever they live. Age is at first service.
              slice: measure = 'incident' and split_by = 'modality' and characteristic = 'age_group'
              requires: [age]
            - item: Table D.4
              title: New patients, by modality and sex
              position: 400
              cohort: New patients, wherever they live.
              slice: measure = 'incident' and split_by = 'modality' and characteristic = 'sex'
              requires: [sex]
            - item: Table D.5
              title: New patients, by modality and race or ethnicity
              position: 500
              cohort: New patients, wherever they live.
              slice: measure = 'incident' and split_by = 'modality' and characteristic in ('race', 'ethnicity')
              requires: []
            - item: Table D.6
              title: New patients, by modality and primary cause
              position: 600
              cohort: New patients, wherever they live. Other causes include cystic, urological, unknown and missing ones.
              slice: measure = 'incident' and split_by = 'modality' and characteristic = 'main_cause'
              requires: [primary_cause]
            - item: Table D.7
              title: Prevalent patients, by modality and age
              position: 700
              cohort: Patients on treatment on 31 December, wherever they live. Age is on that day.
              slice: measure = 'prevalent' and split_by = 'modality' and characteristic = 'age_group'
              requires: [age, deaths]
            - item: Table D.8
              title: Prevalent patients, by modality and sex
              position: 800
              slice: measure = 'prevalent' and split_by = 'modality' and characteristic = 'sex'
              requires: [sex, deaths]
            - item: Table D.9
              title: Prevalent patients, by modality and race or ethnicity
              position: 900
              slice: measure = 'prevalent' and split_by = 'modality' and characteristic in ('race', 'ethnicity')
            - item: Table D.10
              title: Prevalent patients, by modality and primary cause
              position: 1000
              cohort: Patients on treatment on 31 December, wherever they live. Other causes include cystic, urological, unknown and missing ones.
              slice: measure = 'prevalent' and split_by = 'modality' and characteristic = 'main_cause'
              requires: [primary_cause, deaths]
            - item: Table D.11
              title: New and prevalent patients, by modality and ESRD network
              position: 1100
              cohort: New patients of the last five years, and patients on treatment on 31 December of the last year.
              slice: split_by = 'modality' and characteristic in ('all', 'network')
              requires: [networks, deaths]
              layout: {omit: []}
            - item: Table D.13
              title: Prevalent patients, by modality and whole years since first service
              position: 1300
              slice: split_by = 'modality' and characteristic = 'vintage'
            - item: Table D.14
              title: Prevalent patients, by modality and whole years on it
              position: 1400
              cohort: Patients on treatment on 31 December, wherever they live. A new graft, or a change such as from CAPD to CCPD, starts the count again.
              slice: split_by = 'modality' and characteristic = 'years_on_modality'
            - item: Table D.15
              title: New patients, by modality and state or region
              position: 1500
              cohort: New patients, wherever they live.
              slice: measure = 'incident' and split_by = 'modality' and characteristic = 'state'
              requires: [states]
            - item: Table D.16
              title: Prevalent patients, by modality and state or region
              position: 1600
              slice: measure = 'prevalent' and split_by = 'modality' and characteristic = 'state'
              requires: [states, deaths]
