# A reader's words for the checks that bear on reading the figures, the gravest first.
#
# `check` is a pattern for a check's name, and `message` one for a part of its message. {some} becomes
# "some" or "all". A check that touches under 1% of what it checked is not quoted, unless `always`.

# The registry's opening, and its records over time.
- check: opened_with_survivors
  always: true
  words: The earlier years hold only patients who survived them, so survival is too high and trends are wrong.
- check: adr_years_before_deaths
  words: No deaths are recorded in the earliest years, so their death rates are too low and their survival is too high.
- check: opened_with_new_patients
  words: >-
    The registry began with new patients only, and lacks those who were already on treatment. The number of
    patients on treatment is therefore too low, and would rise for years for that reason alone. Rates among them
    lack long-term survivors. Incidence and survival from first service are not affected.
- check: adr_whole_year
  words: The last year of the annual report is unfinished, so it has too few new patients and no prevalence.
- check: feed_\w+_(not_vanished|not_shrunk)
  always: true
  words: An input file holds fewer records than it did for the last report, so some counts may be too low.
- check: feed_\w+_(missing_months|monthly_falls)
  always: true
  words: Some months have far fewer records than usual, so the figures for those years may be incomplete.
- check: rejected_rows
  words: "{Some} records could not be read, and are in no figure."
- check: first_service_not_known
  words: >-
    {Some} patients were already on treatment when their records begin. They are not counted as new, but
    their time since first service is too short.
- check: yearly_loss_to_follow_up
  words: In {some} years many patients were lost to follow-up, which may bias survival and lowers prevalence.
- check: lost_from_first_day|lost_before_observation
  words: Some patients were lost to follow-up before any day of theirs was observed, and are not in the survival figures.
- check: deaths_in_lost_time
  words: "{Some} deaths occurred after loss to follow-up, and are not in the death rates on treatment."
- check: death_dates_disagree|records_after_death
  words: The sources disagree about the date of some deaths.
- check: implausible_age_at_start|implausible_age_reached
  words: Some patients have an implausibly high age, which suggests wrong dates or unreported deaths.
- check: (first_service|death|transplant)_dates_heaped
  words: Many dates seem to be known only to the month, so figures for the first months of treatment are approximate.
- check: birth_date_estimated|birth_dates_heaped
  words: Some or all dates of birth are approximate, so a patient may be counted in a neighbouring age group.
- check: grafts_after_gap|graft_numbers_disagree
  words: Some histories leave it unclear whether a transplant was a new one, so the count of repeat transplants is uncertain.
- check: unlisted_cause_codes|primary_cause_system
  words: Some codes for the primary cause of kidney failure were not recognised, so the figures by cause are incomplete.
- check: unlisted_death_codes|death_cause_system|adr_death_causes
  words: Some codes for the cause of death were not recognised, so the figures by cause of death are incomplete.

# The comparison with the general population.
- check: coarse_life_table
  words: >-
    Expected deaths rest on United Nations life tables for every tenth year, whose rates can be wrong by a
    fifth. Years after 2020 take the rates of that pandemic year. Excess mortality and relative survival are
    therefore approximate.
- check: time_without_population_rate
  words: "{Some} follow-up time has no death rate of the general population, and is left out of excess mortality."
- check: time_at_nearest_year_rate
  words: For years that have no life table, expected deaths come from the table of the nearest year.
- check: time_at_all_race_rate
  words: For {some} patients, expected deaths come from the life table of the whole population, and not from that of their own race.
- check: time_past_last_age
  words: Patients who are older than the last age of the life table take the death rate of that age.

# The annual report.
- check: adr_residence
  words: "{Some} patients have no known state of residence, and are left out of most of the annual report."
- check: adr_population_covers
  words: "{Some} new patients are of an area or age for which there is no population count, and are in no rate per million."
- check: adr_population_years
  words: "{Some} years have no population count, and so no rate per million."
- check: adr_population_states
  words: The population includes areas from which the registry has no patients, so rates per million may be far too low.
- check: adr_population_ages
  words: The population counts may lack the oldest ages, so rates per million may be too high.
- check: adr_adjustable
  words: "{Some} new patients are left out of adjusted rates, because their age, sex or race is unknown or has no population count."
- check: adr_pacific_islanders
  words: Pacific Islanders are counted as Asian in incidence and prevalence.
- check: adr_donor_types
  words: The type of donor is unknown for {some} transplants.
- check: adr_hospital_left_out
  words: Patients whose age or sex is unknown are in no rate of hospital admission.
- check: adr_patients_have_facilities
  words: "{Some} dialysis patients have no known facility, and are left out of the comparison of providers."
- check: adr_facilities_described
  words: The chain and ownership of {some} facilities are unknown.
- check: adr_cost_(blank_payments|blank_obligations|main_types|left_out|unallocated)
  words: Some payments are missing or could not be assigned, so the figures for spending are too low.
- check: adr_cost_types_each_year
  words: Some types of claim cover only some years, so spending cannot be compared between years.
- check: adr_care_\w+|adr_form_values
  words: Some clinical measurements are implausible or could not be assigned, and are left out.
- check: adr_objective_length_of_care
  words: Patients who saw a nephrologist for an unknown time count as not meeting objective CKD-10, so that share may be too low.
- check: adr_country_forms
  words: Some countries' counts are inconsistent, and are shown as those countries gave them.

# The statistical models.
- check: (?!manifest_)\w+_note_\d+
  message: left out for missing values|leave out .* (for a missing value|who lack)
  words: Some regression models leave out patients with a missing value.
- check: (?!manifest_)\w+_note_\d+
  message: not adjusted for
  always: true
  words: Some estimates are adjusted for fewer characteristics than their method intends, because the registry does not record them all.
- check: (?!manifest)\w+
  message: not fitted|No finite estimate
  always: true
  words: Some regression models could not be fitted in full, usually because there are too few events. Those estimates are not shown.
