unit_tests:
  - name: flows_stop_at_the_last_milestone_that_a_quarter_could_reach
    model: modality_flow
    given:
      - input: ref('study_window')
        rows:
          - {study_end: 2002-06-30}
      - input: ref('patients')
        format: csv
        rows: |
          patient_id,first_service_date,death_date
          dies_on_the_day,2000-01-01,2001-01-01
          grafted,2000-06-30,
          too_late,2000-07-01,
          not_new,2000-01-01,
          leaves_then_dies,2000-01-01,2000-12-01
      - input: ref('eskd', 'observation_windows')
        format: csv
        rows: |
          patient_id,is_incident,last_observed_date
          dies_on_the_day,true,2001-01-01
          grafted,true,2002-06-30
          too_late,true,2002-06-30
          not_new,false,2002-06-30
          leaves_then_dies,true,2000-11-30
      - input: ref('eskd', 'observed_periods')
        format: csv
        rows: |
          patient_id,start_date,end_date,modality
          dies_on_the_day,2000-01-01,2001-01-01,home_hd
          grafted,2000-06-30,2001-06-29,capd
          grafted,2001-06-30,2002-06-30,transplant
          too_late,2000-07-01,2002-06-30,ccpd
          not_new,2000-02-01,2002-06-30,ccpd
          leaves_then_dies,2000-01-01,2000-11-30,ccpd
    expect:
      format: csv
      rows: |
        from_year,to_year,from_state,to_state,patients
        0,1,hemodialysis_or_other,hemodialysis_or_other,1
        1,2,hemodialysis_or_other,dead,1
        0,1,peritoneal_dialysis,transplant,1
        1,2,transplant,transplant,1
        0,1,hemodialysis_or_other,all,1
        1,2,hemodialysis_or_other,all,1
        0,1,peritoneal_dialysis,lost_or_stopped,1
        1,2,lost_or_stopped,lost_or_stopped,1
        1,2,lost_or_stopped,all,1
        0,1,peritoneal_dialysis,all,2
        1,2,transplant,all,1

  - name: the_year_end_count_leaves_out_the_dead_the_lost_and_an_unfinished_year
    model: yearly_counts
    given:
      - input: &years ref('eskd', 'calendar_years')
        rows:
          - {year: 2000, last_date: 2000-12-31}
          - {year: 2001, last_date: 2001-06-30}
      - input: ref('eskd', 'observed_periods')
        format: csv
        rows: |
          patient_id,start_date,end_date,modality,death_date
          starts_that_day,2000-12-31,2001-06-30,capd,
          dies_that_day,2000-01-01,2000-12-31,capd,2000-12-31
          dies_next_day,2000-01-01,2001-01-01,transplant,2001-01-01
          lost,2000-01-01,2001-06-30,lost,
          recovered,2000-01-01,2001-06-30,recovered,
      - input: ref('transplants')
        rows:
          - {patient_id: seen, transplant_date: 2000-03-01}
          - {patient_id: seen_later, transplant_date: 2000-03-01}
      - input: ref('eskd', 'observation_windows')
        rows:
          - {patient_id: seen, first_observed_date: 2000-03-01, last_observed_date: 2001-06-30}
          - {patient_id: seen_later, first_observed_date: 2000-03-02, last_observed_date: 2001-06-30}
    expect:
      format: csv
      rows: |
        measure,year,number
        on_treatment,2000,2
        transplants,2000,1
        transplants,2001,0

  - name: a_registry_with_no_transplants_has_no_count_of_them
    model: yearly_counts
    given:
      - input: *years
        rows:
          - {year: 2000, last_date: 2000-12-31}
      - {input: "ref('eskd', 'observed_periods')", rows: []}
      - {input: ref('transplants'), rows: []}
      - {input: "ref('eskd', 'observation_windows')", rows: []}
    expect:
      rows:
        - {measure: on_treatment, year: 2000, number: 0}

  - name: survival_pools_whole_years_back_from_the_last_that_could_be_followed
    model: cohort_survival
    given:
      - input: ref('study_window')
        rows:
          - {study_end: 2006-12-30, has_death_reports: true}
      - &survival_years
        input: *years
        format: csv
        rows: |
          year,is_part_year
          1999,true
          2000,false
          2001,false
          2002,false
          2003,false
          2004,false
          2005,false
      - &survival_patients
        input: ref('follow_up')
        format: csv
        rows: |
          patient_id,first_service_year,entry_day,exit_day,died
          in_a_part_year,1999,0,2000,0
          left_over_at_one_year,2000,0,1826,1
          dies_on_day_365,2001,0,365,1
          dies_on_day_366,2002,0,366,1
          enters_after_a_year,2002,365,900,0
          lost_before_the_next_enters,2003,0,100,0
          enters_late,2004,101,900,0
          starts_too_late,2005,0,400,1
    expect:
      format: csv
      rows: |
        years_followed,period,patients,deaths,at_risk
        1,2001-2002,2,1,2
        1,2003-2004,2,0,0
        5,2000,1,1,1

  - name: survival_is_not_available_without_death_reports
    model: cohort_survival
    given:
      - input: ref('study_window')
        rows:
          - {study_end: 2006-12-30, has_death_reports: false}
      - *survival_years
      - *survival_patients
    expect:
      rows: []
