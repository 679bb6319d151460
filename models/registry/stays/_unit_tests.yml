unit_tests:
  - name: claims_join_a_stay_on_one_side_of_each_boundary
    description: >
      Each patient is named for a case. A transfer counts only on the claim with the latest discharge.
    model: stay_claims
    overrides:
      vars: {stay_gap_days: 1}
    given:
      - input: ref('stg_claims')
        format: csv
        rows: |
          claim_id,patient_id,claim_type,from_date,through_date,interim,provider_id
          overlap_1,overlap,inpatient,2010-01-05,2010-01-10,,
          overlap_2,overlap,inpatient,2010-01-09,2010-01-12,,
          touching_1,touching,inpatient,2010-01-05,2010-01-10,,
          touching_2,touching,inpatient,2010-01-10,2010-01-12,,
          transfer_same_day_1,transfer_same_day,inpatient,2010-01-05,2010-01-10,,
          transfer_same_day_2,transfer_same_day,inpatient,2010-01-10,2010-01-12,,
          transfer_next_day_1,transfer_next_day,inpatient,2010-01-05,2010-01-10,,
          transfer_next_day_2,transfer_next_day,inpatient,2010-01-11,2010-01-12,,
          transfer_late_1,transfer_late,inpatient,2010-01-05,2010-01-10,,
          transfer_late_2,transfer_late,inpatient,2010-01-12,2010-01-13,,
          interim_1,interim,inpatient,2010-01-05,2010-01-10,yes,
          interim_2,interim,inpatient,2010-01-11,2010-01-12,,
          same_admission_1,same_admission,inpatient,2010-01-05,2010-01-05,,
          same_admission_2,same_admission,inpatient,2010-01-05,2010-01-08,,
          inner_transfer_1,inner_transfer,inpatient,2010-01-05,2010-01-10,,
          inner_transfer_2,inner_transfer,inpatient,2010-01-06,2010-01-09,,
          inner_transfer_3,inner_transfer,inpatient,2010-01-10,2010-01-12,,
          outer_transfer_1,outer_transfer,inpatient,2010-01-05,2010-01-10,,
          outer_transfer_2,outer_transfer,inpatient,2010-01-06,2010-01-09,,
          outer_transfer_3,outer_transfer,inpatient,2010-01-11,2010-01-12,,
          home_then_back_1,home_then_back,inpatient,2010-01-01,2010-01-04,,
          home_then_back_2,home_then_back,inpatient,2010-01-05,2010-01-05,,
          home_then_back_3,home_then_back,inpatient,2010-01-05,2010-01-09,,
          rehabilitation_1,rehabilitation,inpatient,2010-01-01,2010-01-04,,013024
          rehabilitation_2,rehabilitation,inpatient,2010-01-04,2010-01-20,,013025
          rehabilitation_3,rehabilitation,inpatient,2010-01-06,2010-01-07,,013099
          rehabilitation_4,rehabilitation,inpatient,2010-01-06,2010-01-07,,01T001
          rehabilitation_5,rehabilitation,inpatient,2010-01-06,2010-01-07,,01R001
          rehabilitation_6,rehabilitation,inpatient,2010-01-08,2010-01-09,,013100
          rehabilitation_7,rehabilitation,inpatient,2010-01-12,2010-01-13,,0130QQ
          lost_zero,lost_zero,inpatient,2010-01-01,2010-01-04,,53025
          float,float,inpatient,2010-01-01,2010-01-04,,453025.0
          hyphen,hyphen,inpatient,2010-01-01,2010-01-04,,05-t001
          name,name,inpatient,2010-01-01,2010-01-04,,NORTON
          npi,npi,inpatient,2010-01-01,2010-01-04,,1230251234
          on_last_day,dead,inpatient,2010-01-04,2010-01-04,,
          after_last_day,dead,inpatient,2010-01-05,2010-01-06,,
      - input: ref('eskd', 'rehabilitation_providers')
        format: csv
        rows: |
          first_number,last_number
          3025,3099
          R000,RZZZ
          T000,TZZZ
      - input: ref('last_days')
        format: csv
        rows: |
          patient_id,last_day
          dead,2010-01-04
      - input: ref('claim_findings')
        format: csv
        rows: |
          claim_id,code_list
          transfer_same_day_1,transfer
          transfer_next_day_1,transfer
          transfer_late_1,transfer
          inner_transfer_2,transfer
          outer_transfer_1,transfer
          home_then_back_1,transfer
          rehabilitation_1,transfer
    expect:
      format: csv
      rows: |
        claim_id,admission_date
        overlap_1,2010-01-05
        overlap_2,2010-01-05
        touching_1,2010-01-05
        touching_2,2010-01-10
        transfer_same_day_1,2010-01-05
        transfer_same_day_2,2010-01-05
        transfer_next_day_1,2010-01-05
        transfer_next_day_2,2010-01-05
        transfer_late_1,2010-01-05
        transfer_late_2,2010-01-12
        interim_1,2010-01-05
        interim_2,2010-01-05
        same_admission_1,2010-01-05
        same_admission_2,2010-01-05
        inner_transfer_1,2010-01-05
        inner_transfer_2,2010-01-05
        inner_transfer_3,2010-01-10
        outer_transfer_1,2010-01-05
        outer_transfer_2,2010-01-05
        outer_transfer_3,2010-01-05
        home_then_back_1,2010-01-01
        home_then_back_2,2010-01-01
        home_then_back_3,2010-01-05
        rehabilitation_1,2010-01-01
        rehabilitation_2,
        rehabilitation_3,
        rehabilitation_4,
        rehabilitation_5,
        rehabilitation_6,2010-01-08
        rehabilitation_7,2010-01-12
        lost_zero,
        float,
        hyphen,
        name,2010-01-01
        npi,2010-01-01
        on_last_day,2010-01-04

  - name: a_stay_has_its_first_diagnosis_and_its_last_status
    description: >
      The last claim to be admitted need not be the last to be discharged. No stay is shorter than a day.
    model: hospital_stays
    given:
      - input: ref('stay_claims')
        format: csv
        rows: |
          claim_id,patient_id,from_date,through_date,discharge_status,is_rehabilitation,admission_date
          1,a,2010-01-01,2010-01-04,02,false,2010-01-01
          2,a,2010-01-04,2010-01-12,03,false,2010-01-01
          3,a,2010-01-06,2010-01-07,01,false,2010-01-01
          4,a,2010-01-12,2010-01-20,01,true,
          5,a,2010-02-01,2010-02-01,01,false,2010-02-01
          6,a,2010-03-01,2010-03-02,01,false,2010-03-01
      - input: ref('stg_claim_codes')
        format: csv
        rows: |
          claim_id,code_system,position,code
          1,icd9_diagnosis,1,4280
          1,icd9_diagnosis,2,0389
          1,icd9_procedure,1,3995
          2,icd9_diagnosis,1,486
    expect:
      format: csv
      rows: |
        admission_date,discharge_date,length_of_stay,principal_diagnosis,discharge_status,claims
        2010-01-01,2010-01-12,11,4280,03,3
        2010-02-01,2010-02-01,1,,01,1
        2010-03-01,2010-03-02,1,,01,1
