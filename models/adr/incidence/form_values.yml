models:
  - name: form_values
    description: One row per measurement on the evidence form, span of years and level.
    data_tests:
      - key: {arguments: {columns: [marker, is_pooled, year, characteristic, level]}}
    columns:
      - {name: marker, description: "The column of `incident_forms`."}
      - {name: is_pooled, description: "Whether the row is for the last five years together."}
      - {name: year, description: "The year of first service, or the last of those pooled."}
      - {name: years, description: "The years that are pooled."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "Those with a value."}
      - {name: mean, description: "The mean value."}
      - {name: standard_deviation, description: "The sample standard deviation."}
    config:
      meta:
        report:
          page: adr_chapter_1
          cohort: New patients with an evidence form. Albumin is included only if the lower limit of its normal range is 3.2 or 3.5 g/dL. Estimated GFR and body mass index are those of adults. Other causes include cystic, urological, unknown and missing ones.
          unit: as given for each measurement
          requires: [evidence_forms]
          labels: [marker, is_pooled, year, characteristic, level]
          notes: [years]
          guards: [patients]
          estimates: [mean, standard_deviation]
          order_by: [marker, position, level, year]
          layout: {omit: years}
          wording:
            marker: Measurement
          items:
            - item: Figure 1.21.a
              title: Mean haemoglobin at first service
              position: 2101
              cohort: New patients with an evidence form.
              unit: g/dL
              slice: marker = 'hemoglobin' and not is_pooled
              layout: {chart: trend, x: year, y: mean}
            - item: Table 1.7
              title: Mean laboratory values at first service
              position: 2200
              cohort: New patients with an evidence form. Albumin is included only if the lower limit of its normal range is 3.2 or 3.5 g/dL. Estimated GFR is that of adults. Other causes include cystic, urological, unknown and missing ones.
              slice: is_pooled and marker in ('egfr', 'egfr_2021', 'albumin', 'hemoglobin', 'total_cholesterol', 'ldl_cholesterol', 'hba1c')
              layout: {across: marker, show: mean}
            - item: Table C.1
              title: Mean laboratory values and body mass index at first service, by year
              page: adr_section_c
              position: 100
              cohort: New patients with an evidence form. Albumin is included only if the lower limit of its normal range is 3.2 or 3.5 g/dL. Estimated GFR and body mass index are those of adults.
              slice: not is_pooled
              layout: {across: year, join: true}
            - item: Table C.2
              title: Mean laboratory values and body mass index at first service, by characteristic
              page: adr_section_c
              position: 200
              slice: is_pooled
              layout: {across: marker, join: true}
