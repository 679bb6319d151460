models:
  - name: report_settings
    description: One row per year or rule that the whole report shares.
    data_tests:
      - key: {arguments: {columns: [position]}}
    columns:
      - {name: position, description: "{{ doc('position') }}"}
      - {name: setting, description: "What is set."}
      - {name: choice, description: "How, in words."}
    config:
      meta:
        report:
          page: adr_introduction
          cohort: These rules apply to every chapter and reference section.
          labels: [setting]
          notes: [choice]
          order_by: [position]
          layout: {show: choice, years: none}
          wording:
            setting: Rule
            choice: In this report
          items:
            - item: Settings
              title: Years and rules of this report
              position: 1
