unit_tests:
  - name: claims_that_would_give_wrong_rates_are_warned_of
    description: >
      Diagnoses saved as numbers, a provider's name, a stay after death, and cover from dialysis claims alone.
    model: claim_checks
    overrides:
      vars: {country: US}
    given:
      - input: ref('stg_claims')
        format: csv
        rows: |
          claim_id,patient_id,claim_type,from_date,through_date,provider_id
          1,a,inpatient,2010-01-04,2010-01-04,050001
          2,a,inpatient,2010-01-05,2010-01-06,NORTON
      - input: ref('stg_claim_codes')
        format: sql
        rows: select '1' as claim_id, 'icd9_diagnosis' as code_system, '389' as code from range(1000)
      - input: ref('last_days')
        rows: [{patient_id: a, death_date: 2010-01-04}]
      - input: ref('covered_periods')
        rows: [{patient_id: a, population: patients, is_assumed: false}]
      - input: ref('stg_enrollment')
        rows: [{patient_id: control}]
      - {input: ref('stg_claim_lines'), rows: []}
      - {input: ref('stg_death_reports'), rows: []}
      - {input: ref('claim_years'), rows: []}
      - {input: ref('hospital_stays'), rows: []}
    expect:
      format: csv
      rows: |
        check_name,status,failing_rows
        claims_have_headers,pass,0
        claims_code_era,pass,0
        claims_cover_whole_years,not_applicable,0
        claims_cover_is_known,pass,0
        claims_principal_diagnosis,not_applicable,0
        claims_not_only_deaths,not_applicable,0
        claims_keep_zeros,warn,1000
        claims_provider_numbers,warn,1
        claims_before_death,warn,1
        claims_cover_outlasts_dialysis,warn,1
