models:
  - name: transplant_rates
    description: One row per donor type, year and level.
    data_tests:
      - key: {arguments: {columns: [donor_type, year, characteristic, level]}}
    columns:
      - {name: donor_type, description: "`deceased`, `living`, `unknown` or `all`."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: transplants, description: "Transplants, with the pre-emptive."}
      - {name: person_years, description: "Years on dialysis, the same for each donor type. Null if there are none."}
      - {name: rate, description: "Transplants per 100 of those years."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
    config:
      meta:
        report:
          page: adr_chapter_6
          cohort: All kidney transplants.
          unit: transplants
          requires: [donor_types]
          labels: [donor_type, year, characteristic, level]
          counts: [transplants]
          estimates: [person_years, rate, lower, upper]
          order_by: [donor_type, position, year]
          sums_over: [level, donor_type, year]
          layout: {chart: trend, x: year, y: rate, series: level, panel: characteristic, across: level, show: rate}
          footnote: Some groups are given for the last ten years only.
          items:
            - item: Figure 6.1.c
              title: Transplants by donor type
              position: 103
              slice: level = 'all'
              requires: [transplants]
              layout: {y: transplants, series: donor_type, across: donor_type, show: transplants}
            - item: Figure 6.4
              title: Transplants from deceased donors
              position: 400
              cohort: Kidney transplants from deceased donors.
              slice: donor_type = 'deceased' and level = 'all'
              layout: {chart: columns, y: transplants, across: [], show: transplants}
            - item: Figure 6.5
              title: Rates of transplants from deceased donors, by age, sex, race and primary cause
              position: 500
              cohort: Transplants from deceased donors, including pre-emptive ones, over all time on dialysis. Cystic disease is among the other causes.
              unit: transplants per 100 dialysis patient-years
              slice: donor_type = 'deceased' and characteristic in ('age_group', 'sex', 'race', 'main_cause')
              requires: [donor_types, dialysis]
              layout: {across: [characteristic, level]}
            - item: Figure 6.6
              title: Transplants from living donors
              position: 600
              cohort: Kidney transplants from living donors.
              slice: donor_type = 'living' and level = 'all'
              layout: {chart: columns, y: transplants, across: [], show: transplants}
            - item: Figure 6.7
              title: Rates of transplants from living donors, by age, sex, race and primary cause
              position: 700
              cohort: Transplants from living donors, including pre-emptive ones, over all time on dialysis. Cystic disease is among the other causes.
              unit: transplants per 100 dialysis patient-years
              slice: donor_type = 'living' and characteristic in ('age_group', 'sex', 'race', 'main_cause')
              requires: [donor_types, dialysis]
              layout: {across: [characteristic, level]}
            - item: Figure 7.2.a transplantation
              title: Transplant rate of children
              page: adr_chapter_7
              position: 201
              cohort: Transplants at ages 0 to 19, including pre-emptive ones, over all time on dialysis at those ages.
              unit: transplants per 100 dialysis patient-years
              slice: donor_type = 'all' and level = '0-19' and rate is not null
              requires: [transplants, dialysis, age]
              layout: {across: [], show: [transplants, rate]}
            - item: Figure 7.2.c
              title: Transplants in children, by donor type
              page: adr_chapter_7
              position: 203
              cohort: Kidney transplants at ages 0 to 19.
              slice: level = '0-19'
              requires: [transplants, age]
              layout: {y: transplants, series: donor_type, across: donor_type, show: transplants}
            - item: Table E.6
              title: Transplants, by the characteristics of the recipient
              page: adr_section_e
              position: 600
              slice: donor_type = 'all'
              requires: [transplants]
              layout: {show: transplants, across: year}
            - item: Table E.7
              title: Transplants, by donor type and the characteristics of the recipient
              page: adr_section_e
              position: 700
              slice: donor_type <> 'all'
              layout: {show: transplants, across: year}
            - item: Table E.9
              title: Transplant rates, by donor type and the characteristics of the recipient
              page: adr_section_e
              position: 900
              cohort: All transplants, including pre-emptive ones, over all time on dialysis.
              unit: transplants per 100 dialysis patient-years
              slice: rate is not null
              requires: [transplants, dialysis]
              layout: {across: donor_type}
