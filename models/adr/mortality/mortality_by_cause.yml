models:
  - name: mortality_by_cause
    description: One row per period-prevalent cohort, year and group of causes of death.
    data_tests:
      - key: {arguments: {columns: [cohort, year, cause_group]}}
    columns:
      - {name: cohort, description: "{{ doc('prevalent_cohort') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: cause_group, description: "A group of `death_causes`, or `all`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: person_years, description: "{{ doc('prevalent_person_years') }}"}
      - {name: death_rate, description: "{{ doc('prevalent_death_rate') }}"}
      - {name: death_rate_lower, description: "{{ doc('prevalent_death_rate_lower') }}"}
      - {name: death_rate_upper, description: "{{ doc('prevalent_death_rate_upper') }}"}
    config:
      meta:
        report:
          page: adr_section_h
          cohort: The period-prevalent patients of Tables H.2, H.4 and H.10. {{ 'Dialysis patients who receive a graft during the year enter on the day of transplant, which departs from the USRDS methods.' if var('adr_transplant_day_rule', false) else 'A recipient enters on the 1 January after the transplant, so most deaths soon after the operation are counted neither under dialysis nor under transplant.' }}
          requires: [deaths, death_causes]
          labels: [cohort, year, cause_group]
          counts: [deaths]
          estimates: [person_years, death_rate, death_rate_lower, death_rate_upper]
          order_by: [cohort, position, year]
          sums_over: [cause_group, year]
          footnote: Confidence intervals are exact Poisson intervals.
          wording: {cause_group: Cause of death}
          layout: {across: year, blocks: cohort}
          items:
            - item: Table H.11
              title: Deaths by cause of death
              position: 1100
              unit: deaths
              layout: {show: deaths}
            - item: Table H.12
              title: Crude death rates by cause of death
              position: 1200
              unit: deaths per 1,000 person-years
              layout: {show: death_rate}
