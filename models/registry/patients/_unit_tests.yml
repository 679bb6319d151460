unit_tests:
  - name: the_cause_group_comes_from_the_code_where_there_is_one
    model: primary_causes
    given:
      - input: ref('primary_cause_codes')
        format: csv
        rows: |
          code,primary_cause,usrds_group
          25040,diabetes,diabetes
          5839,glomerulonephritis,glomerulonephritis
          5839B,other,other
      - input: ref('primary_cause_groups')
        format: csv
        rows: |
          primary_cause,usrds_group
          reflux,other_urologic
      - input: ref('stg_patients')
        format: csv
        rows: |
          patient_id,primary_cause_code,primary_cause
          code_with_a_dot,250.40,
          unlisted_letter,5839A,
          listed_letter,5839b,
          code_and_cause,25040,reflux
          cause_only,,reflux
          unlisted_code,9999,
          unlisted_code_and_cause,9999,reflux
          icd10,E11.22,
          icd10_and_cause,N13.70,reflux
          neither,,
    expect:
      format: csv
      rows: |
        patient_id,primary_cause,primary_cause_group,primary_cause_rule
        code_with_a_dot,diabetes,diabetes,code
        unlisted_letter,glomerulonephritis,glomerulonephritis,code
        listed_letter,other,other,code
        code_and_cause,reflux,diabetes,code
        cause_only,reflux,other_urologic,primary_cause
        unlisted_code,unknown,unknown,unlisted_code
        unlisted_code_and_cause,reflux,unknown,unlisted_code
        icd10,unknown,unknown,unlisted_code
        icd10_and_cause,reflux,other_urologic,primary_cause
        neither,,missing,missing

  - name: unknown_and_impossible_patients_are_excluded_with_the_reason
    model: exclusions
    given:
      - input: ref('record_summaries')
        format: csv
        rows: |
          patient_id,is_known,has_treatment_records
          born_on_the_day,true,true
          born_a_day_after,true,true
          no_birth_date,true,true
          never_treated,true,false
          treated_after_death,true,true
          treated_after_study,true,true
          not_in_patients,false,true
          00no_birth_date,false,true
      - input: ref('patient_starts')
        format: csv
        rows: |
          patient_id,first_service_date,birth_date
          born_on_the_day,2004-03-01,2004-03-01
          born_a_day_after,2004-03-01,2004-03-02
          no_birth_date,2004-03-01,
      - input: ref('last_days')
        format: csv
        rows: |
          patient_id,death_date
          treated_after_death,2004-03-01
          treated_after_study,
    expect:
      format: csv
      rows: |
        patient_id,reason,detail
        born_a_day_after,born_after_first_service,born after the first service date
        never_treated,no_first_service_date,no record of treatment
        treated_after_death,no_first_service_date,no usable record of treatment before death
        treated_after_study,no_first_service_date,no usable record of treatment by the end of the study
        not_in_patients,unknown_patient,has records but no row in patients
        00no_birth_date,unknown_patient,"has records, and a row in patients whose id differs only in leading zeros"
