models:
  - name: exposure_cells
    description: >
      One row per calendar year, single year of age, follow-up year, therapy and kind of patient.
    data_tests:
      - key:
          arguments:
            columns: [country, sex, race, rate_origin, primary_cause, primary_cause_group, therapy, year, age, follow_up_year]
            nullable: [sex, race, rate_origin, primary_cause, age]
            has_dimensions: true
    columns:
      - {name: country, description: "{{ doc('country') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: rate_origin, description: "{{ doc('rate_origin') }}"}
      - {name: primary_cause, description: "{{ doc('primary_cause') }}"}
      - {name: primary_cause_group, description: "{{ doc('primary_cause_group') }}"}
      - {name: therapy, description: "{{ doc('therapy') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age, description: "{{ doc('age') }}"}
      - {name: follow_up_year, description: "{{ doc('follow_up_year') }}"}
      - {name: person_days, description: "{{ doc('person_days') }}"}
      - {name: deaths, description: "{{ doc('deaths') }}"}

  - name: follow_up
    description: >
      One row per patient, followed from day 1 to death, first loss to follow-up or the last
      observed day, and at risk on (entry_day, exit_day].
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: age_at_start, description: "{{ doc('age_at_start') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: hispanic, description: "{{ doc('hispanic') }}"}
      - {name: country, description: "{{ doc('country') }}"}
      - {name: state, description: "{{ doc('state') }}"}
      - {name: primary_cause, description: "{{ doc('primary_cause') }}"}
      - {name: primary_cause_group, description: "{{ doc('primary_cause_group') }}"}
      - {name: initial_modality, description: "{{ doc('initial_modality') }}"}
      - {name: first_service_year, description: "The calendar year of first service."}
      - {name: entry_day, description: "The days from first service to the first observed day: 0 for a new patient."}
      - {name: exit_day, description: "The last day at risk, where first service is day 1."}
      - {name: died, description: "1 if the patient died on the exit day, else 0."}
      - {name: primary_cause_era_group, description: "{{ doc('primary_cause_era_group') }}"}

  - name: person_time
    description: One row per year, age band, follow-up year, therapy and kind of patient.
    config: {access: public}
    data_tests:
      - key:
          arguments:
            columns: [year, age_band, sex, race, follow_up_year, therapy, country, primary_cause, primary_cause_group, has_population_rate]
            nullable: [age_band, sex, race, primary_cause]
            has_dimensions: true
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age_band, description: "{{ doc('age_band') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: follow_up_year, description: "{{ doc('follow_up_year') }}"}
      - {name: therapy, description: "{{ doc('therapy') }}"}
      - {name: country, description: "{{ doc('country') }}"}
      - {name: primary_cause, description: "{{ doc('primary_cause') }}"}
      - {name: primary_cause_group, description: "{{ doc('primary_cause_group') }}"}
      - {name: has_population_rate, description: "Whether this time has a population rate."}
      - {name: person_days, description: "{{ doc('person_days') }}"}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: expected_deaths, description: "{{ doc('expected_deaths') }}"}

  - name: population_rates
    description: >
      One row per country, sex, race, year and age that has person-time and a population rate.
    data_tests:
      - key:
          arguments:
            columns: [country, sex, race, rate_origin, year, age]
            nullable: [race, rate_origin]
    columns:
      - {name: country, description: "{{ doc('country') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: rate_origin, description: "{{ doc('rate_origin') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age, description: "{{ doc('age') }}"}
      - {name: rate, description: "{{ doc('rate') }}"}
      - {name: is_race_fallback, description: "{{ doc('is_race_fallback') }}"}
      - {name: is_year_fallback, description: "{{ doc('is_year_fallback') }}"}
      - {name: is_age_fallback, description: "{{ doc('is_age_fallback') }}"}

  - name: standard_weights
    description: One row per standard population, sex and single age.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [standard, sex, age]}}
    columns:
      - {name: standard, description: "The standard's name. That of the input standard_population is `own`."}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: age, description: "Completed years, from the standard's first to 150."}
      - {name: first_age, description: "The first age of the standard's band that holds it."}
      - {name: last_age, description: "The last age of that band. Null if it has none."}
      - {name: is_by_sex, description: "Whether the standard has weights for each sex. If not, each has half."}
      - {name: weight, description: "An even share of the band's weight. The first age of the last band has all of it."}

  - name: rated_cells
    description: One row per exposure cell, with its one population rate.
    config: {access: public}
    data_tests:
      - key:
          arguments:
            columns: [country, sex, race, rate_origin, primary_cause, primary_cause_group, therapy, year, age, follow_up_year]
            nullable: [sex, race, rate_origin, primary_cause, age]
            has_dimensions: true
    columns:
      - {name: country, description: "{{ doc('country') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: rate_origin, description: "{{ doc('rate_origin') }}"}
      - {name: primary_cause, description: "{{ doc('primary_cause') }}"}
      - {name: primary_cause_group, description: "{{ doc('primary_cause_group') }}"}
      - {name: therapy, description: "{{ doc('therapy') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: age, description: "{{ doc('age') }}"}
      - {name: follow_up_year, description: "{{ doc('follow_up_year') }}"}
      - {name: person_days, description: "{{ doc('person_days') }}"}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - name: population_rate
        description: >
          Population deaths per person-year. Null if there is no rate.
      - {name: is_race_fallback, description: "{{ doc('is_race_fallback') }}"}
      - {name: is_year_fallback, description: "{{ doc('is_year_fallback') }}"}
      - {name: is_age_fallback, description: "{{ doc('is_age_fallback') }}"}
      - {name: age_band, description: "{{ doc('age_band') }}"}
      - {name: age_group, description: "Current age, in the groups of the var `age_groups`."}
      - {name: is_treated, description: "Whether the therapy is `dialysis` or `transplant`."}

  - name: baseline_conditions
    description: One row per patient or control and condition that they had at the start of follow-up.
    data_tests:
      - key: {arguments: {columns: [population, patient_id, condition]}}
    columns:
      - {name: population, description: "`patients` or `controls`."}
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: condition, description: "The name in lower case, with underscores between its words."}

  - name: available_inputs
    description: One row per input that an analysis may require.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [input_name]}}
    columns:
      - {name: input_name, description: "The name by which a catalogue seed requires it."}
      - {name: description, description: "What to supply, in words."}
      - {name: is_available, description: "Whether this registry has it."}
      - {name: public_description, description: "The same as `description`, for a reader of the report, so with no name of a table, column or var."}

  - name: observed_periods
    description: One row per treatment period that has an observed day, cut to its observed days.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, start_date]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: modality, description: "{{ doc('modality') }}"}
      - {name: facility_id, description: "{{ doc('facility_id') }}"}
      - {name: start_date, description: "Its first observed day."}
      - {name: end_date, description: "Its last observed day."}
      - {name: death_date, description: "The patient's death, if it is on an observed day."}

  - name: chosen_dimensions
    description: One row per dimension that the var `dimensions` names.
    data_tests:
      - key: {arguments: {columns: [dimension]}}
    columns:
      - {name: dimension, description: "A column of `patients`, or `facility_id`."}
      - {name: position, description: "{{ doc('position') }}"}

  - name: calendar_years
    description: One row per calendar year from that of the first observed day to that of the end of the study.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [year]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: first_date, description: "The first day of the year that the study covers."}
      - {name: last_date, description: "The last such day."}
      - {name: is_part_year, description: "{{ doc('is_part_year') }}"}

  - name: modality_runs
    description: >
      One row per patient and unbroken time on one modality, or with one graft, observed or not.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, start_date]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: start_date, description: "Its first day."}
      - {name: end_date, description: "Its last day."}
      - {name: modality, description: "{{ doc('modality') }}"}
      - {name: death_date, description: "The patient's death, if it is within the study."}
      - {name: first_observed_date, description: "{{ doc('first_observed_date') }}"}
      - {name: last_observed_date, description: "{{ doc('last_observed_date') }}"}
      - {name: is_resumed_graft, description: "Whether it is an earlier graft, seen again after a gap in follow-up."}

  - name: year_groups
    description: One row per study and group of calendar years.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [study, first_year]}}
    columns:
      - {name: study, description: "{{ doc('study') }}"}
      - {name: first_year, description: "The first year of the group."}
      - {name: last_year, description: "The last year of the group."}
      - {name: year_group, description: "{{ doc('year_group') }}"}
      - {name: chosen_by, description: "`var`, `published`, or `registry` for groups cut from its own years."}
      - name: earliest_start_year
        description: >
          The earliest year of first service in a study that delays entry. It is before the first
          group if the registry opened with patients already on treatment.

  - name: control_periods
    description: One row per control, with the days on which they are observed without kidney failure.
    data_tests:
      - key: {arguments: {columns: [patient_id]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: start_date, description: "The day of entry."}
      - {name: modality, description: "Always `control`."}
      - {name: death_date, description: "The date of death, which may be after the last observed day."}
      - {name: end_date, description: "The last observed day."}
      - {name: first_observed_date, description: "Null, since a control's period holds only observed days."}
      - {name: last_observed_date, description: "Null, for the same reason."}
