unit_tests:
  # These start before 1995, so a patient who misses the exception falls to the earliest record.
  - name: a_form_and_event_within_30_days_overrule_a_claim_over_90_days_earlier
    model: first_service_dates
    overrides: &first_service_vars
      vars:
        first_service_agreement_days: 30
        first_service_early_claim_days: 90
        first_service_early_form_days: 365
        form_required_date: "1995-01-01"
    given:
      - input: ref('dialysis_records')
        format: csv
        rows: |
          patient_id,source,record_date
          claim_91_event_30,claim,1992-01-01
          claim_91_event_30,form,1992-04-01
          claim_91_event_31,claim,1992-01-01
          claim_91_event_31,form,1992-04-01
          claim_90,claim,1992-01-01
          claim_90,form,1992-03-31
          event_30_before,claim,1992-01-01
          event_30_before,form,1992-05-01
          event_31_before,claim,1992-01-01
          event_31_before,form,1992-05-02
      - input: ref('usable_events')
        format: csv
        rows: |
          patient_id,event_type,event_date
          claim_91_event_30,new_patient,1992-05-01
          claim_91_event_31,new_patient,1992-05-02
          claim_90,new_patient,1992-04-01
          event_30_before,new_patient,1992-04-01
          event_31_before,new_patient,1992-04-01
      - input: ref('accepted_transplants')
        rows: []
    expect:
      format: csv
      rows: |
        patient_id,first_service_date,first_service_rule,first_service_source
        claim_91_event_30,1992-04-01,form_and_event_agree,form
        claim_91_event_31,1992-01-01,earliest,claim
        claim_90,1992-01-01,earliest,claim
        event_30_before,1992-04-01,form_and_event_agree,event
        event_31_before,1992-01-01,earliest,claim

  - name: a_transplant_from_the_claim_to_the_form_undoes_their_agreement
    model: first_service_dates
    overrides: *first_service_vars
    given:
      - input: ref('dialysis_records')
        format: csv
        rows: |
          patient_id,source,record_date
          before_claim,claim,1992-01-01
          before_claim,form,1992-06-01
          on_claim,claim,1992-01-01
          on_claim,form,1992-06-01
          on_form,claim,1992-01-01
          on_form,form,1992-06-01
          after_form,claim,1992-01-01
          after_form,form,1992-06-01
      - input: ref('usable_events')
        format: csv
        rows: |
          patient_id,event_type,event_date
          before_claim,new_patient,1992-06-10
          on_claim,new_patient,1992-06-10
          on_form,new_patient,1992-06-10
          after_form,new_patient,1992-06-10
      - input: ref('accepted_transplants')
        format: csv
        rows: |
          patient_id,transplant_date
          before_claim,1991-12-31
          on_claim,1992-01-01
          on_form,1992-06-01
          after_form,1992-06-02
    expect:
      format: csv
      rows: |
        patient_id,first_service_date,first_service_rule,first_service_source
        before_claim,1991-12-31,form_and_event_agree,transplant
        on_claim,1992-01-01,earliest,transplant
        on_form,1992-01-01,earliest,claim
        after_form,1992-06-01,form_and_event_agree,form

  - name: a_form_365_days_early_yields_to_an_event_with_a_claim_or_transplant_within_30_days
    model: first_service_dates
    overrides: *first_service_vars
    given:
      - input: ref('dialysis_records')
        format: csv
        rows: |
          patient_id,source,record_date
          form_364,form,1992-03-02
          form_364,claim,1993-03-01
          claim_30,form,1992-03-01
          claim_30,claim,1993-03-31
          claim_31,form,1992-03-01
          claim_31,claim,1993-04-01
          transplant_30_before,form,1992-03-01
          transplant_31_before,form,1992-03-01
          unsupported,form,1992-03-01
      - input: ref('usable_events')
        format: csv
        rows: |
          patient_id,event_type,event_date
          form_364,new_patient,1993-03-01
          claim_30,new_patient,1993-03-01
          claim_31,new_patient,1993-03-01
          transplant_30_before,new_patient,1993-03-01
          transplant_31_before,new_patient,1993-03-01
          unsupported,new_patient,1993-03-01
      - input: ref('accepted_transplants')
        format: csv
        rows: |
          patient_id,transplant_date
          transplant_30_before,1993-01-30
          transplant_31_before,1993-01-29
    expect:
      format: csv
      rows: |
        patient_id,first_service_date,first_service_rule,first_service_source
        form_364,1992-03-02,earliest,form
        claim_30,1993-03-01,form_too_early,event
        claim_31,1992-03-01,earliest,form
        transplant_30_before,1993-01-30,form_too_early,transplant
        transplant_31_before,1992-03-01,earliest,form
        unsupported,1992-03-01,earliest,form

  - name: after_1995_the_form_decides_unless_a_transplant_or_self_care_comes_first
    model: first_service_dates
    overrides: *first_service_vars
    given:
      - input: ref('dialysis_records')
        format: csv
        rows: |
          patient_id,source,record_date,modality
          1_january,claim,1995-01-01,center_hd
          1_january,form,1995-02-01,center_hd
          2_january,claim,1995-01-02,center_hd
          2_january,form,1995-02-01,center_hd
          self_care_first,claim,1995-01-02,center_self_hd
          self_care_first,form,1995-02-01,center_hd
          self_care_second,claim,1995-01-02,center_hd
          self_care_second,claim,1995-01-03,center_self_hd
          self_care_second,form,1995-02-01,center_hd
          transplant_first,form,1995-02-01,center_hd
          transplant_second,claim,1995-01-02,center_hd
          transplant_second,form,1995-02-01,center_hd
      - input: ref('accepted_transplants')
        format: csv
        rows: |
          patient_id,transplant_date
          transplant_first,1995-01-02
          transplant_second,1995-01-03
      - input: ref('usable_events')
        format: csv
        rows: |
          patient_id,event_type,event_date
          no_form,transplant,1995-01-02
          no_form,transfer_out,1995-01-03
    expect:
      format: csv
      rows: |
        patient_id,first_service_date,first_service_rule,first_service_source
        1_january,1995-01-01,earliest,claim
        2_january,1995-02-01,form_since_1995,form
        self_care_first,1995-01-02,earliest,claim
        self_care_second,1995-02-01,form_since_1995,form
        transplant_first,1995-01-02,earliest,transplant
        transplant_second,1995-01-03,form_since_1995,transplant
        no_form,1995-01-03,earliest,event

  - name: the_initial_modality_is_a_known_kind_of_dialysis_in_the_first_30_days
    model: initial_modalities
    overrides: &initial_modality_vars
      vars: {initial_modality_days: 30, form_required_date: "1995-01-01"}
    given:
      - input: ref('first_service_dates')
        format: csv
        rows: |
          patient_id,first_service_date,first_service_source
          day_before,2004-03-01,form
          30_days,2004-03-01,form
          31_days,2004-03-01,form
          preemptive,2004-03-01,transplant
      - input: ref('dialysis_records')
        format: csv
        rows: |
          patient_id,source,record_date,modality,facility_id
          day_before,claim,2004-02-29,capd,A
          30_days,form,2004-03-01,unknown_dialysis,A
          30_days,event,2004-03-31,capd,B
          31_days,form,2004-03-01,unknown_dialysis,A
          31_days,event,2004-04-01,capd,B
          preemptive,form,2004-03-01,capd,A
    expect:
      format: csv
      rows: |
        patient_id,initial_modality,initial_facility_id,initial_modality_source
        day_before,unknown_dialysis,,
        30_days,capd,B,event
        31_days,unknown_dialysis,,
        preemptive,transplant,,transplant

  - name: the_initial_modality_prefers_the_form_from_1995_and_the_claim_before
    model: initial_modalities
    overrides: *initial_modality_vars
    given:
      - input: ref('first_service_dates')
        format: csv
        rows: |
          patient_id,first_service_date,first_service_source
          in_1994,1994-12-31,form
          in_1994_no_claim,1994-12-31,event
          in_1995,1995-01-01,claim
          in_1995_no_form,1995-01-01,event
          ties,2004-03-01,claim
      - input: ref('dialysis_records')
        format: csv
        rows: |
          patient_id,source,record_date,modality,facility_id
          in_1994,form,1994-12-31,capd,A
          in_1994,claim,1995-01-10,home_hd,B
          in_1994_no_claim,event,1994-12-31,capd,A
          in_1994_no_claim,form,1995-01-10,home_hd,B
          in_1995,claim,1995-01-01,capd,A
          in_1995,form,1995-01-10,home_hd,B
          in_1995_no_form,event,1995-01-01,capd,A
          in_1995_no_form,claim,1995-01-10,home_hd,B
          ties,claim,2004-03-01,home_hd,1
          ties,claim,2004-03-01,ccpd,
          ties,claim,2004-03-01,ccpd,71
          ties,claim,2004-03-01,ccpd,100
          ties,claim,2004-03-02,capd,1
    expect:
      format: csv
      rows: |
        patient_id,initial_modality,initial_facility_id,initial_modality_source
        in_1994,home_hd,B,claim
        in_1994_no_claim,home_hd,B,form
        in_1995,home_hd,B,form
        in_1995_no_form,home_hd,B,claim
        ties,ccpd,100,claim

  # 0.5, 1.5, 0.25 and 0.1 years are 182.6, 547.9, 91.3 and 36.53 days.
  - name: a_whole_age_puts_birth_mid_year_and_a_fractional_age_is_exact
    model: patient_starts
    given:
      - input: ref('stg_patients')
        format: csv
        rows: |
          patient_id,birth_date,age_at_start
          has_both,1950-06-15,1
          has_neither,,
          0_is_182_days,,0
          1_is_547_days,,1
          0.25_is_91_days,,0.25
          0.1_is_37_days,,0.1
      - input: ref('resolved_periods')
        format: csv
        rows: |
          patient_id,start_date
          has_both,2004-12-31
          has_neither,2004-12-31
          0_is_182_days,2004-12-31
          1_is_547_days,2004-12-31
          0.25_is_91_days,2004-12-31
          0.1_is_37_days,2004-12-31
      - input: ref('first_service_dates')
        rows: []
      - input: ref('initial_modalities')
        rows: []
    expect:
      format: csv
      rows: |
        patient_id,birth_date,is_birth_date_estimated
        has_both,1950-06-15,false
        has_neither,,false
        0_is_182_days,2004-07-02,true
        1_is_547_days,2003-07-03,true
        0.25_is_91_days,2004-10-01,true
        0.1_is_37_days,2004-11-24,true

  - name: a_birth_known_to_the_month_or_year_is_its_middle_and_never_after_first_service
    model: patient_starts
    given:
      - input: ref('stg_patients')
        format: csv
        rows: |
          patient_id,birth_date,birth_date_precision,age_at_start
          month,1950-02-01,month,1
          year,1950-01-01,year,
          year_and_age,2003-01-01,year,1
          same_month,2004-03-01,month,
          same_year,2004-01-01,year,
          earlier_month,2004-02-01,month,
          later_year,2005-01-01,year,
      - input: ref('resolved_periods')
        format: csv
        rows: |
          patient_id,start_date
          month,2004-12-31
          year,2004-12-31
          year_and_age,2004-12-31
          same_month,2004-03-09
          same_year,2004-01-22
          earlier_month,2004-03-01
          later_year,2004-12-31
      - input: ref('first_service_dates')
        rows: []
      - input: ref('initial_modalities')
        rows: []
    expect:
      format: csv
      rows: |
        patient_id,birth_date,is_birth_date_estimated
        month,1950-02-15,true
        year,1950-07-01,true
        year_and_age,2003-07-03,true
        same_month,2004-03-05,true
        same_year,2004-01-11,true
        earlier_month,2004-02-15,true
        later_year,2005-01-01,true

  - name: a_resolved_history_starts_with_its_first_period
    model: patient_starts
    given:
      - input: ref('stg_patients')
        format: csv
        rows: |
          patient_id
          resolved
          derived
          no_records
      - input: ref('resolved_periods')
        format: csv
        rows: |
          patient_id,start_date,modality,start_rule,start_source
          resolved,2004-06-01,capd,resolved_history,treatment_periods
          resolved,2004-01-01,home_hd,resolved_history,treatment_periods
      - input: ref('first_service_dates')
        format: csv
        rows: |
          patient_id,first_service_date,first_service_rule,first_service_source
          derived,2004-03-01,earliest,event
      - input: ref('initial_modalities')
        format: csv
        rows: |
          patient_id,initial_modality,initial_modality_source
          derived,ccpd,claim
    expect:
      format: csv
      rows: |
        patient_id,first_service_date,first_service_rule,first_service_source,initial_modality,initial_modality_source
        resolved,2004-01-01,resolved_history,treatment_periods,home_hd,treatment_periods
        derived,2004-03-01,earliest,event,ccpd,claim
