unit_tests:
  - name: codes_match_with_or_without_dots_and_ranges_take_subcodes
    description: >
      38.9 is 038.9 but 389 is not, each end of a range takes its subcodes, and a code listed twice matches once on any day. The status 2.0 is 02 and not 20, and the DRG 0080 is not 008.
    model: code_matches
    given:
      - input: ref('registry_codes')
        rows: []
      - input: ref('care_codes')
        rows: []
      - input: ref('access_codes')
        rows: []
      - input: ref('service_codes')
        rows: []
      - input: ref('diagnosis_codes')
        format: csv
        rows: |
          code_list,code_system,first_code,last_code,valid_from,valid_to
          sepsis,icd9_diagnosis,038.0,038.9,,
          heart,icd9_diagnosis,401,405,,
          eye,icd9_diagnosis,373.0,373.2,,
          twice,drg,008,,2007-10-01,2012-12-31
          twice,drg,007,009,2010-01-01,
          test,hcpcs,80047,80050,,
          bill,revenue,0821,,,
          died,discharge_status,20,,,
          transfer,discharge_status,02,,,
          surgery,hcpcs,10021,69990,,
      - input: ref('stg_claim_codes')
        format: csv
        rows: |
          code_system,code
          icd9_diagnosis,0389
          icd9_diagnosis,038.9
          icd9_diagnosis,38.9
          icd9_diagnosis,389
          icd9_diagnosis,4009
          icd9_diagnosis,401
          icd9_diagnosis,405.99
          icd9_diagnosis,406
          icd9_diagnosis,373 1
          icd9_diagnosis,37300
          icd9_diagnosis,373.29
          icd9_diagnosis,3733
          icd9_procedure,4011
      - input: ref('stg_claim_lines')
        format: csv
        rows: |
          hcpcs,revenue_code
          80050,821
          8004F,0822
          80051,821.0
          80048-qw,
          1844,
      - input: ref('stg_claims')
        format: csv
        rows: |
          drg,discharge_status
          8,2.0
          0080,20.0
    expect:
      format: csv
      rows: |
        code,code_list,valid_from
        0389,sepsis,1850-01-01
        038.9,sepsis,1850-01-01
        38.9,sepsis,1850-01-01
        401,heart,1850-01-01
        405.99,heart,1850-01-01
        37300,eye,1850-01-01
        373.29,eye,1850-01-01
        8,twice,2007-10-01
        8,twice,2013-01-01
        80050,test,1850-01-01
        821,bill,1850-01-01
        821.0,bill,1850-01-01
        373 1,eye,1850-01-01
        80048-qw,test,1850-01-01
        2.0,transfer,1850-01-01
        20.0,died,1850-01-01

  - name: a_code_counts_by_the_day_of_discharge
    description: >
      DRG 302 was a transplant until 30 September 2007. Doses add up over the lines of one day.
    model: claim_findings
    given:
      - input: ref('code_matches')
        format: csv
        rows: |
          code_system,code,code_list,valid_from,valid_to,amount
          drg,302,kidney_transplant,1850-01-01,2007-09-30,
          icd9_diagnosis,410,ami,1850-01-01,9998-12-31,
          hcpcs,Q4081,epo,1850-01-01,9998-12-31,100
          hcpcs,J0886,epo,1850-01-01,9998-12-31,1000
      - input: ref('stg_claims')
        format: csv
        rows: |
          claim_id,from_date,through_date,drg
          last,2007-09-25,2007-09-30,302
          late,2007-09-25,2007-10-01,302
      - input: ref('stg_claim_codes')
        format: csv
        rows: |
          claim_id,code_system,position,code
          last,icd9_diagnosis,1,410
          late,icd9_diagnosis,2,410
      - input: ref('stg_claim_lines')
        format: csv
        rows: |
          claim_id,service_date,hcpcs,units
          late,2007-09-26,Q4081,30
          late,2007-09-26,J0886,2
          late,,Q4081,1
    expect:
      format: csv
      rows: |
        claim_id,code_list,service_date,is_principal,amount
        last,kidney_transplant,2007-09-25,false,
        last,ami,2007-09-25,true,
        late,ami,2007-09-25,false,
        late,epo,2007-09-26,false,5000
        late,epo,2007-09-25,false,100

  - name: claims_show_dialysis_transplants_and_deaths
    description: >
      Each claim is named for its case. Acute dialysis, dialysis in hospital, a HCPCS code beside other revenue codes and a control's claim show nothing.
    model: claim_events
    given:
      - input: ref('claim_findings')
        format: csv
        rows: |
          claim_id,claim_type,code_list,units
          unit,outpatient,billed_center_hd,13
          self,outpatient,billed_center_hd,13
          self,outpatient,self_care,
          home,outpatient,billed_center_hd,13
          home,outpatient,home_care,
          mixed,outpatient,billed_center_hd,2
          mixed,outpatient,billed_ccpd,20
          mixed,outpatient,billed_unknown_dialysis,30
          mixed,outpatient,home_care,
          acute,outpatient,billed_center_hd,3
          acute,outpatient,acute_dialysis,
          ward,inpatient,billed_center_hd,3
          no_revenue,outpatient,coded_other_pd,
          other_revenue,outpatient,coded_center_hd,
          control,outpatient,billed_center_hd,13
          graft,inpatient,kidney_transplant,
          graft,inpatient,living_donor,
          graft,inpatient,died,
          nursing,snf,died,
      - input: ref('stg_claims')
        format: csv
        rows: |
          claim_id,patient_id,claim_type
          unit,p,outpatient
          self,p,outpatient
          home,p,outpatient
          mixed,p,outpatient
          acute,p,outpatient
          no_revenue,p,outpatient
          other_revenue,p,outpatient
          control,c,outpatient
          ward,p,inpatient
          graft,p,inpatient
          nursing,p,snf
      - input: ref('stg_claim_lines')
        format: csv
        rows: |
          claim_id,revenue_code
          no_revenue,
          other_revenue,0450
      - input: ref('stg_controls')
        format: csv
        rows: |
          patient_id
          c
      - input: ref('stg_patients')
        format: csv
        rows: |
          patient_id
          p
    expect:
      format: csv
      rows: |
        claim_id,event,modality,donor_type
        unit,dialysis,center_hd,
        self,dialysis,center_self_hd,
        home,dialysis,home_hd,
        mixed,dialysis,ccpd,
        no_revenue,dialysis,other_pd,
        graft,transplant,,living
        graft,death,,living
