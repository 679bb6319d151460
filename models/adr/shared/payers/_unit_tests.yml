unit_tests:
  - name: enrolment_that_overlaps_repeats_or_has_gaps_becomes_unbroken
    model: payer_enrollment
    given:
      - input: ref('treatment_periods')
        format: csv
        rows: |
          patient_id,start_date,end_date
          edges,2001-01-10,2001-03-31
          edges,2001-04-01,2001-12-20
          gaps,2001-01-01,2001-12-31
          layers,2001-01-01,2001-12-31
          no_medicare,2001-01-01,2001-12-31
          outside,2001-01-10,2001-12-20
      - input: ref('stg_enrollment')
        format: csv
        rows: |
          patient_id,start_date,end_date,part_a,part_b,medicare_advantage,medicaid,secondary_payer
          edges,2000-01-01,2001-01-10,yes,no,,,
          edges,2001-12-20,2002-06-30,no,yes,,,
          outside,2000-01-01,2001-01-09,yes,yes,,,
          outside,2001-12-21,,yes,yes,,,
          gaps,2001-01-01,2001-01-31,yes,yes,no,no,
          gaps,2001-01-01,2001-01-31,yes,yes,no,no,
          gaps,2001-02-01,2001-03-31,yes,yes,,,
          gaps,2001-02-10,2001-02-20,yes,no,,,
          gaps,2001-04-02,2001-12-30,yes,yes,,,
          layers,2001-01-01,2001-06-30,,,,,other
          layers,2001-03-01,2001-04-30,,,,,eghp
          layers,2001-06-01,,yes,yes,no,no,
          layers,2001-06-15,2001-09-30,,,yes,yes,
          no_medicare,2001-01-01,,no,no,no,no,eghp
          a_control,2001-01-01,,yes,yes,,,
    expect:
      format: csv
      rows: |
        patient_id,start_date,end_date,entitlement,has_part_a,has_part_b,has_advantage,has_medicaid,secondary_payer
        edges,2001-01-10,2001-01-10,primary,true,false,false,false,
        edges,2001-01-11,2001-12-19,no_record,false,false,false,false,
        edges,2001-12-20,2001-12-20,primary,false,true,false,false,
        outside,2001-01-10,2001-12-20,no_record,false,false,false,false,
        gaps,2001-01-01,2001-03-31,primary,true,true,false,false,
        gaps,2001-04-01,2001-04-01,no_record,false,false,false,false,
        gaps,2001-04-02,2001-12-30,primary,true,true,false,false,
        gaps,2001-12-31,2001-12-31,no_record,false,false,false,false,
        layers,2001-01-01,2001-02-28,secondary,false,false,false,false,other
        layers,2001-03-01,2001-04-30,secondary,false,false,false,false,eghp
        layers,2001-05-01,2001-05-31,secondary,false,false,false,false,other
        layers,2001-06-01,2001-06-14,secondary,true,true,false,false,other
        layers,2001-06-15,2001-06-30,advantage,true,true,true,true,other
        layers,2001-07-01,2001-09-30,advantage,true,true,true,true,
        layers,2001-10-01,2001-12-31,primary,true,true,false,false,
        no_medicare,2001-01-01,2001-12-31,not_entitled,false,false,false,false,eghp

  - name: three_consecutive_months_of_claims_count_and_two_do_not
    model: payer_claim_runs
    overrides:
      vars: {adr_payer_claim_months: 3}
    given:
      - input: ref('patients')
        format: csv
        rows: |
          patient_id,country
          three,US
          two,US
          broken,US
          one_claim,US
          nested,US
          dies,US
          dies_later,US
          before,US
          after,US
          abroad,FR
      - input: ref('payer_enrollment')
        format: csv
        rows: |
          patient_id,start_date,end_date,entitlement
          three,2001-01-01,2002-12-31,no_record
          two,2001-01-01,2002-12-31,no_record
          broken,2001-01-01,2002-12-31,no_record
          one_claim,2001-01-01,2002-12-31,secondary
          nested,2001-01-01,2002-12-31,advantage
          dies,2001-01-01,2001-02-28,no_record
          dies_later,2001-01-01,2001-03-01,no_record
          before,2001-01-01,2001-08-30,primary
          before,2001-08-31,2002-12-31,no_record
          after,2001-07-01,2001-07-01,not_entitled
          after,2001-07-02,2002-12-31,primary
          abroad,2001-01-01,2002-12-31,no_record
      - input: ref('stg_dialysis_claims')
        format: csv
        rows: |
          patient_id,from_date,through_date
          three,2001-11-30,2001-11-30
          three,2001-12-15,2001-12-15
          three,2002-01-01,2002-01-01
          two,2001-01-01,2001-01-15
          two,2001-01-16,2001-01-31
          two,2001-02-01,2001-02-28
          two,2001-02-01,2001-02-28
          broken,2001-01-01,2001-02-28
          broken,2001-04-01,2001-05-31
          one_claim,2001-01-31,2001-03-01
          nested,2001-01-01,2001-04-30
          nested,2001-02-01,2001-02-02
          nested,2001-05-20,2001-05-25
          nested,2001-07-01,2001-09-30
          dies,2001-01-01,2001-03-31
          dies,2001-03-01,2001-03-31
          dies_later,2001-01-01,2001-02-28
          dies_later,2001-03-01,2001-03-31
          before,2001-06-01,2001-06-01
          before,2001-07-01,2001-07-01
          before,2001-08-31,2001-08-31
          after,2001-07-01,2001-07-01
          after,2001-08-31,2001-08-31
          after,2001-09-30,2001-09-30
          abroad,2001-01-01,2001-12-31
    expect:
      format: csv
      rows: |
        patient_id,start_date,end_date
        three,2001-11-30,2002-01-01
        one_claim,2001-01-31,2001-03-01
        nested,2001-01-01,2001-05-25
        nested,2001-07-01,2001-09-30
        dies_later,2001-01-01,2001-03-01
        before,2001-08-31,2001-08-31
        after,2001-07-01,2001-07-01

  - name: the_months_of_claims_are_a_var
    model: payer_claim_runs
    overrides:
      vars: {adr_payer_claim_months: 2}
    given:
      - {input: ref('patients'), rows: [{patient_id: a, country: US}]}
      - input: ref('payer_enrollment')
        rows: [{patient_id: a, start_date: 2001-01-01, end_date: 2001-12-31, entitlement: no_record}]
      - input: ref('stg_dialysis_claims')
        rows:
          - {patient_id: a, from_date: 2001-01-01, through_date: 2001-01-31}
          - {patient_id: a, from_date: 2001-03-01, through_date: 2001-04-01}
    expect:
      rows: [{patient_id: a, start_date: 2001-03-01, end_date: 2001-04-01}]

  - name: claims_decide_the_payer_and_leave_the_cover_as_enrolled
    model: payer_periods
    given:
      - input: ref('payer_enrollment')
        format: csv
        rows: |
          patient_id,start_date,end_date,entitlement,has_part_a,has_medicaid,secondary_payer
          a,2001-01-01,2001-03-31,no_record,false,false,
          a,2001-04-01,2001-06-30,not_entitled,false,true,
          a,2001-07-01,2001-12-31,secondary,true,false,eghp
          b,2001-01-01,2001-03-31,secondary,true,true,other
          b,2001-04-01,2001-06-30,advantage,true,true,
          b,2001-07-01,2001-09-30,primary,true,true,
          b,2001-10-01,2001-11-30,primary,true,false,
          b,2001-12-01,2001-12-31,not_entitled,false,false,
      - input: ref('payer_claim_runs')
        format: csv
        rows: |
          patient_id,start_date,end_date
          a,2001-01-02,2001-03-31
          a,2001-04-01,2001-06-29
          a,2001-10-01,2001-12-31
    expect:
      format: csv
      rows: |
        patient_id,start_date,end_date,payer,medicare_status,payer_rule,has_part_a,secondary_payer
        a,2001-01-01,2001-01-01,other_or_unknown,non_medicare,no_record,false,
        a,2001-01-02,2001-03-31,medicare_primary,primary,claims,false,
        a,2001-04-01,2001-06-29,medicare_medicaid,primary,claims,false,
        a,2001-06-30,2001-06-30,medicaid,non_medicare,enrollment,false,
        a,2001-07-01,2001-09-30,medicare_secondary_eghp,secondary,enrollment,true,eghp
        a,2001-10-01,2001-12-31,medicare_primary,primary,claims_against_enrollment,true,eghp
        b,2001-01-01,2001-03-31,medicare_secondary_other,secondary,enrollment,true,other
        b,2001-04-01,2001-06-30,medicare_advantage,non_medicare,enrollment,true,
        b,2001-07-01,2001-09-30,medicare_medicaid,primary,enrollment,true,
        b,2001-10-01,2001-11-30,medicare_primary,primary,enrollment,true,
        b,2001-12-01,2001-12-31,other_or_unknown,non_medicare,enrollment,false,
