seeds:
  - name: us_states
    description: One row per US state or territory, with its ESRD network as of 2014.
    config:
      column_types: {state: string, state_name: string, fips: string, network: string, is_territory: boolean}
    data_tests:
      - key: {arguments: {columns: [state]}}
    columns:
      - {name: state, description: "The postal code."}
      - {name: state_name, description: "The name."}
      - {name: fips, description: "The two-digit federal code."}
      - {name: network, description: "The network. Null for California, which lies in two."}
      - {name: is_territory, description: "Whether it is outside the 50 states and the District of Columbia."}

  - name: condition_names
    description: One row per name under which comorbidities or the claims may record a disease that the report counts.
    data_tests:
      - key: {arguments: {columns: [condition]}}
    columns:
      - {name: condition, description: "The name, in lower case and with _ between its words."}
      - {name: disease, description: "`cancer`, `diabetes`, `heart_failure`, `stroke` or `infarction`."}

  - name: provider_number_kinds
    description: One row per kind of provider that digits 3 and 4 of a Medicare provider number show, as far as the report needs it.
    config:
      column_types: {digits: string, hospital_based: string}
    data_tests:
      - key: {arguments: {columns: [digits]}}
    columns:
      - {name: digits, description: "The two digits."}
      - {name: kind, description: "The kind of provider."}
      - {name: hospital_based, description: "`yes` or `no`, for a dialysis unit that has such a number."}

  - name: zip_code_networks
    description: One row per range of ZIP codes in a state that has more than one ESRD network. Ranges must not overlap.
    config:
      column_types: {first_prefix: string, last_prefix: string, network: string}
    data_tests:
      - key: {arguments: {columns: [state, first_prefix]}}
    columns:
      - {name: state, description: "The state's two letters."}
      - {name: first_prefix, description: "The first three digits of the range's lowest ZIP code."}
      - {name: last_prefix, description: "The same of its highest."}
      - {name: network, description: "The network's number, in two digits."}

  - name: aids_death_codes
    description: One row per cause of death that keeps a patient out of the rates of admission.
    config:
      column_types: {code: string, code_system: string}
    data_tests:
      - key: {arguments: {columns: [code]}}
    columns:
      - {name: code, description: "A code of the US death notification, or a word in lower case."}
      - {name: code_system, description: "`cms_2746` or `word`."}
