models:
  - name: transplant_details
    description: One row per period, donor type and level.
    data_tests:
      - key: {arguments: {columns: [period, donor_type, characteristic, level]}}
    columns:
      - {name: period, description: "Five years, counted back from the report year, such as `2010-2014`."}
      - {name: donor_type, description: "`deceased`, `living` or `unknown`."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: transplants, description: "Transplants."}
      - {name: percentage, description: "Their share of the period's transplants of that donor type."}
    config:
      meta:
        report:
          page: adr_section_e
          unit: transplants, and their percentage
          labels: [period, donor_type, characteristic, level]
          counts: [transplants]
          estimates: [percentage]
          order_by: [period, donor_type, position]
          sums_over: [level, donor_type, period]
          layout: {across: [period, donor_type], join: true}
          items:
            - item: Table E.8
              title: Transplants by donor type, graft, panel reactive antibody and serology
              position: 800
              cohort: Kidney transplants of the last ten years. A serology is positive if any report of the graft says so.
              slice: characteristic <> 'cold_ischemia_hours'
              requires: [transplants]
            - item: Table E.8.2
              title: Cold ischaemia time
              position: 802
              cohort: Kidney transplants of the last ten years from deceased donors.
              slice: characteristic = 'cold_ischemia_hours'
              requires: [donor_types]
