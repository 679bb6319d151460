models:
  - name: provider_counts
    description: One row per year, characteristic and level of the dialysis units open in that year.
    data_tests:
      - key: {arguments: {columns: [year, characteristic, level]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: is_recent, description: "Whether it is one of the report's last three years."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: units, description: "Units open."}
      - {name: patients, description: "Their patients at the end of the year. Null if none has a count."}
    config:
      meta:
        report:
          page: adr_section_j
          cohort: Dialysis units that were on record for the year, or treated a patient on its 31 December.
          unit: units and patients
          requires: [facilities]
          labels: [year, characteristic, level]
          counts: [patients]
          estimates: [units]
          order_by: [position, level, year]
          sums_over: [level]
          footnote: A unit's patients are those that it reported for the year, or else those in the registry on 31 December. A unit whose record gives no year counts as open in every year.
          layout: {show: [units, patients]}
          wording: {units: Dialysis units, hospital_basis: Hospital-based or freestanding, no_chain: In no chain}
          items:
            - item: Figure 8.1.a
              title: Dialysis units, by provider type
              page: adr_chapter_8
              position: 100
              unit: dialysis units
              slice: characteristic = 'provider_type' and is_recent
              layout: {chart: trend, x: year, y: units, series: level, across: year, show: units}
            - item: Figure 8.1.b
              title: Dialysis patients, by provider type
              page: adr_chapter_8
              position: 110
              cohort: Patients of dialysis units at the end of the year.
              unit: patients
              slice: characteristic = 'provider_type' and is_recent and patients is not null
              layout: {chart: trend, x: year, y: patients, series: level, across: year, show: patients}
            - item: Figure i.1
              title: Patients of dialysis units at the end of each year
              page: adr_introduction
              position: 10
              unit: patients
              slice: characteristic = 'all' and patients is not null
              layout: {chart: columns, x: year, y: patients, series: [], across: []}
              cohort: Dialysis units that were on record for the year, or treated a patient on its 31 December. The table gives the number of units too.
            - item: Table J.1
              title: Units and patients, by provider type
              position: 100
              slice: characteristic in ('all', 'provider_type')
              layout: {across: level}
            - item: Table J.2
              title: Units and patients, by ownership
              position: 200
              slice: characteristic = 'ownership'
              layout: {across: level}
            - item: Table J.3
              title: Units and patients, hospital-based and freestanding
              position: 300
              slice: characteristic = 'hospital_basis'
              layout: {across: level}
            - item: Table J.4
              title: Units and patients, by chain
              position: 400
              cohort: Units of the report year. A hospital-based unit is in no chain.
              slice: characteristic = 'chain'
            - item: Table J.5
              title: Units and patients, by the unit's state
              position: 500
              cohort: Units of the report year.
              slice: characteristic = 'state'
