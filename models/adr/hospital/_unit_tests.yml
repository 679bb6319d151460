anchors:
  - &years
    input: ref('report_years')
    rows:
      - {first_year: 2000, report_year: 2012, reference_year: 2011, follow_up_end: 2012-12-31}
  - &claim_years
    input: ref('claim_years')
    format: csv
    rows: |
      year,has_inpatient
      2009,false
      2010,true
      2011,true
      2012,false

unit_tests:
  - name: a_stay_is_for_its_first_principal_diagnosis_and_with_any_and_access_comes_first
    model: hospital_causes
    given:
      - input: ref('hospital_stays')
        format: csv
        rows: |
          patient_id,admission_date,first_claim_id
          transferred,2010-01-01,1
          procedure_and_drg,2010-01-01,3
          procedure_alone,2010-01-01,4
          second_procedure,2010-01-01,5
          pd_catheter,2010-01-01,6
          uncoded,2010-01-01,7
      - input: ref('stay_claims')
        format: csv
        rows: |
          patient_id,admission_date,claim_id
          transferred,2010-01-01,1
          transferred,2010-01-01,2
          procedure_and_drg,2010-01-01,3
          procedure_alone,2010-01-01,4
          second_procedure,2010-01-01,5
          pd_catheter,2010-01-01,6
          uncoded,2010-01-01,7
      - input: ref('claim_findings')
        format: csv
        rows: |
          claim_id,code_list,is_principal
          1,cardiovascular,true
          1,circulatory,true
          1,pneumonia,false
          2,sepsis,true
          2,pneumonia,false
          3,genitourinary,true
          3,access_procedure,true
          3,access_drg,false
          4,genitourinary,true
          4,access_procedure,true
          5,access_procedure,false
          5,access_drg,false
          5,vascular_access,false
          6,peritoneal_access,true
          6,infection,true
    expect:
      format: csv
      rows: |
        patient_id,measure
        transferred,admissions
        transferred,cardiovascular
        transferred,circulatory
        transferred,with_sepsis
        transferred,with_pneumonia
        procedure_and_drg,admissions
        procedure_and_drg,vascular_access
        procedure_and_drg,dialysis_access
        procedure_alone,admissions
        procedure_alone,genitourinary
        second_procedure,admissions
        second_procedure,other
        pd_catheter,admissions
        pd_catheter,dialysis_access
        pd_catheter,infection
        pd_catheter,with_infection
        uncoded,admissions
        uncoded,other

  - name: pooled_periods_skip_uncovered_years_and_a_year_with_no_diagnoses_has_no_causes
    model: hospital_cells
    overrides: {vars: {adr_child_under_age: 20}}
    given:
      - *years
      - *claim_years
      - input: ref('hospital_stays')
        rows: [{admission_date: 2011-03-01, principal_diagnosis: "486"}, {admission_date: 2010-03-01}]
      - input: ref('hospital_follow_up')
        format: csv
        rows: |
          cohort,patient_id,year,start_date,end_date,age,has_main_race,person_days,days_at_risk,admissions,hospital_days
          dialysis,a,2010,2010-01-01,2010-12-31,50,true,365,360,1,5
          dialysis,a,2011,2011-01-01,2011-01-10,51,true,10,8,1,2
          dialysis,other_race,2011,2011-01-01,2011-01-20,51,false,20,20,0,0
          home_hd,a,2010,2010-01-01,2010-12-31,50,true,365,360,1,5
          home_hd,a,2011,2011-01-01,2011-01-10,51,true,10,8,1,2
      - input: ref('hospital_causes')
        format: csv
        rows: |
          patient_id,admission_date,measure
          a,2010-03-01,admissions
          a,2011-01-05,admissions
          a,2011-01-05,with_infection
          a,2011-01-11,admissions
      - input: ref('eskd', 'hospital_measures')
        format: csv
        rows: |
          analysis,cohort,pooled_years,periods,measures
          section_g,dialysis,1,,admissions hospital_days
          by_cause,dialysis,3,3,admissions infectious
          setting,home_hd,1,,infection with_infection
    expect:
      format: csv
      rows: |
        analysis,period,measure,patients,events,events_squared,events_by_days,person_days,reference_days
        section_g,2010,admissions,1,1,1,360,360,360
        section_g,2010,hospital_days,1,5,25,1825,365,365
        section_g,2011,admissions,1,1,1,8,8,0
        section_g,2011,hospital_days,1,2,4,20,10,0
        by_cause,2010-2011,admissions,2,2,4,736,388,360
        setting,2011,infection,1,0,0,0,8,0
        setting,2011,with_infection,1,1,1,8,8,0
