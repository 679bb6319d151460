models:
  - name: population_counts
    description: One row per year and level of the general population, and per category of the standard.
    data_tests:
      - key: {arguments: {columns: [is_standard, year, characteristic, level, age_group, sex, race]}}
    columns:
      - {name: is_standard, description: "Whether it is a category of the standard population."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: age_group, description: "The standard's age band, or `all`."}
      - {name: sex, description: "A sex, or `all`."}
      - {name: race, description: "A race, or `all`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: population, description: "The people in the general population."}

  - name: esrd_profiles
    description: One row per measure, subgroup and level of a characteristic, for the latest years.
    data_tests:
      - key: {arguments: {columns: [measure, split_by, subgroup, characteristic, level]}}
    columns:
      - {name: measure, description: "{{ doc('esrd_measure') }}"}
      - {name: years, description: "The years that are pooled."}
      - {name: split_by, description: "`modality`, `area`, or `cause` within the main area."}
      - {name: subgroup, description: "The modality, area or cause, or `all`."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "How many there are."}
      - {name: percentage, description: "Their share of the level's patients."}

  - name: patient_balance
    description: One row per whole year after the first, and way into or out of its prevalent patients.
    data_tests:
      - key: {arguments: {columns: [year, movement]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: movement, description: "A count at either end of the year, or a way of arriving or leaving."}
      - {name: patients, description: "The count. Deaths are null if the registry has none."}

  - name: modality_outcomes
    description: One row per age group, modality 90 days after first service, and state two years after it.
    data_tests:
      - key: {arguments: {columns: [characteristic, level, at_90_days, at_two_years]}}
    columns:
      - {name: years, description: "The years that are pooled."}
      - {name: is_included, description: "Whether they were on treatment after 90 days."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: at_90_days, description: "The modality on day 91, or `death`, `lost` or `recovered`."}
      - {name: at_two_years, description: "The same at the end of the second anniversary, or `all`."}
      - {name: patients, description: "How many there are."}
      - {name: percentage, description: "Their share of those of this level and early modality. Null for those left out."}

  - name: form_answers
    description: One row per question of the evidence form, span of years, level and answer.
    data_tests:
      - key: {arguments: {columns: [question, is_pooled, year, characteristic, level, answer]}}
    columns:
      - {name: question, description: "What the form asks, or `has_form`."}
      - {name: is_pooled, description: "Whether the row is for the last five years together."}
      - {name: year, description: "The year of first service, or the last of those pooled."}
      - {name: years, description: "The years that are pooled."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: answer, description: "The answer, `unknown` or `all`."}
      - {name: answer_position, description: "Orders the answers."}
      - {name: patients, description: "How many there are."}
      - {name: percentage, description: "Their share of all who were asked."}

  - name: form_values
    description: One row per measurement on the evidence form, span of years and level.
    data_tests:
      - key: {arguments: {columns: [marker, is_pooled, year, characteristic, level]}}
    columns:
      - {name: marker, description: "The column of `incident_forms`."}
      - {name: is_pooled, description: "Whether the row is for the last five years together."}
      - {name: year, description: "The year of first service, or the last of those pooled."}
      - {name: years, description: "The years that are pooled."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "Those with a value."}
      - {name: mean, description: "The mean value."}
      - {name: standard_deviation, description: "The sample standard deviation."}

  - name: incidence_checks
    description: One row per check on the counts and rates of new and prevalent patients.
    data_tests:
      - key: {arguments: {columns: [check_name]}}
    columns:
      - {name: check_name, description: "{{ doc('check_name') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: failing_rows, description: "{{ doc('failing_rows') }}"}
      - {name: checked_rows, description: "{{ doc('checked_rows') }}"}
      - {name: message, description: "What the failing rows are."}
