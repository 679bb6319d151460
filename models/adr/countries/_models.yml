models:
  - name: country_cells
    description: One row per country, year, age group and measure that a form gives, or that follows from it.
    data_tests:
      - key: {arguments: {columns: [country_name, year, age_group, measure]}}
    columns:
      - {name: country_name, description: "{{ doc('form_country_name') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age_group, description: "{{ doc('form_age_group') }}"}
      - {name: measure, description: "{{ doc('form_measure') }}"}
      - {name: number, description: "{{ doc('form_number') }}"}
      - {name: origin, description: "{{ doc('form_origin') }}"}

  - name: country_form_problems
    description: One row per cell of a collection form, problem, and number with which the cell disagrees.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [country_name, year, age_group, measure, problem, compared_with]}}
    columns:
      - {name: country_name, description: "{{ doc('form_country_name') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age_group, description: "{{ doc('form_age_group') }}"}
      - {name: measure, description: "{{ doc('form_measure') }}"}
      - {name: number, description: "{{ doc('form_number') }}"}
      - {name: problem, description: "`age_groups_do_not_sum`, `parts_exceed_whole`, `parts_fall_short`, `no_population` or `jump`."}
      - {name: compared_with, description: "What the cell was held against: its age groups, other measures, or an earlier year."}
      - {name: compared_number, description: "Their count. Null for a population that was not given."}

  - name: country_checks
    description: One row per check on the countries' collection forms.
    data_tests:
      - key: {arguments: {columns: [check_name]}}
    columns:
      - {name: check_name, description: "{{ doc('check_name') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: failing_rows, description: "{{ doc('failing_rows') }}"}
      - {name: checked_rows, description: "{{ doc('checked_rows') }}"}
      - {name: message, description: "What the failing rows are."}
