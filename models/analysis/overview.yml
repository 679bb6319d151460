models:
  - name: overview
    description: >
      One row: the headline figures that end a build.
    data_tests:
      - key: {arguments: {columns: [study_end]}}
    columns:
      - {name: study_end, description: "{{ doc('study_end') }}"}
      - {name: is_synthetic, description: "Whether the simulator wrote any input."}
      - {name: patients_read, description: "Patients loaded."}
      - {name: patients, description: "Patients kept."}
      - {name: person_days, description: "{{ doc('person_days') }}"}
      - {name: person_years, description: "Days at risk over 365.25."}
      - {name: expected_deaths, description: "{{ doc('expected_deaths') }}"}
      - {name: deaths, description: "{{ doc('deaths') }}"}
      - {name: deaths_in_lost_time, description: "Deaths while lost to follow-up."}
      - name: compared_deaths
        description: >
          Deaths on dialysis or with a graft, in time that has a population rate.
      - {name: excess_rate, description: "{{ doc('excess_rate') }}"}
      - {name: excess_rate_lower, description: "{{ doc('excess_rate_lower') }}"}
      - {name: excess_rate_upper, description: "{{ doc('excess_rate_upper') }}"}
      - name: no_excess_reason
        description: >
          Why excess mortality is not available, if it is not.
      - {name: study_start, description: "{{ doc('study_start') }}"}
      - {name: compared_person_years, description: The person-years of the excess rate.}
    config:
      meta:
        report:
          page: core
          cohort: Every patient in the registry. Excess mortality covers time on dialysis or with a transplant.
          counts: [patients, deaths]
          guards: [compared_deaths]
          estimates: [person_years, excess_rate, excess_rate_lower, excess_rate_upper]
          parts: {patients: [deaths]}
          rests_on: {patients: [person_years]}
          layout: {chart: tiles}
          footnote: Excess mortality is observed less expected deaths, per 1,000 person-years.
          items:
            - item: core Overview
              title: The registry in four figures
              position: 1
