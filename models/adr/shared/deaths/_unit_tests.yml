unit_tests:
  - name: the_cause_of_death_is_that_of_the_nearest_coded_report
    model: death_causes
    given:
      - input: ref('death_cause_codes')
        format: csv
        rows: |
          code,code_system,cause_group
          23,cms_2746,cardiovascular
          52,cms_2746,infection
      - input: ref('report_patients')
        format: csv
        rows: &dead |
          patient_id,country,death_date
          alive,US,
          nearest,US,2001-01-01
          tied,US,2001-01-01
          french,FR,2001-01-01
          uncoded,US,2001-01-01
      - input: ref('patients')
        format: csv
        rows: *dead
      - input: ref('stg_death_reports')
        format: csv
        rows: |
          patient_id,source,death_date,cause_code
          nearest,usrds_a,2001-01-03,23
          nearest,usrds_b,2001-01-02,52
          tied,usrds_a,2001-01-01,52
          tied,usrds_a,2001-01-01,23
          french,,2001-01-01,23
    expect:
      format: csv
      rows: |
        patient_id,cause_group
        nearest,infection
        tied,cardiovascular
        french,unknown
        uncoded,unknown
