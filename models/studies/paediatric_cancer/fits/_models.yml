models:
  - name: paediatric_fits
    description: One row per result of the Cox models. quality.checks has their notes and warnings.
    config:
      meta:
        entry_level: "{{ var('paediatric_cancer_entry_level') }}"
        stay_level: "{{ var('paediatric_cancer_stay_level') }}"
        confounding_share: "{{ var('paediatric_cancer_confounding_share') }}"
        proportionality_level: "{{ var('paediatric_cancer_proportionality_level') }}"
        bandwidth_days: "{{ var('paediatric_cancer_bandwidth_days') }}"
    data_tests:
      - key:
          arguments:
            columns: [part, outcome, characteristic, position, day]
            nullable: [characteristic, day]
    columns:
      - name: part
        description: "`ratios`, `selection`, `tests` or `hazards`. Each fills its own columns."
      - {name: outcome, description: "{{ doc('paediatric_outcome') }}"}
      - {name: model, description: "{{ doc('paediatric_model') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: covariate, description: "{{ doc('covariate') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: is_reference, description: "{{ doc('is_reference') }}"}
      - {name: events, description: "{{ doc('paediatric_events') }}"}
      - {name: fewest_events, description: "The events at the smallest of the levels compared."}
      - {name: estimate, description: "A log ratio, or a hazard per 1,000 person-years."}
      - {name: std_error, description: "{{ doc('log_ratio_std_error') }}"}
      - {name: ratio, description: "{{ doc('ratio') }}"}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}
      - {name: p_value, description: "{{ doc('p_value') }}"}
      - {name: overall_p_value, description: "{{ doc('overall_p_value') }}"}
      - {name: stage, description: "{{ doc('paediatric_stage') }}"}
      - {name: decision, description: "{{ doc('paediatric_decision') }}"}
      - {name: reason, description: "{{ doc('paediatric_reason') }}"}
      - {name: test, description: "{{ doc('paediatric_test') }}"}
      - {name: hypothesis, description: "{{ doc('paediatric_hypothesis') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: patients, description: "{{ doc('paediatric_patients') }}"}
      - {name: at_risk, description: "{{ doc('at_risk') }}"}
      - {name: day, description: "{{ doc('day') }}"}
      - {name: degrees_of_freedom, description: "{{ doc('paediatric_degrees_of_freedom') }}"}
      - {name: largest_change, description: "{{ doc('paediatric_largest_change') }}"}
      - {name: chi_square, description: "{{ doc('paediatric_chi_square') }}"}
