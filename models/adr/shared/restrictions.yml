models:
  - name: restrictions
    description: One row per restriction that a cohort may have.
    data_tests:
      - key: {arguments: {columns: [position]}}
    columns:
      - {name: position, description: "{{ doc('position') }}"}
      - {name: criterion, description: "Whom it leaves out."}
      - {name: patients, description: "All patients of the report."}
      - {name: left_out, description: "Those whom it leaves out."}
    config:
      meta:
        report:
          page: adr_introduction
          cohort: All patients who began treatment by the end of the report year. Each table says which of these restrictions it applies.
          unit: patients
          labels: [criterion]
          counts: [patients, left_out]
          order_by: [position]
          parts: {patients: [left_out]}
          layout: {years: none}
          items:
            - item: Restrictions
              title: Patients left out by each restriction
              position: 2
