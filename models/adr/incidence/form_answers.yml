models:
  - name: form_answers
    description: One row per question of the evidence form, span of years, level and answer.
    data_tests:
      - key: {arguments: {columns: [question, is_pooled, year, characteristic, level, answer]}}
    columns:
      - {name: question, description: "What the form asks, or `has_form`."}
      - {name: is_pooled, description: "Whether the row is for the last five years together."}
      - {name: year, description: "The year of first service, or the last of those pooled."}
      - {name: years, description: "The years that are pooled."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: answer, description: "The answer, `unknown` or `all`."}
      - {name: answer_position, description: "Orders the answers."}
      - {name: patients, description: "How many there are."}
      - {name: percentage, description: "Their share of all who were asked."}
    config:
      meta:
        report:
          page: adr_chapter_1
          cohort: New patients with an evidence form.
          unit: "% of patients"
          requires: [evidence_forms]
          labels: [question, is_pooled, year, characteristic, level, answer]
          notes: [years]
          counts: [patients]
          estimates: [percentage]
          order_by: [question, position, level, year, answer_position]
          sums_over: [answer, level]
          layout: {omit: years}
          footnote: The evidence form records a patient’s health and care at first service. Percentages are of all patients, including those whose answer is unknown.
          wording:
            answer: Category
            nephrology_care: Care by a nephrologist
            nursing_home: Lived in a nursing home
            some_care: Some care, of unknown length
            catheter_with_fistula: Catheter, with a maturing fistula
            catheter_with_graft: Catheter, with a maturing graft
          items:
            - item: Table 1.6
              title: Length of care by a nephrologist before first service
              position: 2060
              cohort: New patients with an evidence form. Other causes include cystic, urological, unknown and missing ones.
              slice: question = 'nephrology_care' and is_pooled and answer <> 'all'
              layout: {across: answer, show: percentage}
            - item: Figure 1.21.b
              title: Use of an erythropoiesis-stimulating agent before first service
              position: 2102
              slice: question = 'esa_before_start' and not is_pooled and answer <> 'all'
              layout: {chart: trend, x: year, y: percentage, series: answer, across: answer, show: percentage}
            - item: First access
              title: Vascular access at first service
              position: 2200
              cohort: New patients with an evidence form who began on haemodialysis.
              slice: question = 'vascular_access' and not is_pooled and answer <> 'all'
              layout: {chart: trend, x: year, y: percentage, series: answer, across: answer, show: percentage}
            - item: Figure 1.23
              title: Estimated GFR at first service by the 2009 equation
              position: 2300
              cohort: New patients aged 18 or more with an evidence form, in bands of estimated GFR (mL/min/1.73 m²) by the CKD-EPI equation of 2009.
              slice: question = 'egfr' and not is_pooled and answer <> 'all'
              requires: [evidence_forms, age, sex]
              layout: {chart: trend, x: year, y: percentage, series: answer, across: answer, show: percentage}
            - item: Race-free eGFR
              title: Estimated GFR at first service by the 2021 equation
              position: 2301
              cohort: New patients aged 18 or more with an evidence form, in bands of estimated GFR (mL/min/1.73 m²) by the CKD-EPI equation of 2021, which has no term for race.
              slice: question = 'egfr_2021' and not is_pooled and answer <> 'all'
              requires: [evidence_forms, age, sex]
              layout: {chart: trend, x: year, y: percentage, series: answer, across: answer, show: percentage}
            - item: Table C.3
              title: Care before first service, by year
              page: adr_section_c
              position: 300
              unit: patients, and % of patients
              slice: question in ('nephrology_care', 'esa_before_start', 'nursing_home') and not is_pooled
              layout: {across: year, show: [patients, percentage], join: true}
            - item: Table C.4
              title: Vascular access at first service, by year
              page: adr_section_c
              position: 400
              cohort: New patients with an evidence form who began on haemodialysis.
              unit: patients, and % of patients
              slice: question = 'vascular_access' and not is_pooled
              layout: {across: answer, show: [patients, percentage], join: true}
            - item: Table C.5
              title: Vascular access at first service, by characteristic
              page: adr_section_c
              position: 500
              cohort: New patients with an evidence form who began on haemodialysis. Other causes include cystic, urological, unknown and missing ones.
              unit: patients, and % of patients
              slice: question = 'vascular_access' and is_pooled
              layout: {across: answer, show: [patients, percentage], join: true}
            - item: Table C.6
              title: New patients with and without an evidence form
              page: adr_section_c
              position: 600
              cohort: New patients. A form counts if it is dated near first service.
              unit: patients, and % of patients
              slice: question = 'has_form' and not is_pooled
              layout: {across: answer, show: [patients, percentage], join: true}
