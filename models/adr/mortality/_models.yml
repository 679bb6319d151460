models:
  - name: mortality_follow_up
    description: One row per year and period-prevalent patient who meets the rule on residence.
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
      - {name: listing, description: "`listed`, `listed_before` or `never_listed` on that day. Null before the first year in which a listing ends."}
      - {name: has_had_graft, description: "Whether there was a transplant by that day."}
      - {name: is_from_january, description: "Whether that day is 1 January."}
      - {name: treated_days, description: "Days to death, loss, recovery or the end of the year."}
      - {name: is_treated_death, description: "Whether they end in death."}
      - {name: therapy_days, description: "The same, but ending too at a change between dialysis and a graft."}
      - {name: is_therapy_death, description: "Whether those end in death."}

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
    config:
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

  - name: prevalent_mortality
    description: One row per period-prevalent cohort, year and level of a characteristic.
    data_tests:
      - key: {arguments: {columns: [cohort, year, characteristic, level]}}
    columns:
      - {name: cohort, description: "{{ doc('prevalent_cohort') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: person_years, description: "{{ doc('prevalent_person_years') }}"}
      - {name: death_rate, description: "{{ doc('prevalent_death_rate') }}"}
      - {name: death_rate_lower, description: "{{ doc('prevalent_death_rate_lower') }}"}
      - {name: death_rate_upper, description: "{{ doc('prevalent_death_rate_upper') }}"}
      - {name: adjusted_rate, description: "{{ doc('prevalent_adjusted_rate') }}"}
      - {name: adjusted_std_error, description: "{{ doc('prevalent_adjusted_std_error') }}"}
      - {name: adjusted_rate_lower, description: "{{ doc('prevalent_adjusted_rate_lower') }}"}
      - {name: adjusted_rate_upper, description: "{{ doc('prevalent_adjusted_rate_upper') }}"}
      - {name: adjusted_for, description: "{{ doc('prevalent_adjusted_for') }}"}

  - name: cross_classified_mortality
    description: One row per cohort and combination of age, sex, race and cause, or margin of one of them.
    data_tests:
      - key: {arguments: {columns: [cohort, year, age_group, sex, race, cause]}}
    columns:
      - {name: cohort, description: "{{ doc('prevalent_cohort') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age_group, description: "{{ doc('prevalent_age_group') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('prevalent_race') }}"}
      - {name: cause, description: "{{ doc('report_main_cause') }}"}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: smoothed_rate, description: "The mixed model's deaths per 1,000 person-years."}
      - {name: smoothed_std_error, description: "{{ doc('prevalent_adjusted_std_error') }}"}
      - {name: smoothed_rate_lower, description: "{{ doc('prevalent_adjusted_rate_lower') }}"}
      - {name: smoothed_rate_upper, description: "{{ doc('prevalent_adjusted_rate_upper') }}"}

  - name: mortality_comparisons
    description: One row per analysis, cohort, year and level.
    data_tests:
      - key: {arguments: {columns: [analysis, cohort, year, characteristic, level]}}
    columns:
      - {name: analysis, description: "{{ doc('prevalent_analysis') }}"}
      - {name: cohort, description: "{{ doc('prevalent_cohort') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: death_rate, description: "{{ doc('prevalent_death_rate') }} Only for Table 5.3."}
      - {name: adjusted_rate, description: "{{ doc('prevalent_adjusted_rate') }}"}
      - {name: adjusted_std_error, description: "{{ doc('prevalent_adjusted_std_error') }}"}
      - {name: adjusted_rate_lower, description: "{{ doc('prevalent_adjusted_rate_lower') }}"}
      - {name: adjusted_rate_upper, description: "{{ doc('prevalent_adjusted_rate_upper') }}"}
      - {name: adjusted_for, description: "{{ doc('prevalent_adjusted_for') }}"}
      - {name: diseases_from, description: "{{ doc('prevalent_diseases_from') }}"}
      - {name: position, description: "{{ doc('position') }}"}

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

  - name: remaining_lifetimes
    description: One row per cohort, sex and age band that has a rate, as every older band must.
    data_tests:
      - key: {arguments: {columns: [cohort, sex, age_band]}}
    columns:
      - {name: cohort, description: "`dialysis`, `transplant` or `general_population`."}
      - {name: sex, description: "`female`, `male` or `all`."}
      - {name: age_band, description: "{{ doc('prevalent_age_band') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: deaths, description: "The report year's deaths in this band and those above. Null for the general population."}
      - {name: remaining_years, description: "Expected years of life before 100, from the band's first age."}

  - name: mortality_checks
    description: One row per check on the tables of mortality.
    data_tests:
      - key: {arguments: {columns: [check_name]}}
    columns:
      - {name: check_name, description: "{{ doc('check_name') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: failing_rows, description: "{{ doc('failing_rows') }}"}
      - {name: checked_rows, description: "{{ doc('checked_rows') }}"}
      - {name: message, description: "What a failing row means."}
