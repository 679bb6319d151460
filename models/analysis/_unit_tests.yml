unit_tests:
  - name: follow_up_ends_at_death_first_loss_or_the_end_of_the_history
    model: follow_up
    overrides: {vars: {dimensions: []}}
    given:
      - input: ref('patients')
        format: csv
        rows: |
          patient_id,first_service_date,death_date
          dies_on_day_1,2004-01-01,2004-01-01
          recovers,2004-01-01,
          lost_then_dies,2004-01-01,2004-01-31
          lost_on_day_2,2004-01-01,
          lost_on_day_1,2004-01-01,
      - input: ref('eskd', 'modality_runs')
        format: csv
        rows: |
          patient_id,start_date,end_date,modality,death_date
          dies_on_day_1,2004-01-01,2004-01-01,capd,2004-01-01
          recovers,2004-01-01,2004-01-10,capd,
          recovers,2004-01-11,2004-12-31,recovered,
          lost_then_dies,2004-01-01,2004-01-10,capd,2004-01-31
          lost_then_dies,2004-01-11,2004-01-20,lost,2004-01-31
          lost_then_dies,2004-01-21,2004-01-31,capd,2004-01-31
          lost_on_day_2,2004-01-01,2004-01-01,capd,
          lost_on_day_2,2004-01-02,2004-12-31,lost,
          lost_on_day_1,2004-01-01,2004-01-01,lost,
          lost_on_day_1,2004-01-02,2004-12-31,capd,
      - input: ref('stg_patient_extras')
        format: sql
        rows: |
          select patient_id, 'own' as own_column
          from (
              values
              ('dies_on_day_1'), ('recovers'), ('lost_then_dies'), ('lost_on_day_2'), ('lost_on_day_1')
          ) as extras (patient_id)
    expect:
      format: csv
      rows: |
        patient_id,first_service_year,entry_day,exit_day,died
        dies_on_day_1,2004,0,1,1
        recovers,2004,0,366,0
        lost_then_dies,2004,0,10,0
        lost_on_day_2,2004,0,1,0

  - name: time_is_cut_at_new_year_birthdays_and_anniversaries_of_first_service
    model: exposure_cells
    overrides: {vars: {dimensions: []}}
    given:
      - input: ref('patients')
        format: csv
        rows: |
          patient_id,birth_date,first_service_date
          p,1950-01-11,2002-12-22
      - input: ref('eskd', 'observed_periods')
        format: csv
        rows: |
          patient_id,start_date,end_date,modality,death_date
          p,2002-12-22,2003-12-22,capd,2003-12-22
    expect:
      format: csv
      rows: |
        year,age,follow_up_year,person_days,deaths
        2002,52,0,10,0
        2003,52,0,10,0
        2003,53,0,345,0
        2003,53,1,1,1

  - name: a_29_february_anniversary_falls_on_1_march_in_common_years
    model: exposure_cells
    overrides: {vars: {dimensions: []}}
    given:
      - input: ref('patients')
        format: csv
        rows: |
          patient_id,birth_date,first_service_date
          born_common_year,1980-02-29,2003-02-01
          born_leap_year,1960-02-29,2004-02-01
          started,,2000-02-29
      - input: ref('eskd', 'observed_periods')
        format: csv
        rows: |
          patient_id,start_date,end_date,modality
          born_common_year,2003-02-01,2003-03-01,capd
          born_leap_year,2004-02-01,2004-03-01,capd
          started,2000-02-29,2001-03-01,capd
    expect:
      format: csv
      rows: |
        year,age,follow_up_year,person_days
        2003,22,0,28
        2003,23,0,1
        2004,43,0,28
        2004,44,0,2
        2000,,0,307
        2001,,0,59
        2001,,1,1

  - name: discontinued_time_is_dialysis_and_a_death_falls_in_the_therapy_of_its_day
    model: exposure_cells
    overrides: {vars: {dimensions: []}}
    given:
      - input: ref('patients')
        format: csv
        rows: |
          patient_id,first_service_date
          p,2004-01-01
      - input: ref('eskd', 'observed_periods')
        format: csv
        rows: |
          patient_id,start_date,end_date,modality,death_date
          p,2004-01-01,2004-01-10,capd,2004-01-31
          p,2004-01-11,2004-01-15,recovered,2004-01-31
          p,2004-01-16,2004-01-22,transplant,2004-01-31
          p,2004-01-23,2004-01-30,discontinued,2004-01-31
          p,2004-01-31,2004-01-31,lost,2004-01-31
    expect:
      format: csv
      rows: |
        therapy,person_days,deaths
        dialysis,18,0
        recovered,5,0
        transplant,7,0
        lost,1,1

  - name: a_rate_comes_from_the_race_else_all_and_then_from_the_nearest_year
    model: population_rates
    given:
      - input: ref('stg_population_mortality')
        format: csv
        rows: |
          country,sex,race,year,age,rate
          XX,female,white,2000,50,0.1
          XX,female,white,2004,50,0.2
          XX,female,all,2002,50,0.3
          XX,male,white,2002,50,0.4
      - input: ref('exposure_cells')
        format: csv
        rows: |
          country,sex,race,year,age
          XX,female,white,1999,50
          XX,female,white,2000,50
          XX,female,white,2002,50
          XX,female,white,2003,50
          XX,female,white,2005,50
          XX,female,asian,2002,50
          XX,female,,2000,50
          XX,male,asian,2002,50
          XX,,white,2000,50
          YY,female,white,2000,50
    expect:
      format: csv
      rows: |
        country,sex,race,year,rate,is_race_fallback,is_year_fallback
        XX,female,white,1999,0.1,false,true
        XX,female,white,2000,0.1,false,false
        XX,female,white,2002,0.1,false,true
        XX,female,white,2003,0.2,false,true
        XX,female,white,2005,0.2,false,true
        XX,female,asian,2002,0.3,true,false
        XX,female,,2000,0.3,true,true

  - name: from_2015_a_rate_comes_from_the_series_of_the_patients_origin
    model: population_rates
    given:
      - input: ref('stg_population_mortality')
        format: csv
        rows: |
          country,sex,race,year,age,rate
          US,male,white,2014,50,0.114
          US,male,white,2017,50,0.117
          US,male,non_hispanic_white,2017,50,0.217
          US,male,non_hispanic_white,2018,50,0.218
          US,male,hispanic_any_race,2015,50,0.315
          US,male,non_hispanic_asian,2019,50,0.419
          US,male,all,2014,50,0.514
          US,male,all,2018,50,0.518
      - input: ref('exposure_cells')
        format: csv
        rows: |
          country,sex,race,rate_origin,year,age
          US,male,white,yes,2014,50
          US,male,white,yes,2015,50
          US,male,,yes,2015,50
          US,male,hispanic,,2014,50
          US,male,hispanic,,2015,50
          US,male,white,no,2017,50
          US,male,white,,2017,50
          US,male,white,,2018,50
          US,male,white,,2019,50
          US,male,asian,no,2018,50
          US,male,asian,,2019,50
          US,male,other,no,2018,50
    expect:
      format: csv
      rows: |
        race,rate_origin,year,rate,is_race_fallback,is_year_fallback
        white,yes,2014,0.114,false,false
        white,yes,2015,0.315,false,false
        ,yes,2015,0.315,false,false
        hispanic,,2014,0.514,true,false
        hispanic,,2015,0.315,false,false
        white,no,2017,0.217,false,false
        white,,2017,0.117,false,false
        white,,2018,0.218,false,false
        white,,2019,0.218,false,true
        asian,no,2018,0.518,true,false
        asian,,2019,0.419,false,false
        other,no,2018,0.518,true,false

  - name: the_last_age_band_runs_on_and_there_is_no_rate_below_the_first
    model: population_rates
    given:
      - input: ref('stg_population_mortality')
        format: csv
        rows: |
          country,sex,race,year,age,rate
          XX,male,white,2004,20,0.1
          XX,male,white,2004,85,0.2
      - input: ref('exposure_cells')
        format: csv
        rows: |
          country,sex,race,year,age
          XX,male,white,2004,
          XX,male,white,2004,19
          XX,male,white,2004,20
          XX,male,white,2004,84
          XX,male,white,2004,85
          XX,male,white,2004,86
    expect:
      format: csv
      rows: |
        age,rate,is_age_fallback
        20,0.1,false
        84,0.1,false
        85,0.2,false
        86,0.2,true

  - name: a_condition_recorded_over_30_days_after_the_start_is_not_baseline
    model: baseline_conditions
    overrides:
      vars: {baseline_condition_days: 30}
    given:
      - input: ref('patients')
        rows:
          - {patient_id: a, first_service_date: 2004-01-01}
      - input: ref('stg_controls')
        rows:
          - {patient_id: c, entry_date: 2004-01-01}
      - input: ref('stg_comorbidities')
        format: csv
        rows: |
          patient_id,condition,recorded_date
          a,Heart Failure,2004-01-31
          a,heart_failure,2003-01-01
          a,cancer,2004-02-01
          c,diabetes,
    expect:
      format: csv
      rows: |
        population,patient_id,condition
        patients,a,heart_failure
        controls,c,diabetes

  - name: a_move_between_centres_is_no_new_period_and_a_new_graft_is
    model: modality_runs
    given:
      - {input: "ref('eskd', 'observation_windows')", rows: [{patient_id: a}]}
      - {input: ref('patients'), rows: [{patient_id: a, death_date: 2004-05-31}]}
      - input: ref('transplants')
        rows: [{patient_id: a, transplant_date: 2004-03-01}, {patient_id: a, transplant_date: 2004-05-01}]
      - input: ref('treatment_periods')
        format: csv
        rows: |
          patient_id,start_date,end_date,modality,facility_id
          a,2004-01-01,2004-01-31,capd,1
          a,2004-02-01,2004-02-29,capd,2
          a,2004-03-01,2004-03-31,transplant,2
          a,2004-04-01,2004-04-30,transplant,3
          a,2004-05-01,2004-05-31,transplant,3
    expect:
      format: csv
      rows: |
        start_date,end_date,modality,death_date
        2004-01-01,2004-02-29,capd,2004-05-31
        2004-03-01,2004-04-30,transplant,2004-05-31
        2004-05-01,2004-05-31,transplant,2004-05-31

  - name: years_come_from_the_var_then_the_publication_then_the_registry
    model: year_groups
    overrides:
      vars:
        competing_risks_years: [[2001, 2001], [2003, 2004]]
        excess_mortality_years: null
        marginal_standardization_years: null
        paediatric_cancer_years: null
    given:
      - input: ref('patients')
        format: csv
        rows: |
          patient_id,first_service_date
          a,2000-12-31
          b,2002-01-01
          c,2002-01-01
          d,2005-01-01
      - input: ref('eskd', 'observation_windows')
        format: csv
        rows: |
          patient_id,first_observed_date,is_incident
          a,2000-12-31,true
          b,2002-01-01,true
          c,2002-01-01,true
          d,2005-01-01,true
      - input: ref('study_window')
        rows:
          - {study_end: 2007-06-30}
      - input: ref('published_year_groups')
        format: csv
        rows: |
          study,first_year,last_year
          excess_mortality,2000,2005
          marginal_standardization,1999,2005
          paediatric_cancer,2000,2006
    expect:
      format: csv
      rows: |
        study,year_group,chosen_by
        competing_risks,2001,var
        competing_risks,2003-2004,var
        excess_mortality,2000-2005,published
        marginal_standardization,2000-2001,registry
        marginal_standardization,2002-2004,registry
        marginal_standardization,2005-2007,registry
        paediatric_cancer,2000-2001,registry
        paediatric_cancer,2002-2004,registry
        paediatric_cancer,2005-2007,registry

  - name: no_year_group_begins_before_the_registry_opened
    model: year_groups
    overrides:
      vars:
        competing_risks_years: [[1990, 2001], [2002, 2002], [2004, 2005]]
        excess_mortality_years: [[1990, 2001], [2003, 2005]]
        marginal_standardization_years: [[1990, 2001]]
        paediatric_cancer_years: null
    given:
      - input: ref('patients')
        format: csv
        rows: |
          patient_id,first_service_date
          prevalent,1980-01-01
          a,2003-01-01
          b,2004-01-01
          taken_in,2001-01-01
      - input: ref('eskd', 'observation_windows')
        format: csv
        rows: |
          patient_id,first_observed_date,is_incident
          prevalent,2002-07-01,false
          a,2003-01-01,true
          b,2004-01-01,true
          taken_in,2005-01-01,false
      - {input: ref('study_window'), rows: [{study_start: 2002-07-01, study_end: 2005-12-31}]}
      - input: ref('published_year_groups')
        rows: [{study: paediatric_cancer, first_year: 1990, last_year: 2003}]
    expect:
      format: csv
      rows: |
        study,year_group,chosen_by,earliest_start_year
        competing_risks,2002,var,1990
        competing_risks,2004-2005,var,1990
        excess_mortality,2003-2005,var,2003
        paediatric_cancer,2002,registry,1980
        paediatric_cancer,2003,registry,1980
        paediatric_cancer,2004-2005,registry,1980

  - name: a_control_is_observed_until_death_leaving_the_study_end_or_kidney_failure
    model: control_periods
    given:
      - {input: ref('study_window'), rows: [{study_end: 2004-12-31}]}
      - {input: ref('patients'), rows: [{patient_id: later, first_service_date: 2004-01-05}]}
      - input: ref('stg_controls')
        format: csv
        rows: |
          patient_id,entry_date,end_date,death_date
          dies,2004-01-01,,2004-01-10
          dies_after_end,2004-01-01,2004-01-03,2004-01-04
          dies_after_study,2004-12-23,,2005-01-01
          later,2004-01-01,,2004-01-06
    expect:
      format: csv
      rows: |
        patient_id,end_date
        dies,2004-01-10
        dies_after_end,2004-01-03
        dies_after_study,2004-12-31
        later,2004-01-04

  - name: a_year_that_the_study_starts_or_ends_in_is_a_part_year
    model: calendar_years
    given:
      - {input: ref('study_window'), rows: [{study_start: 2002-01-02, study_end: 2004-12-30}]}
      - input: ref('eskd', 'observation_windows')
        format: csv
        rows: |
          first_observed_date
          2002-01-02
    expect:
      format: csv
      rows: |
        year,first_date,last_date,is_part_year
        2002,2002-01-02,2002-12-31,true
        2003,2003-01-01,2003-12-31,false
        2004,2004-01-01,2004-12-30,true

  - name: two_arrivals_in_december_alone_make_a_part_year
    model: calendar_years
    given:
      - {input: ref('study_window'), rows: [{study_end: 2003-12-31}]}
      - input: ref('eskd', 'observation_windows')
        format: csv
        rows: |
          first_observed_date
          2002-12-05
          2002-12-06
    expect:
      format: csv
      rows: |
        year,first_date,last_date,is_part_year
        2002,2002-12-01,2002-12-31,true
        2003,2003-01-01,2003-12-31,false

  - name: two_arrivals_from_november_may_be_chance
    model: calendar_years
    given:
      - {input: ref('study_window'), rows: [{study_end: 2002-12-31}]}
      - input: ref('eskd', 'observation_windows')
        format: csv
        rows: |
          first_observed_date
          2002-11-05
          2002-12-06
    expect:
      format: csv
      rows: |
        year,first_date,last_date,is_part_year
        2002,2002-01-01,2002-12-31,false

  - name: periods_are_cut_to_the_observed_days_and_a_later_death_is_not_seen
    model: observed_periods
    given:
      - input: ref('patients')
        rows: [{patient_id: arrives, death_date: 2004-03-31}, {patient_id: leaves, death_date: 2004-03-31}]
      - input: ref('eskd', 'observation_windows')
        format: csv
        rows: |
          patient_id,first_observed_date,last_observed_date
          arrives,2004-02-29,2004-03-31
          leaves,2004-01-01,2004-03-30
      - input: ref('treatment_periods')
        format: csv
        rows: |
          patient_id,start_date,end_date,modality
          arrives,2004-01-01,2004-01-31,center_hd
          arrives,2004-02-01,2004-02-29,capd
          arrives,2004-03-01,2004-03-31,transplant
          leaves,2004-01-01,2004-03-30,capd
          leaves,2004-03-31,2004-03-31,discontinued
    expect:
      format: csv
      rows: |
        patient_id,start_date,end_date,modality,death_date
        arrives,2004-02-29,2004-02-29,capd,2004-03-31
        arrives,2004-03-01,2004-03-31,transplant,2004-03-31
        leaves,2004-01-01,2004-03-30,capd,

  - name: unknown_dialysis_and_withdrawal_take_the_kind_before_or_else_after
    model: transitions
    given:
      - input: ref('patients')
        format: csv
        rows: |
          patient_id,first_service_date,death_date
          withdraws,2004-01-01,2004-01-31
          told_later,2004-01-01,
          never_told,2004-01-01,
      - input: ref('eskd', 'observation_windows')
        format: csv
        rows: |
          patient_id,first_observed_date,last_observed_date
          withdraws,2004-01-01,2004-01-31
          told_later,2004-01-01,2004-01-31
          never_told,2004-01-01,2004-01-31
      - input: ref('eskd', 'modality_runs')
        format: csv
        rows: |
          patient_id,start_date,end_date,modality
          withdraws,2004-01-01,2004-01-05,capd
          withdraws,2004-01-06,2004-01-10,unknown_dialysis
          withdraws,2004-01-11,2004-01-15,center_hd
          withdraws,2004-01-16,2004-01-20,home_hd
          withdraws,2004-01-21,2004-01-31,discontinued
          told_later,2004-01-01,2004-01-10,unknown_dialysis
          told_later,2004-01-11,2004-01-20,ccpd
          told_later,2004-01-21,2004-01-31,recovered
          never_told,2004-01-01,2004-01-05,center_hd
          never_told,2004-01-06,2004-01-10,transplant
          never_told,2004-01-11,2004-01-20,transplant
          never_told,2004-01-21,2004-01-31,unknown_dialysis
    expect:
      format: csv
      rows: |
        patient_id,entry_day,exit_day,state,next_state
        withdraws,0,10,peritoneal_dialysis,hemodialysis
        withdraws,10,31,hemodialysis,death
        told_later,0,20,peritoneal_dialysis,recovered
        told_later,20,31,recovered,
        never_told,0,5,hemodialysis,transplant
        never_told,5,20,transplant,other_dialysis
        never_told,20,31,other_dialysis,

  - name: a_transition_counts_only_between_two_observed_days
    model: transitions
    given:
      - input: ref('patients')
        format: csv
        rows: |
          patient_id,first_service_date,death_date
          dies_at_transplant,2004-01-01,2004-01-11
          returns,2004-01-01,2004-01-31
          dies_while_lost,2004-01-01,2004-01-31
          seen_between,2004-01-01,2004-01-31
      - input: ref('eskd', 'observation_windows')
        format: csv
        rows: |
          patient_id,first_observed_date,last_observed_date
          dies_at_transplant,2004-01-01,2004-01-11
          returns,2004-01-01,2004-01-31
          dies_while_lost,2004-01-01,2004-01-31
          seen_between,2004-01-11,2004-01-20
      - input: ref('eskd', 'modality_runs')
        format: csv
        rows: |
          patient_id,start_date,end_date,modality
          dies_at_transplant,2004-01-01,2004-01-10,capd
          dies_at_transplant,2004-01-11,2004-01-11,transplant
          returns,2004-01-01,2004-01-10,capd
          returns,2004-01-11,2004-01-20,lost
          returns,2004-01-21,2004-01-31,center_hd
          dies_while_lost,2004-01-01,2004-01-10,capd
          dies_while_lost,2004-01-11,2004-01-31,lost
          seen_between,2004-01-01,2004-01-10,capd
          seen_between,2004-01-11,2004-01-20,center_hd
          seen_between,2004-01-21,2004-01-31,transplant
    expect:
      format: csv
      rows: |
        patient_id,entry_day,exit_day,state,next_state,is_after_loss
        dies_at_transplant,0,10,peritoneal_dialysis,transplant,false
        dies_at_transplant,10,11,transplant,death,false
        returns,0,10,peritoneal_dialysis,,false
        returns,20,31,hemodialysis,death,true
        dies_while_lost,0,10,peritoneal_dialysis,,false
        seen_between,10,20,hemodialysis,,false

  - name: a_death_counts_on_its_day_and_any_other_change_on_the_next
    model: demand_cells
    given:
      - input: ref('eskd', 'transitions')
        format: csv
        rows: |
          patient_id,entry_day,start_date,end_date,state,next_state,first_service_year
          dies,0,2003-12-22,2003-12-31,peritoneal_dialysis,death,2003
          grafted,0,2003-12-22,2003-12-31,other_dialysis,transplant,2003
          grafted,10,2004-01-01,2004-01-31,transplant,,2003
          recovers,4000,2004-01-01,2004-01-10,hemodialysis,recovered,1993
          recovers,4010,2004-01-11,2004-01-20,recovered,hemodialysis,1993
          recovers,4020,2004-01-21,2004-01-30,hemodialysis,,1993
      - input: ref('patients')
        format: csv
        rows: |
          patient_id,birth_date
          dies,1943-12-31
          grafted,1943-01-01
          recovers,
      - {input: ref('study_window'), rows: [{study_end: 2004-01-31}]}
      - {input: "ref('eskd', 'calendar_years')", rows: [{year: 2003}, {year: 2004}]}
    expect:
      format: csv
      rows: |
        year,age,years_since_start,treatment,at_start,new_patients,arrivals,from_other_treatment,to_transplant,deaths,departures,at_end,unknown_kind_at_end,person_days
        2003,60,0,peritoneal_dialysis,0,1,0,0,0,1,0,0,0,10
        2003,60,0,hemodialysis,0,1,0,0,0,0,0,1,1,10
        2004,61,1,hemodialysis,1,0,0,0,1,0,0,0,0,0
        2004,61,1,transplant,0,0,0,1,0,0,0,1,0,31
        2004,,5,hemodialysis,0,0,2,0,0,0,2,0,0,20
