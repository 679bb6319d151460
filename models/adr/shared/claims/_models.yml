models:
  - name: claim_years
    description: One row per year in which a claim ends.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [year]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: has_inpatient, description: "Whether inpatient claims cover the whole year."}
      - {name: has_outpatient, description: "Whether outpatient claims do."}
      - {name: has_carrier, description: "Whether carrier claims do."}
      - {name: claims, description: "The claims of any type that end in it."}
      - {name: uncovered_claims, description: "Those of the three types that do not cover it."}

  - name: covered_periods
    description: One row per unbroken period in which the claims of a patient or control are complete.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, start_date]}}
    columns:
      - {name: patient_id, description: "{{ doc('person_id') }}"}
      - {name: population, description: "`patients` or `controls`."}
      - {name: is_assumed, description: "Whether nothing is recorded of the insurance of that population."}
      - {name: start_date, description: "{{ doc('start_date') }}"}
      - {name: end_date, description: "{{ doc('end_date') }}"}

  - name: control_years
    description: One row per control and year with claims in which Medicare covers them.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, year]}}
    columns:
      - {name: patient_id, description: "The control's id."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: cover_start, description: "The first day of the year's first period of cover, which may lie in an earlier year."}
      - {name: cover_end, description: "Its last day, which may lie in a later year."}
      - {name: death_date, description: "The day of death, if any."}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: race, description: "{{ doc('race') }}"}
      - {name: age, description: "Completed years on 1 January."}
      - {name: ethnicity, description: "`hispanic` or `non_hispanic`, if the controls have an ethnicity."}
      - {name: is_covered_all_year, description: "Whether that period holds the whole year."}
      - {name: lives_in_states_or_territories, description: "Whether they pass the restriction on residence."}

  - name: claim_conditions
    description: One row per patient or control, calendar year and condition that the year's claims show.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, year, condition]}}
    columns:
      - {name: patient_id, description: "{{ doc('person_id') }}"}
      - {name: condition, description: "`diabetes`, `ckd`, `cancer`, `chf`, `cva_tia` or `ami`."}
      - {name: year, description: "{{ doc('year') }}"}

  - name: control_claim_years
    description: One row per year in which the claims can show the diagnoses of the general Medicare sample.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [year]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: has_tests, description: "Whether some control has a carrier claim for a laboratory test in it."}

  - name: itemised_years
    description: One row per year of the report with claims of patients.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [year]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: has_bills, description: "Whether outpatient claims cover the year."}
      - {name: has_outpatient_lines, description: "Whether they do, and patients' come with HCPCS codes."}
      - {name: has_carrier_lines, description: "The same for carrier claims."}
      - {name: has_inpatient_codes, description: "Whether inpatient claims cover the year, and come with ICD codes."}
