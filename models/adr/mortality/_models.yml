models:
  - name: mortality_follow_up
    description: One row per year and period-prevalent patient who meets the rule on residence.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, year]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age, description: "{{ doc('report_age') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('prevalent_race') }}"}
      - {name: cause, description: "{{ doc('report_main_cause') }}"}
      - {name: vintage, description: "{{ doc('prevalent_vintage') }}"}
      - {name: therapy, description: "`dialysis` or `transplant`, on the first day followed."}
      - {name: has_main_race, description: "Whether the patient meets the restriction on race."}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }} Null in the US before 1996."}
      - {name: dialysis_type, description: "`hemodialysis` or `capd_ccpd` on the first day followed, else null. The 60-day rule does not apply on the day of first service."}
      - {name: listing, description: "`listed`, `listed_before` or `never_listed` (not yet listed) on that day. Null before the first year in which a listing ends."}
      - {name: has_had_graft, description: "Whether there was a transplant by that day."}
      - {name: is_from_january, description: "Whether that day is 1 January."}
      - {name: treated_days, description: "Days to death, loss, recovery or the end of the year."}
      - {name: is_treated_death, description: "Whether they end in death."}
      - {name: therapy_days, description: "The same, but ending too at a change between dialysis and a graft."}
      - {name: is_therapy_death, description: "Whether those end in death."}
      - {name: ends_in_transplant, description: "Whether those are days of dialysis, and a transplant follows on the next day."}
      - {name: age_at_transplant, description: "Completed years of age on the day of that transplant."}
      - {name: vintage_at_transplant, description: "The group of vintage on that day."}

  - name: general_mortality_cells
    description: One row per group of controls, year, age, sex and race.
    data_tests:
      - key: {arguments: {columns: [cohort, year, age, sex, race], nullable: [age, sex, race]}}
    columns:
      - {name: cohort, description: "{{ doc('prevalent_cohort') }}"}
      - {name: diseases_from, description: "{{ doc('prevalent_diseases_from') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age, description: "{{ doc('report_age') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('prevalent_race') }}"}
      - {name: patients, description: "People followed."}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: person_days, description: "{{ doc('person_days') }}"}

  - name: mortality_cells
    description: One row per cohort, year and combination of groups.
    data_tests:
      - key:
          arguments:
            columns: [basis, cohort, year, age_band, age_group, sex, race, cause, vintage, ethnicity]
            nullable: [age_band, age_group, sex, race, cause, vintage, ethnicity]
    columns:
      - {name: basis, description: "`period_prevalent`, or `first_of_january` for those followed from that day only."}
      - {name: cohort, description: "{{ doc('prevalent_cohort') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age_band, description: "{{ doc('prevalent_age_band') }}"}
      - {name: age_group, description: "{{ doc('prevalent_age_group') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('prevalent_race') }}"}
      - {name: cause, description: "{{ doc('report_main_cause') }}"}
      - {name: vintage, description: "{{ doc('prevalent_vintage') }}"}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }} Null in the US before 1996."}
      - {name: is_detailed, description: "Whether section H shows this cohort and year by subgroup."}
      - {name: patients, description: "People followed."}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: person_days, description: "{{ doc('person_days') }}"}

  - name: smoothed_mortality
    description: One row per analysis, cohort, year and group, with its rate from the mixed model.
    config: &mixed_model
      meta:
        weights: "{{ var('adr_mortality_weights', [1, 0.25, 0.25]) | join(' ') }}"
        min_events: "{{ var('term_min_events', 5) }}"
        replicates: "{{ var('adr_mortality_replicates', 200) }}"
        seed: "{{ var('random_seed', 1) }}"
    data_tests:
      - key: {arguments: {columns: [analysis, cohort, year, characteristic, level]}}
    columns:
      - {name: analysis, description: "{{ doc('prevalent_analysis') }}"}
      - {name: cohort, description: "{{ doc('prevalent_cohort') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "The columns that define the group, or `all`. The others hold `all`."}
      - {name: level, description: "Their values."}
      - {name: age_band, description: "{{ doc('prevalent_age_band') }}"}
      - {name: age_group, description: "{{ doc('prevalent_age_group') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('prevalent_race') }}"}
      - {name: cause, description: "{{ doc('report_main_cause') }}"}
      - {name: vintage, description: "{{ doc('prevalent_vintage') }}"}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }} Null in the US before 1996."}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: person_years, description: "{{ doc('prevalent_person_years') }}"}
      - {name: model_rate, description: "Deaths per 1,000 person-years: adjusted if `adjusted_for` is given, else only smoothed. Null if not available."}
      - {name: model_std_error, description: "Its bootstrap standard error."}
      - {name: adjusted_for, description: "{{ doc('prevalent_adjusted_for') }}"}
      - {name: terms, description: "The fixed effects. `pooled(race)` means that a rare race shares another's. Null if the fit failed."}
      - {name: variance, description: "The variance of the cells' random effects."}
      - {name: model_events, description: "{{ doc('prevalent_model_events') }}"}

  - name: first_transplant_cells
    description: One row per year and combination of groups, of dialysis patients who have had no graft.
    data_tests:
      - key:
          arguments:
            columns: [year, age_band, age_group, sex, race, cause, vintage, ethnicity]
            nullable: [age_band, age_group, sex, race, cause, vintage, ethnicity]
    columns:
      - {name: basis, description: "`period_prevalent`."}
      - {name: cohort, description: "`no_graft`."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age_band, description: "{{ doc('prevalent_age_band') }}"}
      - {name: age_group, description: "{{ doc('prevalent_age_group') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('prevalent_race') }}"}
      - {name: cause, description: "{{ doc('report_main_cause') }}"}
      - {name: vintage, description: "{{ doc('prevalent_vintage') }}"}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }} Null in the US before 1996."}
      - {name: is_detailed, description: "Whether the year is one of the last ten, which are shown by subgroup."}
      - {name: transplants, description: "{{ doc('first_transplants') }}"}
      - {name: person_days, description: "{{ doc('person_days') }}"}

  - name: smoothed_first_transplants
    description: One row per analysis, year and group, with its rate of first transplants from the mixed model.
    config: *mixed_model
    data_tests:
      - key: {arguments: {columns: [analysis, cohort, year, characteristic, level]}}
    columns:
      - {name: analysis, description: "`adjusted` or `cross_classified`."}
      - {name: cohort, description: "`no_graft`."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "The columns that define the group, or `all`. The others hold `all`."}
      - {name: level, description: "Their values."}
      - {name: age_band, description: "{{ doc('prevalent_age_band') }}"}
      - {name: age_group, description: "{{ doc('prevalent_age_group') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('prevalent_race') }}"}
      - {name: cause, description: "{{ doc('report_main_cause') }}"}
      - {name: vintage, description: "{{ doc('prevalent_vintage') }}"}
      - {name: ethnicity, description: "{{ doc('report_ethnicity') }} Null in the US before 1996."}
      - {name: transplants, description: "{{ doc('first_transplants') }}"}
      - {name: person_years, description: "{{ doc('prevalent_person_years') }}"}
      - {name: model_rate, description: "First transplants per 100 person-years: adjusted if `adjusted_for` is given, else only smoothed. Null if not available."}
      - {name: model_std_error, description: "Its bootstrap standard error."}
      - {name: adjusted_for, description: "{{ doc('prevalent_adjusted_for') }}"}
      - {name: terms, description: "The fixed effects. `pooled(race)` means that a rare race shares another's. Null if the fit failed."}
      - {name: variance, description: "The variance of the cells' random effects."}
      - {name: model_events, description: "{{ doc('prevalent_model_events') }}"}

  - name: mortality_checks
    description: One row per check on the tables of mortality.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [check_name]}}
    columns:
      - {name: check_name, description: "{{ doc('check_name') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: failing_rows, description: "{{ doc('failing_rows') }}"}
      - {name: checked_rows, description: "{{ doc('checked_rows') }}"}
      - {name: message, description: "What a failing row means."}
