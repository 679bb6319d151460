unit_tests:
  - name: a_month_takes_its_first_value_and_its_weekly_dose
    description: >
      `split` has 3,000 units over two bills of 21 days in all, and a third with EPO but no dose.
      `dual` counts under both kinds, each with its own bill's drugs, and the transfusion under
      both. Only the first value counts, even if implausible. Patients must be 18, and are
      established at 90 days, on the first of the month. `sessions` has 2,000 units in the 7 days to
      4 April, since 4 days between sessions are no break. `apart` has 2,000 in 14 days, since 5 are,
      and a day that is on two bills counts once.
    model: care_months
    overrides:
      vars: {adr_adult_age: 18, adr_established_days: 90, adr_session_gap_days: 4}
    given:
      - &report_end {input: ref('report_years'), rows: [{report_year: 2014, follow_up_end: 2014-12-31}]}
      - input: ref('itemised_years')
        format: csv
        rows: |
          year,has_bills
          2013,false
          2014,true
      - input: ref('report_patients')
        format: csv
        rows: |
          patient_id,birth_date,first_service_date
          split,1950-01-01,2010-01-01
          dual,1950-01-01,2010-01-01
          sessions,1950-01-01,2010-01-01
          apart,1950-01-01,2010-01-01
          just_18,1996-04-01,2014-01-01
          still_17,1996-04-02,2014-01-01
          89_days,1950-01-01,2014-01-02
          no_age,,2010-01-01
      - input: ref('claim_events')
        format: csv
        rows: |
          claim_id,patient_id,event,modality,from_date,through_date
          0,split,dialysis,center_hd,2013-04-01,2013-04-30
          1,split,dialysis,center_hd,2014-04-01,2014-04-07
          2,split,dialysis,home_hd,2014-04-08,2014-04-21
          3,split,dialysis,home_hd,2014-04-22,2014-04-30
          4,dual,dialysis,center_hd,2014-04-01,2014-04-15
          5,dual,dialysis,capd,2014-04-16,2014-04-30
          6,just_18,dialysis,ccpd,2014-04-01,2014-04-30
          7,still_17,dialysis,ccpd,2014-04-01,2014-04-30
          8,89_days,dialysis,center_hd,2014-04-01,2014-04-30
          9,no_age,dialysis,center_hd,2014-04-01,2014-04-30
          10,sessions,dialysis,center_hd,2014-03-28,2014-03-28
          11,sessions,dialysis,center_hd,2014-04-01,2014-04-01
          12,sessions,dialysis,center_hd,2014-04-04,2014-04-04
          13,apart,dialysis,center_hd,2014-04-01,2014-04-07
          14,apart,dialysis,center_hd,2014-04-02,2014-04-03
          15,apart,dialysis,center_hd,2014-04-12,2014-04-18
      - input: ref('claim_findings')
        format: csv
        rows: |
          claim_id,patient_id,code_list,service_date,amount
          1,split,epo,2014-04-01,400
          1,split,epo,2014-04-03,600
          2,split,epo,2014-04-08,2000
          3,split,epo,2014-04-22,
          11,sessions,epo,2014-04-01,2000
          13,apart,epo,2014-04-01,1000
          14,apart,epo,2014-04-02,500
          15,apart,epo,2014-04-12,500
          4,dual,other_esa,2014-04-01,
          5,dual,iv_iron,2014-04-16,
          stay,dual,transfusion,2014-04-30,
          stay_2,split,transfusion,2014-05-01,
      - input: ref('stg_measurements')
        format: csv
        rows: |
          patient_id,measured_date,source,hemoglobin,hematocrit
          split,2014-04-01,clinical,8,
          split,2014-04-01,claim,,
          split,2014-04-08,claim,,33
          split,2014-04-22,claim,9,
          dual,2014-04-01,claim,12,30
          dual,2014-04-01,claim,,27
          dual,2014-04-16,claim,10,
          just_18,2014-04-01,claim,22,
          just_18,2014-04-02,claim,10,
    expect:
      format: csv
      rows: |
        patient_id,month_of_year,modality_group,has_esa,has_iron,weekly_epo,hemoglobin,is_established,is_transfused
        split,4,hemodialysis,true,false,1000,11,true,false
        sessions,3,hemodialysis,false,false,,,true,false
        sessions,4,hemodialysis,true,false,2000,,true,false
        apart,4,hemodialysis,true,false,1000,,true,false
        dual,4,hemodialysis,true,false,,12,true,true
        dual,4,peritoneal,false,true,,10,true,true
        just_18,4,peritoneal,false,false,,22,true,false
        89_days,4,hemodialysis,false,false,,,false,false

  - name: a_month_holds_only_what_is_dated_on_observed_days
    description: Both patients are observed from 10 to 20 April.
    model: care_months
    overrides:
      vars: {adr_adult_age: 18, adr_established_days: 90, adr_session_gap_days: 4}
    given:
      - *report_end
      - {input: ref('itemised_years'), rows: [{year: 2014, has_bills: true}]}
      - input: ref('report_patients')
        format: csv
        rows: |
          patient_id,birth_date,is_incident,first_observed_date,last_observed_date
          inside,1950-01-01,false,2014-04-10,2014-04-20
          outside,1950-01-01,false,2014-04-10,2014-04-20
      - input: ref('claim_events')
        format: csv
        rows: |
          claim_id,patient_id,event,modality,from_date,through_date
          1,inside,dialysis,capd,2014-04-10,2014-04-30
          2,outside,dialysis,capd,2014-04-09,2014-04-19
          3,outside,dialysis,capd,2014-04-20,2014-04-30
          4,outside,dialysis,capd,2014-05-01,2014-05-31
      - input: ref('claim_findings')
        format: csv
        rows: |
          claim_id,patient_id,code_list,service_date
          1,inside,iv_iron,2014-04-10
          2,outside,iv_iron,2014-04-09
          stay,inside,transfusion,2014-04-20
          stay_2,outside,transfusion,2014-04-21
      - input: ref('stg_measurements')
        format: csv
        rows: |
          patient_id,measured_date,source,hemoglobin
          inside,2014-04-20,claim,10
          outside,2014-04-21,claim,10
    expect:
      format: csv
      rows: |
        patient_id,month_of_year,has_iron,hemoglobin,is_transfused
        inside,4,true,10,true
        outside,4,false,,false

  - name: anemia_keeps_values_within_their_bounds
    description: >
      5 and 20 g/dL are kept, and so are 250 and 400,000 units. Only transfusions count new
      patients. No iron was billed in 2013, and its stays have no codes, so it has neither share; a
      month of 2014 with no iron has a true zero.
    model: anemia_trends
    given:
      - input: ref('report_years')
        format: csv
        rows: |
          report_year,first_year,follow_up_end
          2014,2010,2014-12-31
      - input: ref('itemised_years')
        format: csv
        rows: |
          year,has_outpatient_lines,has_inpatient_codes
          2013,true,false
          2014,true,true
      - input: ref('care_months')
        format: csv
        rows: |
          year,month_of_year,modality_group,is_established,has_esa,has_iron,is_transfused,hemoglobin,weekly_epo
          2014,1,hemodialysis,true,true,true,false,4.9,249
          2014,1,hemodialysis,true,true,false,false,5,250
          2014,1,hemodialysis,true,true,false,false,20,400000
          2014,1,hemodialysis,true,true,false,false,20.1,400001
          2014,1,hemodialysis,true,false,false,false,8,
          2014,1,hemodialysis,false,true,true,true,10,1000
          2014,1,hemodialysis,false,false,false,true,,
          2014,1,hemodialysis,false,false,false,false,,
          2014,1,other_dialysis,true,true,true,true,10,1000
          2014,2,peritoneal,true,false,false,false,,
          2013,12,hemodialysis,true,false,false,true,10,
    expect:
      format: csv
      rows: |
        measure,period,patients,mean,percentage
        hemoglobin_on_esa,2014-01,2,12.5,
        hemoglobin_of_all,2014-01,3,11,
        weekly_epo,2014-01,2,200125,
        iv_iron,2014-01,5,,20
        transfusion,2014-01,8,,25
        iv_iron,2014-02,1,,0
        transfusion,2014-02,1,,0

  - name: december_takes_the_last_value_of_living_patients
    description: >
      Adequacy needs a year of treatment when measured, haemoglobin 90 days on 1 December, and
      access 90 days when reported. Only access counts children. A new patient's haemoglobin is the
      first on a claim within 30 days, and they need be 18 only by the end of the year.
    model: care_readings
    overrides:
      vars: {adr_adult_age: 18, adr_established_days: 90, adr_new_hemoglobin_days: 30, adr_access_window_days: 30}
    given:
      - &no_opening {input: ref('study_window'), rows: [{study_end: 2014-12-31}]}
      - input: ref('report_years')
        format: csv
        rows: |
          report_year,first_year,follow_up_end
          2014,2010,2014-12-31
      - input: ref('report_patients')
        format: csv
        rows: |
          patient_id,birth_date,first_service_date,death_date,last_observed_date
          last,1950-01-01,2010-01-01,,2014-12-31
          died,1950-01-01,2010-01-01,2014-12-31,2014-12-31
          just_18,1996-12-01,2010-01-01,,2014-12-31
          still_17,1996-12-02,2010-01-01,,2014-12-31
          one_year,1950-01-01,2013-12-10,,2014-12-31
          under_a_year,1950-01-01,2013-12-11,,2014-12-31
          90_days,1950-01-01,2014-09-02,,2014-12-31
          89_days,1950-01-01,2014-09-03,,2014-12-31
          day_30,1996-12-31,2014-03-01,,2014-12-31
          day_31,1950-01-01,2014-03-01,,2014-12-31
          new_child,1997-01-01,2014-03-01,,2014-12-31
      - input: ref('report_periods')
        format: csv
        rows: |
          patient_id,is_stable,start_date,end_date,modality_group
          last,false,2010-01-01,2014-12-31,peritoneal
          died,false,2010-01-01,2014-12-31,hemodialysis
          just_18,false,2010-01-01,2014-12-31,hemodialysis
          still_17,false,2010-01-01,2014-12-31,hemodialysis
          one_year,false,2013-12-10,2014-12-31,hemodialysis
          under_a_year,false,2013-12-11,2014-12-31,hemodialysis
          90_days,false,2014-09-02,2014-12-31,hemodialysis
          89_days,false,2014-09-03,2014-12-31,hemodialysis
          day_30,false,2014-03-01,2014-12-31,hemodialysis
          day_31,false,2014-03-01,2014-12-31,hemodialysis
          new_child,false,2014-03-01,2014-12-31,hemodialysis
      - input: ref('stg_measurements')
        format: csv
        rows: |
          patient_id,measured_date,source,ktv,hemoglobin,hematocrit,vascular_access
          last,2014-12-01,clinical,1,9,,fistula
          last,2014-12-20,clinical,2,,,
          last,2014-12-31,claim,3,13,,
          last,2015-01-01,clinical,4,14,,
          died,2014-12-10,clinical,1,10,,fistula
          just_18,2014-11-30,clinical,,,,graft
          just_18,2014-12-10,clinical,1,,30,
          still_17,2014-12-10,clinical,1,10,,graft
          one_year,2014-12-10,clinical,1,,,
          under_a_year,2014-12-10,clinical,1,,,
          90_days,2014-12-01,clinical,,10,,catheter
          89_days,2014-12-01,clinical,,10,,catheter
          day_30,2014-03-02,clinical,,7,,
          day_30,2014-03-31,claim,,8,,
          day_31,2014-04-01,claim,,8,,
          new_child,2014-03-01,claim,,8,,
          90_days,2014-09-02,claim,,12,,
          90_days,2014-10-01,claim,,11,,
    expect:
      format: csv
      rows: |
        indicator,patient_id,reading,vascular_access
        adequacy,last,2,
        adequacy,just_18,1,
        adequacy,one_year,1,
        hemoglobin,last,9,
        hemoglobin,just_18,10,
        hemoglobin,90_days,10,
        access_in_use,still_17,,graft
        access_in_use,90_days,,catheter
        first_hemoglobin,day_30,8,
        first_hemoglobin,90_days,12,

  - name: access_is_the_nearest_report_in_each_window
    description: >
      For those who began on 1 October the times are the first of January, April, July and October.
      The look-back is 30 days, but three months at a year, where 1 July serves two times. A start
      in September is too early for the time of three months.
    model: care_readings
    overrides:
      vars: {adr_adult_age: 18, adr_established_days: 90, adr_new_hemoglobin_days: 30, adr_access_window_days: 30}
    given:
      - *no_opening
      - input: ref('report_years')
        format: csv
        rows: |
          report_year,first_year,follow_up_end
          2014,2010,2014-12-31
      - input: ref('report_patients')
        format: csv
        rows: |
          patient_id,birth_date,first_service_date,death_date
          30_before,1950-01-01,2013-10-01,
          31_before,1950-01-01,2013-10-01,
          30_after,1950-01-01,2013-10-01,
          31_after,1950-01-01,2013-10-01,
          3_months_before,1950-01-01,2013-10-01,
          longer_before,1950-01-01,2013-10-01,
          nearest,1950-01-01,2013-10-01,
          september,1950-01-01,2013-09-30,
          died,1950-01-01,2013-10-01,2014-01-01
      - input: ref('report_periods')
        format: csv
        rows: |
          patient_id,is_stable,start_date,end_date,modality_group
          30_before,false,2013-10-01,2014-12-31,hemodialysis
          31_before,false,2013-10-01,2014-12-31,hemodialysis
          30_after,false,2013-10-01,2014-12-31,hemodialysis
          31_after,false,2013-10-01,2014-12-31,hemodialysis
          3_months_before,false,2013-10-01,2014-12-31,hemodialysis
          longer_before,false,2013-10-01,2014-12-31,hemodialysis
          nearest,false,2013-10-01,2014-12-31,hemodialysis
          september,false,2013-09-30,2014-12-31,hemodialysis
          died,false,2013-10-01,2014-01-01,hemodialysis
      - input: ref('stg_measurements')
        format: csv
        rows: |
          patient_id,measured_date,source,vascular_access
          30_before,2013-12-02,clinical,graft
          31_before,2013-12-01,clinical,graft
          30_after,2014-01-31,clinical,graft
          30_after,2014-10-31,clinical,fistula
          31_after,2014-02-01,clinical,graft
          31_after,2014-11-01,clinical,fistula
          3_months_before,2014-07-01,clinical,graft
          longer_before,2014-06-30,clinical,graft
          nearest,2014-03-20,clinical,catheter
          nearest,2014-04-01,clinical,unknown
          nearest,2014-04-05,clinical,fistula
          september,2013-12-30,clinical,graft
          died,2013-12-20,clinical,graft
    expect:
      format: csv
      rows: |
        patient_id,months,vascular_access
        30_before,3,graft
        30_after,3,graft
        30_after,12,fistula
        3_months_before,9,graft
        3_months_before,12,graft
        longer_before,9,graft
        nearest,6,fistula

  - name: a_value_needs_an_observed_patient_and_a_cohort_needs_a_whole_year
    description: >
      `arrives` has a haemoglobin within 30 days of first service, but is no new patient. The
      registry opened on 2 January 2013, so that year's new patients are no cohort.
    model: care_readings
    overrides:
      vars: {adr_adult_age: 18, adr_established_days: 90, adr_new_hemoglobin_days: 30, adr_access_window_days: 30}
    given:
      - *report_end
      - {input: ref('study_window'), rows: [{study_start: 2013-01-02}]}
      - input: ref('report_patients')
        format: csv
        rows: |
          patient_id,birth_date,first_service_date,is_incident,first_observed_date,last_observed_date
          stays,1950-01-01,2013-10-01,true,2013-10-01,2014-12-31
          leaves_30_dec,1950-01-01,2013-10-01,true,2013-10-01,2014-12-30
          arrives,1950-01-01,2014-03-01,false,2014-03-02,2014-12-31
          leaves_at_once,1950-01-01,2014-03-01,true,2014-03-01,2014-03-09
      - input: ref('report_periods')
        format: csv
        rows: |
          patient_id,is_stable,start_date,end_date,modality_group
          stays,false,2013-10-01,2014-12-31,hemodialysis
          leaves_30_dec,false,2013-10-01,2014-12-30,hemodialysis
          arrives,false,2014-03-02,2014-12-31,hemodialysis
          leaves_at_once,false,2014-03-01,2014-03-09,hemodialysis
      - input: ref('stg_measurements')
        format: csv
        rows: |
          patient_id,measured_date,source,hemoglobin,vascular_access
          stays,2014-01-01,clinical,,graft
          stays,2014-12-10,clinical,10,
          leaves_30_dec,2014-12-10,clinical,10,
          arrives,2014-03-10,claim,9,
          leaves_at_once,2014-03-10,claim,9,
    expect:
      rows: [{indicator: hemoglobin, patient_id: stays}]

  - name: shares_meet_their_targets_and_bands_at_the_boundary
    description: >
      Kt/V meets its target at 1.2 and 1.7, and 9.99 is left out. Each band of haemoglobin begins at
      its lower bound.
    model: care_shares
    given:
      - input: ref('report_years')
        format: csv
        rows: |
          report_year,first_year,follow_up_end
          2014,2010,2014-12-31
      - input: ref('incident_forms')
        rows: []
      - input: ref('report_patients')
        rows: []
      - input: ref('care_months')
        rows: []
      - input: ref('care_readings')
        format: csv
        rows: |
          indicator,months,modality_group,reading
          adequacy,0,hemodialysis,1.19
          adequacy,0,hemodialysis,1.2
          adequacy,0,hemodialysis,9.99
          adequacy,0,peritoneal,1.69
          adequacy,0,peritoneal,1.7
          hemoglobin,0,hemodialysis,4.9
          hemoglobin,0,hemodialysis,5
          hemoglobin,0,hemodialysis,8.9
          hemoglobin,0,hemodialysis,9
          hemoglobin,0,hemodialysis,9.9
          hemoglobin,0,hemodialysis,10
          hemoglobin,0,hemodialysis,11.9
          hemoglobin,0,hemodialysis,12
          hemoglobin,0,hemodialysis,20
          hemoglobin,0,hemodialysis,20.1
    expect:
      format: csv
      rows: |
        indicator,modality_group,answer,patients,percentage
        adequacy,hemodialysis,target_met,1,50
        adequacy,hemodialysis,target_not_met,1,50
        adequacy,hemodialysis,all,2,100
        adequacy,peritoneal,target_met,1,50
        adequacy,peritoneal,target_not_met,1,50
        adequacy,peritoneal,all,2,100
        hemoglobin,hemodialysis,under_9,2,25
        hemoglobin,hemodialysis,9_to_under_10,2,25
        hemoglobin,hemodialysis,10_to_under_12,2,25
        hemoglobin,hemodialysis,12_or_more,2,25
        hemoglobin,hemodialysis,all,8,100

  - name: a_state_has_the_first_accesses_of_five_years_together
    description: Neither the sixth year back nor a patient outside the states is among them.
    model: care_shares
    given:
      - input: ref('report_years')
        format: csv
        rows: |
          report_year,first_year,follow_up_end
          2014,2000,2014-12-31
      - input: ref('incident_forms')
        format: csv
        rows: |
          patient_id,start_year,is_recent,is_on_hemodialysis,vascular_access
          sixth_year,2009,false,true,fistula
          fifth_year,2010,true,true,fistula
          territory,2010,true,true,fistula
          last_year,2014,true,true,fistula
      - input: ref('report_patients')
        format: csv
        rows: |
          patient_id,state,lives_in_states
          sixth_year,OH,true
          fifth_year,OH,true
          territory,PR,false
          last_year,OH,true
      - input: ref('care_months')
        rows: []
      - input: ref('care_readings')
        rows: []
    expect:
      format: csv
      rows: |
        indicator,period,level,answer,patients
        first_access,2009,all,fistula,1
        first_access,2009,all,all,1
        first_access,2010,all,fistula,2
        first_access,2010,all,all,2
        first_access,2014,all,fistula,1
        first_access,2014,all,all,1
        first_access,2014,OH,fistula,1
        first_access,2014,OH,all,1
        first_access_five_years,2010-2014,OH,fistula,2
        first_access_five_years,2010-2014,OH,all,2

  - name: a_season_of_vaccination_is_august_to_april
    description: >
      The stays have no codes, so there is no cohort for diabetic care.
    model: preventive_cohorts
    overrides:
      vars: {adr_established_days: 90, adr_test_gap_days: 30}
    given:
      - *no_opening
      - input: ref('itemised_years')
        format: csv
        rows: |
          year,has_bills,has_outpatient_lines,has_carrier_lines,has_inpatient_codes
          2013,true,true,true,false
          2014,true,true,true,false
      - input: ref('report_patients')
        format: csv
        rows: |
          patient_id,birth_date,first_service_date,death_date,main_cause,lives_in_states_or_territories
          july,1950-01-01,2010-01-01,,other,true
          august,1950-01-01,2010-01-01,,other,true
          april,1950-01-01,2010-01-01,,other,true
          may,1950-01-01,2010-01-01,,other,true
          90_days,1950-01-01,2013-05-03,,other,true
          89_days,1950-01-01,2013-05-04,,other,true
          covered_late,1950-01-01,2010-01-01,,other,true
          cover_ends,1950-01-01,2010-01-01,,other,true
          died,1950-01-01,2010-01-01,2014-04-30,other,true
          lost,1950-01-01,2010-01-01,,other,true
          abroad,1950-01-01,2010-01-01,,other,false
          no_age,,2010-01-01,,other,true
      - input: ref('covered_periods')
        format: csv
        rows: |
          patient_id,start_date,end_date
          july,2013-01-01,2014-12-31
          august,2013-01-01,2014-12-31
          april,2013-01-01,2014-12-31
          may,2013-01-01,2014-12-31
          90_days,2013-08-01,2014-04-30
          89_days,2013-05-04,2014-12-31
          covered_late,2013-08-02,2014-12-31
          cover_ends,2013-01-01,2014-04-29
          died,2013-01-01,2014-04-30
          lost,2013-01-01,2014-12-31
          abroad,2013-01-01,2014-12-31
          no_age,2013-01-01,2014-12-31
      - input: ref('report_periods')
        format: csv
        rows: |
          patient_id,is_stable,therapy,start_date,end_date,treated_end
          july,false,dialysis,2010-01-01,2014-12-31,2014-12-31
          august,false,dialysis,2010-01-01,2014-12-31,2014-12-31
          april,false,dialysis,2010-01-01,2014-12-31,2014-12-31
          may,false,dialysis,2010-01-01,2014-12-31,2014-12-31
          90_days,false,dialysis,2013-05-03,2014-12-31,2014-12-31
          89_days,false,dialysis,2013-05-04,2014-12-31,2014-12-31
          covered_late,false,dialysis,2010-01-01,2014-12-31,2014-12-31
          cover_ends,false,dialysis,2010-01-01,2014-12-31,2014-12-31
          died,false,dialysis,2010-01-01,2014-04-30,2014-04-30
          lost,false,dialysis,2010-01-01,2014-04-29,2014-04-29
          lost,false,lost,2014-04-30,2014-12-31,2014-12-31
          abroad,false,dialysis,2010-01-01,2014-12-31,2014-12-31
          no_age,false,dialysis,2010-01-01,2014-12-31,2014-12-31
      - input: ref('baseline_conditions')
        rows: []
      - input: ref('control_years')
        rows: []
      - input: ref('control_claim_years')
        rows: []
      - input: ref('stg_controls')
        rows: []
      - input: ref('claim_conditions')
        rows: []
      - input: ref('claim_findings')
        format: csv
        rows: |
          patient_id,code_list,service_date
          july,influenza_vaccine,2013-07-31
          august,influenza_vaccine,2013-08-01
          april,influenza_vaccine,2014-04-30
          may,influenza_vaccine,2014-05-01
      - &condition_names
        input: ref('eskd', 'condition_names')
        format: csv
        rows: |
          condition,disease
          diabetes_on_insulin,diabetes
          stroke,stroke
    expect:
      format: csv
      rows: |
        topic,year,patient_id,is_vaccinated
        vaccination,2014,july,false
        vaccination,2014,august,true
        vaccination,2014,april,true
        vaccination,2014,may,false
        vaccination,2014,90_days,false

  - name: diabetes_is_of_the_first_year_and_tests_of_the_second
    description: >
      Diabetes comes from the cause, a comorbidity or the first year's claims. A second test counts
      30 days after the first. Controls are only in diabetic care.
    model: preventive_cohorts
    overrides:
      vars: {adr_established_days: 90, adr_test_gap_days: 30}
    given:
      - *no_opening
      - input: ref('itemised_years')
        format: csv
        rows: |
          year,has_bills,has_outpatient_lines,has_carrier_lines,has_inpatient_codes
          2013,true,true,true,true
          2014,true,true,true,true
      - input: ref('report_patients')
        format: csv
        rows: |
          patient_id,birth_date,first_service_date,death_date,main_cause,lives_in_states_or_territories
          cause,1950-01-01,2010-01-01,,diabetes,true
          comorbid,1950-01-01,2010-01-01,,other,true
          billed,1950-01-01,2010-01-01,,other,true
          billed_late,1950-01-01,2010-01-01,,other,true
          89_days,1950-01-01,2012-10-04,,diabetes,true
      - input: ref('covered_periods')
        format: csv
        rows: |
          patient_id,start_date,end_date
          cause,2013-01-01,2014-12-31
          comorbid,2013-01-01,2014-12-31
          billed,2013-01-01,2014-12-31
          billed_late,2013-01-01,2014-12-31
          89_days,2013-01-01,2014-12-31
          control,2013-01-01,2014-12-31
      - input: ref('report_periods')
        format: csv
        rows: |
          patient_id,is_stable,therapy,start_date,end_date,treated_end
          cause,false,dialysis,2010-01-01,2014-12-31,2014-12-31
          comorbid,false,dialysis,2010-01-01,2014-12-31,2014-12-31
          billed,false,dialysis,2010-01-01,2014-12-31,2014-12-31
          billed_late,false,dialysis,2010-01-01,2014-12-31,2014-12-31
          89_days,false,dialysis,2012-10-04,2014-12-31,2014-12-31
      - input: ref('baseline_conditions')
        format: csv
        rows: |
          patient_id,condition
          comorbid,diabetes_on_insulin
          billed_late,stroke
      - input: ref('control_claim_years')
        rows: [{year: 2013, has_tests: false}, {year: 2014, has_tests: true}]
      - input: ref('control_years')
        format: csv
        rows: |
          patient_id,year,lives_in_states_or_territories
          control,2014,true
      - input: ref('stg_controls')
        format: csv
        rows: |
          patient_id,birth_date
          control,1940-12-31
      - input: ref('claim_conditions')
        format: csv
        rows: |
          patient_id,condition,year
          billed,diabetes,2013
          billed_late,diabetes,2014
          control,diabetes,2013
      - input: ref('claim_findings')
        format: csv
        rows: |
          patient_id,code_list,service_date
          cause,hba1c_test,2014-01-01
          cause,hba1c_test,2014-01-31
          cause,lipid_test,2014-01-01
          cause,lipid_test,2014-01-30
          comorbid,hba1c_test,2013-12-31
          control,eye_exam,2014-12-31
      - *condition_names
    expect:
      format: csv
      rows: |
        topic,patient_id,population,age,hba1c_tests,lipid_tests,has_eye_exam
        diabetic_care,cause,esrd,64,2,1,false
        diabetic_care,comorbid,esrd,64,0,0,false
        diabetic_care,billed,esrd,64,0,0,false
        diabetic_care,control,general,74,0,0,true
        vaccination,cause,esrd,64,2,1,false
        vaccination,comorbid,esrd,64,1,0,false
        vaccination,billed,esrd,64,0,0,false
        vaccination,billed_late,esrd,64,0,0,false
        vaccination,89_days,esrd,64,0,0,false

  - name: controls_need_claims_of_their_own_in_both_years
    description: >
      Their claims miss 2011, and show no test in 2014. No patient has any claim.
    model: preventive_cohorts
    overrides:
      vars: {adr_established_days: 90, adr_test_gap_days: 30}
    given:
      - *no_opening
      - {input: ref('itemised_years'), rows: []}
      - {input: ref('report_patients'), rows: []}
      - {input: ref('report_periods'), rows: []}
      - {input: ref('baseline_conditions'), rows: []}
      - {input: ref('claim_findings'), rows: []}
      - {input: ref('stg_controls'), rows: [{patient_id: control}]}
      - input: ref('covered_periods')
        rows: [{patient_id: control, population: controls, start_date: 2011-01-01, end_date: 2014-12-31}]
      - input: ref('control_claim_years')
        format: csv
        rows: |
          year,has_tests
          2012,true
          2013,true
          2014,false
      - input: ref('control_years')
        format: csv
        rows: |
          patient_id,year,lives_in_states_or_territories
          control,2012,true
          control,2013,true
          control,2014,true
      - input: ref('claim_conditions')
        format: csv
        rows: |
          patient_id,condition,year
          control,diabetes,2011
          control,diabetes,2012
          control,diabetes,2013
      - *condition_names
    expect:
      rows: [{population: general, year: 2013}]

  - name: a_service_that_nobody_had_is_not_available
    description: >
      Nobody had an eye examination, so neither it nor comprehensive care is 0%.
    model: preventive_care
    given:
      - input: ref('preventive_cohorts')
        format: csv
        rows: |
          topic,year,population,hba1c_tests,lipid_tests,has_eye_exam,is_vaccinated
          diabetic_care,2014,esrd,2,1,false,true
          diabetic_care,2014,esrd,1,0,false,true
          vaccination,2014,esrd,0,0,false,false
    expect:
      format: csv
      rows: |
        service,period,percentage
        one_hba1c_test,2013-2014,100
        two_hba1c_tests,2013-2014,50
        one_lipid_test,2013-2014,50

  - name: many_implausible_values_warn
    description: >
      Half the haemoglobins are in g/L. One dose of EPO in four is out of bounds, which is the most
      allowed. One of two claims for iron is no dialysis bill.
    model: care_checks
    overrides:
      vars: {adr_implausible_share: 0.25}
    given:
      - input: ref('care_months')
        format: csv
        rows: |
          patient_id,year,month_of_year,modality_group,hemoglobin,weekly_epo
          b,2014,1,peritoneal,110,100
          b,2014,2,peritoneal,11,1000
          b,2014,3,peritoneal,,1000
          b,2014,4,peritoneal,,1000
      - input: ref('care_readings')
        rows: []
      - input: ref('itemised_years')
        format: csv
        rows: |
          year,has_bills
          2014,true
      - input: ref('claim_events')
        rows: [{claim_id: bill, patient_id: b, event: dialysis}]
      - input: ref('claim_findings')
        format: csv
        rows: |
          claim_id,patient_id,claim_type,code_list,service_date
          bill,b,outpatient,iv_iron,2014-01-01
          other,b,outpatient,iv_iron,2014-02-01
          not_on_dialysis,b,outpatient,iv_iron,2014-05-01
      - input: ref('stg_measurements')
        format: csv
        rows: |
          source_file,source_row,patient_id,measured_date,source,hemoglobin
          m.csv,2,a,2014-01-01,claim,11
    expect:
      format: csv
      rows: |
        check_name,status,failing_rows
        adr_care_hemoglobin,warn,1
        adr_care_epo,pass,1
        adr_care_ktv,not_applicable,0
        adr_care_single_hemoglobin,not_applicable,0
        adr_care_modality,pass,0
        adr_care_unbilled_values,warn,1
        adr_care_unbilled_drugs,warn,1
