# A model joins the report through `report`. The tables and figures come in this order.
models:
  - name: NAME_spells
    description: One row per patient in the study.
    data_tests:
      - key: {arguments: {columns: [patient_id]}}

  - name: NAME_attrition
    config:
      meta:
        report: {page: "TITLE", title: Who was studied}

  - name: NAME_baseline
    config:
      meta:
        report: {page: "TITLE", title: Patients at first service}

  - name: NAME_survival
    config:
      meta:
        report: {page: "TITLE", title: Survival on dialysis}

  - name: NAME_rates
    config:
      meta:
        report: {page: "TITLE", title: Death rates by calendar year}

  - name: NAME_model
    config:
      meta:
        report: {page: "TITLE", title: Hazard ratios of death}
