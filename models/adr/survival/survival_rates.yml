models:
  - name: survival_rates
    description: One row per curve and interval of follow-up.
    data_tests:
      - key:
          arguments:
            columns: [analysis, treatment, outcome, year, period, characteristic, level, to_day]
            nullable: [year, period]
    columns:
      - {name: analysis, description: "The row of the seed `survival_analyses`."}
      - {name: treatment, description: "{{ doc('survival_treatment') }}"}
      - {name: outcome, description: "{{ doc('survival_outcome') }}"}
      - {name: year, description: "The year of entry. Null if years are pooled."}
      - {name: period, description: "The years of entry, if they are pooled."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: from_day, description: "The curve's previous day, or 0. The interval begins just after it."}
      - {name: to_day, description: "The interval's last day."}
      - {name: follow_up, description: "The time of follow-up, in words."}
      - {name: patients, description: "The new patients or grafts that entered."}
      - {name: at_risk, description: "Those at risk on the last day."}
      - {name: events, description: "The deaths in the interval."}
      - {name: other_events, description: "The events of the sister levels with fewer."}
      - {name: crude_rate, description: "Deaths per 1,000 patient-years, from the Kaplan-Meier curve."}
      - {name: adjusted_rate, description: "The mean predicted rate over the reference population."}
      - {name: adjusted_lower, description: "{{ doc('lower') }}"}
      - {name: adjusted_upper, description: "{{ doc('upper') }}"}
      - {name: adjusted_for, description: "The covariates of the model, or `nothing`."}
      - {name: joined_levels, description: "Those in which a level with no events was joined to another, or `none`."}
    config:
      meta:
        report:
          page: adr_chapter_7
          cohort: New patients aged 0 to {{ var('adr_child_under_age', 20) - 1 }}. Follow-up on dialysis ends at a transplant, recovery or loss to follow-up, and the transplant group is that of first grafts at those ages. Figures are standardised to the new patients of those ages in the reference year and the year before.
          unit: deaths per 1,000 patient-years
          requires: [age, deaths, death_causes]
          labels: [treatment, outcome, year, period, characteristic, level, follow_up]
          notes: [adjusted_for, joined_levels]
          guards: [patients, events]
          estimates: [adjusted_rate, adjusted_lower, adjusted_upper]
          order_by: [outcome, treatment, year, period, position, level, to_day]
          sums_over: [level, year, period, follow_up]
          footnote: Each rate is the mean of a Cox model's predictions over the standard population. Time counts from {{ 'day 91 of treatment' if var('adr_ninety_day_rule', false) else 'first service' }}, or for a graft from the transplant. The downloads say where a level with no events was merged with another.
          layout: {omit: [adjusted_for, joined_levels]}
          items:
            - item: Figure 5.1
              title: Adjusted mortality in each of the first five years of treatment, by modality and year of entry
              page: adr_chapter_5
              position: 100
              cohort: New patients and recipients of a first graft, of known age and sex. Follow-up on dialysis ends at a transplant, recovery or loss to follow-up.{{ ' US residents outside the states and territories are left out.' if var('country', 'US') == 'US' else '' }} Adjusted figures are standardised to all new patients of the reference year. These rates do not multiply out to the survival of Table 5.2. Each is averaged over the whole standard population, as if all of it had lived to that year, whereas in Table 5.2 those at highest risk die first.
              slice: analysis = 'yearly_mortality'
              requires: [deaths]
              layout: {chart: trend, x: year, y: adjusted_rate, series: follow_up, panel: treatment, across: follow_up, averaged: adjusted_rate}
            - item: Figure 5.3
              title: Adjusted mortality in each month of the first year of haemodialysis, by cause of death
              page: adr_chapter_5
              position: 300
              cohort: &hemodialysis New haemodialysis patients of known age, sex and primary cause, followed to death, transplant, recovery or loss to follow-up.{{ ' US residents outside the states and territories are left out.' if var('country', 'US') == 'US' else '' }} Rates are standardised to such patients in the reference year.
              slice: analysis = 'monthly_mortality'
              requires: [deaths, dialysis]
              layout: {chart: trend, x: follow_up, y: adjusted_rate, series: outcome, across: outcome}
            - item: Figure 7.8
              title: Adjusted mortality of children in their first year, by age, ethnicity and modality
              position: 800
              slice: analysis in ('child_mortality', 'child_modality_mortality') and outcome = 'death'
              requires: [age, deaths]
              layout: {chart: intervals, x: adjusted_rate, rows: level, series: period, panel: characteristic, across: period}
            - item: Figure 7.9
              title: Adjusted cardiovascular mortality of children in their first year, by age, ethnicity and modality
              position: 900
              slice: analysis in ('child_mortality', 'child_modality_mortality') and outcome = 'cardiovascular_death'
              layout: {chart: intervals, x: adjusted_rate, rows: level, series: period, panel: characteristic, across: period}
            - item: Figure 7.10
              title: Adjusted mortality from infection of children in their first year, by age, ethnicity and modality
              position: 1000
              slice: analysis in ('child_mortality', 'child_modality_mortality') and outcome = 'infection_death'
              layout: {chart: intervals, x: adjusted_rate, rows: level, series: period, panel: characteristic, across: period}
            - item: Figure 5.7
              title: Adjusted mortality in each month of the first year of haemodialysis, in all years together
              page: adr_chapter_5
              position: 700
              cohort: *hemodialysis
              slice: analysis = 'monthly_mortality_all_years'
              requires: [deaths, dialysis]
              layout: {chart: trend, x: follow_up, y: adjusted_rate, series: outcome, across: outcome}
            - item: Figure 7.13
              title: Adjusted mortality of children in their first year, by cause of death, in all years together
              position: 1300
              slice: analysis in ('child_mortality_all_years', 'child_modality_mortality_all_years')
              requires: [age, deaths]
              layout: {chart: intervals, x: adjusted_rate, rows: [characteristic, level], panel: outcome, across: outcome}
