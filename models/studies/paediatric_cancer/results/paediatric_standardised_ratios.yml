models:
  - name: paediatric_standardised_ratios
    description: One row per measure and subgroup.
    data_tests:
      - key: {arguments: {columns: [measure, characteristic, level]}}
    columns:
      - {name: measure, description: "`smr` for deaths, `sir` for first cancers."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: person_years, description: "Years at risk that have a population rate."}
      - {name: events, description: "The events observed in them."}
      - {name: expected, description: "The events expected in them. Null if every rate is 0."}
      - {name: ratio, description: "Observed over expected."}
      - {name: lower, description: "The exact Poisson lower 95% limit."}
      - {name: upper, description: "The exact Poisson upper 95% limit."}
      - name: wilson_hilferty_lower
        description: "The lower 95% limit, by Wilson and Hilferty's approximation."
      - name: wilson_hilferty_upper
        description: "The upper 95% limit, by Wilson and Hilferty's approximation."
      - name: log_normal_lower
        description: "The lower 95% limit, as in the report's tables. Null with no events."
      - name: log_normal_upper
        description: "The upper 95% limit, as in the report's tables. Null with no events."
      - name: fallback_person_years
        description: "Years whose death rate is that of all races, another year or the last age band."
      - {name: unrated_person_years, description: "Years left out for want of a population rate."}
      - {name: unrated_events, description: "The events left out with them."}
      - {name: position, description: "{{ doc('position') }}"}
    config:
      meta:
        report:
          page: paediatric_cancer
          cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, in the years for which the incidence of cancer in the general population is known.
          unit: observed over expected cancers
          requires: [children, deaths, sex, population_rates]
          labels: [measure, characteristic, level]
          counts: [events]
          estimates: [expected, ratio, lower, upper, log_normal_lower, log_normal_upper]
          order_by: [measure, position]
          sums_over: [level]
          layout: {chart: forest, x: ratio, rows: [characteristic, level]}
          footnote: Expected events are those of the general population of the same age, sex and year. Confidence intervals are exact Poisson intervals. The downloads have log-normal ones too.
          items:
            - item: paediatric_cancer Project 2 Table 3.1
              title: Standardised mortality ratios
              position: 54
              cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, for whom there is a death rate of the general population.
              slice: measure = 'smr'
              layout: {chart: []}
              unit: observed over expected deaths
            - item: paediatric_cancer Project 2 Figure 3.1
              title: Standardised mortality ratios
              position: 55
              cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, for whom there is a death rate of the general population.
              slice: measure = 'smr'
              unit: observed over expected deaths
            - item: paediatric_cancer Project 2 Table 4.1
              title: Standardised incidence ratios of cancer
              position: 56
              slice: measure = 'sir' and characteristic <> 'site_group'
              requires: [children, sex, cancers, cancer_incidence]
              layout: {chart: []}
            - item: paediatric_cancer Project 2 Figure 4.1
              title: Standardised incidence ratios of cancer
              position: 57
              slice: measure = 'sir' and characteristic <> 'site_group'
              requires: [children, sex, cancers, cancer_incidence]
            - item: paediatric_cancer Project 2 Table 4.2
              title: Standardised incidence ratios of cancer by site
              position: 58
              slice: measure = 'sir' and characteristic in ('all', 'site_group')
              requires: [children, sex, cancers, cancer_incidence_by_site]
              layout: {chart: []}
            - item: paediatric_cancer Project 2 Figure 4.2
              title: Standardised incidence ratios of cancer by site
              position: 59
              slice: measure = 'sir' and characteristic in ('all', 'site_group')
              requires: [children, sex, cancers, cancer_incidence_by_site]
