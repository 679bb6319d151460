unit_tests:
  # Enrolment begins part-way through 2000 and ends part-way through 2003, so neither is counted.
  - name: the_payer_is_that_of_the_day_and_the_lost_and_recovered_are_not_prevalent
    model: payer_counts
    given:
      - {input: ref('report_years'), rows: [{report_year: 2002}]}
      - input: ref('report_patients')
        format: csv
        rows: |
          patient_id
          a
          lost
          recovered
          early
          spring
          autumn
      - input: ref('payer_enrollment')
        rows:
          - {start_date: 2000-01-01, end_date: 2000-12-31, entitlement: no_record}
          - {start_date: 2000-07-01, end_date: 2003-06-30, entitlement: primary}
      - input: ref('incident_patients')
        format: csv
        rows: |
          patient_id,year,entry_date,modality_group
          a,2001,2001-06-01,peritoneal
          early,2000,2000-01-01,peritoneal
          lost,2000,2000-07-01,peritoneal
          spring,2003,2003-04-01,peritoneal
          autumn,2003,2003-10-01,peritoneal
      - input: ref('point_prevalent_patients')
        format: csv
        rows: |
          patient_id,year,entry_date,modality_group,therapy
          a,2002,2002-12-31,transplant,transplant
          spring,2003,2003-12-31,peritoneal,dialysis
          lost,2002,2002-12-31,lost,lost
          recovered,2002,2002-12-31,recovered,recovered
      - input: ref('payer_periods')
        format: csv
        rows: |
          patient_id,start_date,end_date,payer
          a,2001-06-01,2001-06-01,medicaid
          a,2001-06-02,2002-12-30,medicare_primary
          a,2002-12-31,2002-12-31,medicare_secondary_other
          lost,2000-01-01,2002-12-31,medicare_primary
          recovered,2000-01-01,2002-12-31,medicare_primary
          early,2000-01-01,2000-12-31,other_or_unknown
          spring,2003-04-01,2003-12-31,other_or_unknown
          autumn,2003-10-01,2003-12-31,other_or_unknown
    expect:
      format: csv
      rows: |
        cohort,year,modality,payer,patients
        incident,2001,all,all,1
        incident,2001,all,medicare_primary,0
        incident,2001,all,medicare_medicaid,0
        incident,2001,all,medicare_secondary,0
        incident,2001,all,medicare_advantage,0
        incident,2001,all,other_or_unknown,1
        incident,2001,peritoneal,all,1
        incident,2001,peritoneal,medicare_primary,0
        incident,2001,peritoneal,medicare_medicaid,0
        incident,2001,peritoneal,medicare_secondary,0
        incident,2001,peritoneal,medicare_advantage,0
        incident,2001,peritoneal,other_or_unknown,1
        prevalent,2002,all,all,1
        prevalent,2002,all,medicare_primary,0
        prevalent,2002,all,medicare_medicaid,0
        prevalent,2002,all,medicare_secondary,1
        prevalent,2002,all,medicare_advantage,0
        prevalent,2002,all,other_or_unknown,0
        prevalent,2002,transplant,all,1
        prevalent,2002,transplant,medicare_primary,0
        prevalent,2002,transplant,medicare_medicaid,0
        prevalent,2002,transplant,medicare_secondary,1
        prevalent,2002,transplant,medicare_advantage,0
        prevalent,2002,transplant,other_or_unknown,0
