models:
  - name: population_counts
    description: One row per year and level of the general population, and per category of the standard.
    data_tests:
      - key: {arguments: {columns: [is_standard, year, characteristic, level, age_group, sex, race], nullable: [year]}}
    columns:
      - {name: is_standard, description: "Whether it is a category of the standard population."}
      - {name: year, description: "Calendar year. Null for the weights of the var `report_standard`."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: age_group, description: "The standard's age band, or `all`."}
      - {name: sex, description: "A sex, or `all`."}
      - {name: race, description: "A race, or `all`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: population, description: "The people in the general population."}
    config:
      meta:
        report:
          page: adr_section_m
          cohort: >-
            People who live in the registry's main area
            {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
          unit: people
          requires: [population]
          labels: [is_standard, characteristic, level, year, age_group, sex, race]
          layout: {whole_years: true, omit: [is_standard, year]}
          estimates: [population]
          order_by: [characteristic, position, level, year]
          items:
            - item: Table M.1
              title: Population, by year and characteristic
              position: 100
              slice: not is_standard and characteristic not in ('state', 'rated_network')
              layout: {across: year}
            - item: Table M.2
              title: Population, by year and state or region
              position: 200
              slice: characteristic = 'state'
              requires: [population, state_population]
              layout: {across: year}
            - item: Table M.3
              title: Population, by year and ESRD network
              position: 300
              slice: characteristic = 'rated_network'
              requires: [population, state_population, networks]
              layout: {across: year}
            - item: Table M.4
              title: The standard population of adjusted rates
              uses_report_standard: true
              position: 400
              cohort: The population to which adjusted rates of incidence and prevalence are standardised.
              slice: is_standard
              layout: {across: [race, sex]}
