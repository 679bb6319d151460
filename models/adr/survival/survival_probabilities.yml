models:
  - name: survival_probabilities
    description: One row per curve and time of follow-up.
    data_tests:
      - key:
          arguments:
            columns: [analysis, treatment, outcome, year, period, characteristic, level, to_day]
            nullable: [year, period]
    columns:
      - {name: analysis, description: "The row of the seed `survival_analyses`."}
      - {name: treatment, description: "{{ doc('survival_treatment') }}"}
      - {name: outcome, description: "{{ doc('survival_outcome') }}"}
      - {name: measure, description: "Whether the percentages are of `survival` or of `failure`."}
      - {name: year, description: "The year of entry. Null if years are pooled."}
      - {name: period, description: "The years of entry, if they are pooled."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: to_day, description: "The days of follow-up."}
      - {name: follow_up, description: "The time of follow-up, in words."}
      - {name: patients, description: "The new patients or grafts that entered."}
      - {name: at_risk, description: "Those at risk on the last day."}
      - {name: events, description: "The events since entry."}
      - {name: step_events, description: "The events in the latest interval so far that had any."}
      - {name: other_events, description: "The events of the sister levels with fewer."}
      - {name: crude_percent, description: "The Kaplan-Meier estimate."}
      - {name: crude_lower, description: "{{ doc('lower') }}"}
      - {name: crude_upper, description: "{{ doc('upper') }}"}
      - {name: adjusted_percent, description: "The mean Cox prediction over the reference population."}
      - {name: adjusted_lower, description: "{{ doc('lower') }}"}
      - {name: adjusted_upper, description: "{{ doc('upper') }}"}
      - {name: adjusted_for, description: "The covariates of the model, or `nothing`."}
      - {name: joined_levels, description: "Those in which a level with no events was joined to another, or `none`."}
    config:
      meta:
        report:
          page: adr_section_i
          cohort: Recipients of a first graft, of known sex and aged {{ var('adr_survival_oldest_age', 110) }} or less, followed even after the graft fails.{{ ' US residents outside the states and territories are left out.' if var('country', 'US') == 'US' else '' }} Adjusted figures are standardised to all new patients of the reference year.
          unit: percentage surviving
          requires: [deaths, donor_types]
          labels: [treatment, outcome, year, period, characteristic, level, follow_up]
          notes: [adjusted_for, joined_levels]
          guards: [patients, events, step_events, at_risk]
          estimates: [crude_percent, crude_lower, crude_upper, adjusted_percent, adjusted_lower, adjusted_upper]
          order_by: [outcome, treatment, year, period, position, level, to_day]
          sums_over: [level, year, period, follow_up]
          footnote: Crude figures are Kaplan-Meier estimates, and adjusted ones come from Cox models. Time counts from {{ 'day 91 of treatment' if var('adr_ninety_day_rule', false) else 'first service' }}, or for a graft from the transplant. A figure is given once all who entered in its years could have been followed for that long. Where single years are pooled, the mean is of those years that have a figure. The downloads say where a level with no events was merged with another.
          rests_on: {patients: &adjusted [adjusted_percent, adjusted_lower, adjusted_upper], events: *adjusted}
          layout: {across: follow_up, show: [crude_percent, adjusted_percent], averaged: [crude_percent, adjusted_percent], omit: [adjusted_for, joined_levels]}
          items:
            - item: Table 5.2
              title: Adjusted five-year survival, by modality and year of entry
              page: adr_chapter_5
              position: 200
              cohort: New patients and recipients of a first graft, of known age and sex. Follow-up on dialysis ends at a transplant, recovery or loss to follow-up.{{ ' US residents outside the states and territories are left out.' if var('country', 'US') == 'US' else '' }} Adjusted figures are standardised to all new patients of the reference year.
              slice: analysis = 'patients_by_year' and to_day = 1826
              requires: [deaths]
              layout: {across: treatment, show: adjusted_percent, chart: trend, x: year, y: adjusted_percent, series: treatment}
            - item: Figure 6.8
              title: Graft failure and death within one, five and ten years of a first transplant from a deceased donor
              page: adr_chapter_6
              position: 800
              cohort: First grafts from deceased donors, by year of transplant. A death counts even after the graft has failed, but not after a loss to follow-up that the registry itself recorded.
              unit: percentage with the outcome
              slice: analysis = 'first_graft_outcomes' and treatment = 'deceased_donor' and to_day in (365, 1826, 3652)
              layout: {chart: trend, x: year, y: crude_percent, panel: outcome, across: [outcome, follow_up], show: crude_percent, series: follow_up, adjusted: none}
            - item: Figure 6.9
              title: Graft failure and death within one, five and ten years of a first transplant from a living donor
              page: adr_chapter_6
              position: 900
              cohort: First grafts from living donors, by year of transplant. A death counts even after the graft has failed, but not after a loss to follow-up that the registry itself recorded.
              unit: percentage with the outcome
              slice: analysis = 'first_graft_outcomes' and treatment = 'living_donor' and to_day in (365, 1826, 3652)
              layout: {chart: trend, x: year, y: crude_percent, panel: outcome, across: [outcome, follow_up], show: crude_percent, series: follow_up, adjusted: none}
            - item: Figure 7.7
              title: Adjusted graft failure and death in the year after a child's transplant, by type of donor
              page: adr_chapter_7
              position: 700
              cohort: &child_recipients Recipients aged 0 to {{ var('adr_child_under_age', 20) - 1 }}, of known sex. Graft failure is of all grafts, standardised to the recipients of the reference year. Death is after first grafts, standardised to that year's new patients of those ages.
              unit: percentage with the outcome
              slice: analysis in ('child_graft_loss', 'child_recipient_death') and characteristic = 'all' and to_day = 365
              requires: [age, deaths, transplants]
              layout: {chart: intervals, x: adjusted_percent, rows: treatment, series: period, panel: outcome, across: period, show: adjusted_percent}
            - item: Figure 7.11
              title: Adjusted five-year survival of children, by age, ethnicity and modality
              page: adr_chapter_7
              position: 1100
              cohort: &children New patients aged 0 to {{ var('adr_child_under_age', 20) - 1 }}. Follow-up on dialysis ends at a transplant, recovery or loss to follow-up, and the transplant group is that of first grafts at those ages. Figures are standardised to the new patients of those ages in the reference year and the year before.
              slice: analysis in ('child_survival', 'child_modality_survival')
              requires: [age, deaths]
              layout: {chart: intervals, x: adjusted_percent, rows: level, panel: characteristic, show: adjusted_percent, across: []}
            - item: Table F.1
              title: Crude and adjusted graft survival, by type of donor and year of transplant
              page: adr_section_f
              position: 100
              cohort: &grafts Grafts in recipients of known sex, aged {{ var('adr_graft_oldest_age', 100) }} or less, who started treatment in {{ var('adr_graft_first_year', 1977) }} or later. Death counts as failure. Adjusted figures are standardised to the recipients of the reference year.
              slice: analysis = 'grafts_by_year' and outcome = 'graft_loss'
              requires: [deaths, graft_failures, transplants]
            - item: Table F.2
              title: Crude and adjusted graft survival, with a deceased donor, by the recipient's characteristics
              page: adr_section_f
              position: 200
              cohort: *grafts
              slice: analysis = 'grafts_by_group' and outcome = 'graft_loss' and treatment = 'deceased_donor'
              requires: [deaths, graft_failures, donor_types]
            - item: Table F.3
              title: Crude and adjusted graft survival, with a living donor, by the recipient's characteristics
              page: adr_section_f
              position: 300
              cohort: *grafts
              slice: analysis = 'grafts_by_group' and outcome = 'graft_loss' and treatment = 'living_donor'
              requires: [deaths, graft_failures, donor_types]
            - item: Table F.4
              title: Crude and adjusted probability of a return to dialysis or another transplant, by type of donor and year of transplant
              page: adr_section_f
              position: 400
              cohort: &failures Grafts in recipients of known sex, aged {{ var('adr_graft_oldest_age', 100) }} or less, who started treatment in {{ var('adr_graft_first_year', 1977) }} or later. Death is censored, so 100 less this percentage is death-censored graft survival. Adjusted figures are standardised to the recipients of the reference year.
              unit: percentage with the outcome
              slice: analysis = 'failures_by_year' and outcome = 'graft_failure'
              requires: [deaths, graft_failures, transplants]
            - item: Table F.5
              title: Crude and adjusted probability of a return to dialysis or another transplant, with a deceased donor, by the recipient's characteristics
              page: adr_section_f
              position: 500
              cohort: *failures
              unit: percentage with the outcome
              slice: analysis = 'failures_by_group' and outcome = 'graft_failure' and treatment = 'deceased_donor'
              requires: [deaths, graft_failures, donor_types]
            - item: Table F.6
              title: Crude and adjusted probability of a return to dialysis or another transplant, with a living donor, by the recipient's characteristics
              page: adr_section_f
              position: 600
              cohort: *failures
              unit: percentage with the outcome
              slice: analysis = 'failures_by_group' and outcome = 'graft_failure' and treatment = 'living_donor'
              requires: [deaths, graft_failures, donor_types]
            - item: Table F.7
              title: Crude and adjusted survival of recipients, by type of donor and year of transplant
              page: adr_section_f
              position: 700
              cohort: &recipients Grafts in recipients of known sex, aged {{ var('adr_graft_oldest_age', 100) }} or less, who started treatment in {{ var('adr_graft_first_year', 1977) }} or later. A death counts even after the graft has failed, but not after a loss to follow-up that the registry itself recorded. Adjusted figures are standardised to the recipients of the reference year.
              slice: analysis = 'grafts_by_year' and outcome = 'death'
              requires: [deaths, transplants]
            - item: Table F.8
              title: Crude and adjusted survival of recipients, with a deceased donor, by the recipient's characteristics
              page: adr_section_f
              position: 800
              cohort: *recipients
              slice: analysis = 'grafts_by_group' and outcome = 'death' and treatment = 'deceased_donor'
            - item: Table F.9
              title: Crude and adjusted survival of recipients, with a living donor, by the recipient's characteristics
              page: adr_section_f
              position: 900
              cohort: *recipients
              slice: analysis = 'grafts_by_group' and outcome = 'death' and treatment = 'living_donor'
            - item: Table I.1
              title: Crude and adjusted survival of all new patients, by year of entry
              position: 100
              cohort: &new_patients New patients of known sex and aged {{ var('adr_survival_oldest_age', 110) }} or less, followed on any treatment to death or loss to follow-up.{{ ' US residents outside the states and territories are left out.' if var('country', 'US') == 'US' else '' }} Adjusted figures are standardised to all new patients of the reference year.
              slice: analysis = 'patients_by_year' and treatment = 'esrd'
              requires: [deaths]
            - item: Table I.2
              title: Crude and adjusted survival of all new patients, by age, sex, race, ethnicity and primary cause
              position: 200
              cohort: *new_patients
              slice: analysis = 'patients_by_group' and treatment = 'esrd'
              requires: [deaths]
            - item: Table I.3
              title: Crude and adjusted survival of new dialysis patients, by year of entry
              position: 300
              cohort: &dialysis Patients who start on dialysis, of known sex and aged {{ var('adr_survival_oldest_age', 110) }} or less, followed to death, transplant, recovery or loss to follow-up.{{ ' US residents outside the states and territories are left out.' if var('country', 'US') == 'US' else '' }} Adjusted figures are standardised to all new patients of the reference year.
              slice: analysis = 'patients_by_year' and treatment = 'dialysis'
              requires: [deaths, dialysis]
            - item: Table I.4
              title: Crude and adjusted survival of new dialysis patients, by age, sex, race, ethnicity and primary cause
              position: 400
              cohort: *dialysis
              slice: analysis = 'patients_by_group' and treatment = 'dialysis'
              requires: [deaths, dialysis]
            - item: Table I.5
              title: Crude and adjusted survival of new haemodialysis patients, by year of entry
              position: 500
              cohort: &hemodialysis Patients who start on haemodialysis, of known sex and aged {{ var('adr_survival_oldest_age', 110) }} or less, followed to death, transplant, recovery or loss to follow-up.{{ ' US residents outside the states and territories are left out.' if var('country', 'US') == 'US' else '' }} Adjusted figures are standardised to all new patients of the reference year.
              slice: analysis = 'patients_by_year' and treatment = 'hemodialysis'
              requires: [deaths, dialysis]
            - item: Table I.6
              title: Crude and adjusted survival of new haemodialysis patients, by age, sex, race, ethnicity and primary cause
              position: 600
              cohort: *hemodialysis
              slice: analysis = 'patients_by_group' and treatment = 'hemodialysis'
              requires: [deaths, dialysis]
            - item: Table I.7
              title: Crude and adjusted survival of new peritoneal dialysis patients, by year of entry
              position: 700
              cohort: &peritoneal Patients who start on peritoneal dialysis, of known sex and aged {{ var('adr_survival_oldest_age', 110) }} or less, followed to death, transplant, recovery or loss to follow-up.{{ ' US residents outside the states and territories are left out.' if var('country', 'US') == 'US' else '' }} Adjusted figures are standardised to all new patients of the reference year.
              slice: analysis = 'patients_by_year' and treatment = 'peritoneal'
              requires: [deaths, dialysis]
            - item: Table I.8
              title: Crude and adjusted survival of new peritoneal dialysis patients, by age, sex, race, ethnicity and primary cause
              position: 800
              cohort: *peritoneal
              slice: analysis = 'patients_by_group' and treatment = 'peritoneal'
              requires: [deaths, dialysis]
            - item: Table I.9
              title: Crude and adjusted survival of recipients of a first graft from a deceased donor, by year of entry
              position: 900
              slice: analysis = 'patients_by_year' and treatment = 'deceased_donor'
            - item: Table I.10
              title: Crude and adjusted survival of recipients of a first graft from a deceased donor, by age, sex, race, ethnicity and primary cause
              position: 1000
              slice: analysis = 'patients_by_group' and treatment = 'deceased_donor'
            - item: Table I.11
              title: Crude and adjusted survival of recipients of a first graft from a living donor, by year of entry
              position: 1100
              slice: analysis = 'patients_by_year' and treatment = 'living_donor'
            - item: Table I.12
              title: Crude and adjusted survival of recipients of a first graft from a living donor, by age, sex, race, ethnicity and primary cause
              position: 1200
              slice: analysis = 'patients_by_group' and treatment = 'living_donor'
            - item: Table I.13
              title: Crude and adjusted survival of all recipients of a first graft, by year of entry
              position: 1300
              slice: analysis = 'patients_by_year' and treatment = 'transplant'
              requires: [deaths, transplants]
            - item: Figure 7.12
              title: Adjusted graft failure and death in the year after a child's transplant, in all years together
              page: adr_chapter_7
              position: 1200
              cohort: *child_recipients
              unit: percentage with the outcome
              slice: analysis in ('child_graft_loss_all_years', 'child_recipient_death_all_years') and to_day = 365
              requires: [age, deaths, transplants]
              layout: {chart: intervals, x: adjusted_percent, rows: treatment, panel: outcome, across: outcome, show: adjusted_percent}
            - item: Figure 7.14
              title: Adjusted five-year survival of children, in all years together
              page: adr_chapter_7
              position: 1400
              cohort: *children
              slice: analysis in ('child_survival_all_years', 'child_modality_survival_all_years')
              requires: [age, deaths]
              layout: {chart: intervals, x: adjusted_percent, rows: level, panel: characteristic, across: [], show: adjusted_percent}
            - item: Table F.11
              title: Crude and adjusted graft survival, by type of donor and the recipient's characteristics, in all years together
              page: adr_section_f
              position: 1100
              cohort: *grafts
              slice: analysis = 'grafts_by_group_all_years' and outcome = 'graft_loss'
              requires: [deaths, graft_failures, donor_types]
            - item: Table F.12
              title: Crude and adjusted probability of a return to dialysis or another transplant, by type of donor and the recipient's characteristics, in all years together
              page: adr_section_f
              position: 1200
              cohort: *failures
              unit: percentage with the outcome
              slice: analysis = 'failures_by_group_all_years' and outcome = 'graft_failure'
              requires: [deaths, graft_failures, donor_types]
            - item: Table F.13
              title: Crude and adjusted survival of recipients, by type of donor and the recipient's characteristics, in all years together
              page: adr_section_f
              position: 1300
              cohort: *recipients
              slice: analysis = 'grafts_by_group_all_years' and outcome = 'death'
            - item: Table I.14
              title: Crude and adjusted survival of new peritoneal dialysis patients, by their characteristics, in all years together
              position: 1400
              cohort: *peritoneal
              slice: analysis = 'patients_by_group_all_years' and treatment = 'peritoneal'
              requires: [deaths, dialysis]
            - item: Table I.15
              title: Crude and adjusted survival of recipients of a first graft, by type of donor and their characteristics, in all years together
              position: 1500
              slice: analysis = 'patients_by_group_all_years' and treatment <> 'peritoneal'
