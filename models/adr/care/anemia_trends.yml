models:
  - name: anemia_trends
    description: One row per measure of anaemia, kind of dialysis and month.
    data_tests:
      - key: {arguments: {columns: [measure, modality_group, period]}}
    columns:
      - {name: measure, description: "`hemoglobin_on_esa`, `hemoglobin_of_all`, `weekly_epo`, `iv_iron` or `transfusion`."}
      - {name: modality_group, description: "`hemodialysis` or `peritoneal`, as billed."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: period, description: "The month, such as 2014-03."}
      - {name: patients, description: "Patients in the measure."}
      - {name: treated, description: "Those given iron, or transfused."}
      - {name: mean, description: "Haemoglobin in g/dL, or units of epoetin alfa a week."}
      - {name: percentage, description: "The treated, as a percentage of the patients."}
    config:
      meta:
        report:
          page: adr_chapter_3
          unit: g/dL
          requires: [outpatient_claims, claim_lines]
          labels: [measure, modality_group, period]
          guards: [patients, treated]
          estimates: [mean, percentage]
          order_by: [modality_group, period, measure]
          parts: {patients: [treated]}
          layout: {chart: trend, x: period, y: percentage, show: percentage, pool: periods}
          items:
            - item: Figure 3.2.a
              title: Mean haemoglobin on haemodialysis
              position: 200
              cohort: Adults with a claim for haemodialysis in the month who have been treated for 90 days or more. Each patient’s first value of the month is used. The mean of all patients, whether or not they were given an erythropoiesis-stimulating agent (ESA), is for the report year only.
              slice: measure in ('hemoglobin_on_esa', 'hemoglobin_of_all') and modality_group = 'hemodialysis'
              requires: [outpatient_claims, measurements]
              layout: {y: mean, series: measure, across: measure, show: mean}
            - item: Figure 3.2.a (dose)
              title: Mean weekly dose of epoetin alfa on haemodialysis
              position: 201
              cohort: Adults with a claim for haemodialysis in the month who have been treated for 90 days or more, and were given from 250 to 400,000 units a week.
              unit: units a week
              slice: measure = 'weekly_epo' and modality_group = 'hemodialysis'
              layout: {y: mean, show: mean}
            - item: Figure 3.2.b
              title: Intravenous iron on haemodialysis
              position: 202
              cohort: Adults with a claim for haemodialysis in the month who have been treated for 90 days or more.
              unit: "% of patients given iron in the month"
              slice: measure = 'iv_iron' and modality_group = 'hemodialysis'
            - item: Figure 3.4
              title: Red cell transfusions on haemodialysis
              position: 400
              cohort: Adults with a claim for haemodialysis in the month.
              unit: "% of patients transfused in the month"
              slice: measure = 'transfusion' and modality_group = 'hemodialysis'
              requires: [inpatient_claims, claim_codes, outpatient_claims, claim_lines]
            - item: Figure 3.5.a
              title: Mean haemoglobin on peritoneal dialysis
              position: 500
              cohort: Adults with a claim for peritoneal dialysis in the month who have been treated for 90 days or more. Each patient’s first value of the month is used. The mean of all patients, whether or not they were given an erythropoiesis-stimulating agent (ESA), is for the report year only.
              slice: measure in ('hemoglobin_on_esa', 'hemoglobin_of_all') and modality_group = 'peritoneal'
              requires: [outpatient_claims, measurements]
              layout: {y: mean, series: measure, across: measure, show: mean}
            - item: Figure 3.5.a (dose)
              title: Mean weekly dose of epoetin alfa on peritoneal dialysis
              position: 501
              cohort: Adults with a claim for peritoneal dialysis in the month who have been treated for 90 days or more, and were given from 250 to 400,000 units a week.
              unit: units a week
              slice: measure = 'weekly_epo' and modality_group = 'peritoneal'
              layout: {y: mean, show: mean}
            - item: Figure 3.5.b
              title: Intravenous iron on peritoneal dialysis
              position: 502
              cohort: Adults with a claim for peritoneal dialysis in the month who have been treated for 90 days or more.
              unit: "% of patients given iron in the month"
              slice: measure = 'iv_iron' and modality_group = 'peritoneal'
            - item: Figure 3.7
              title: Red cell transfusions on peritoneal dialysis
              position: 700
              cohort: Adults with a claim for peritoneal dialysis in the month.
              unit: "% of patients transfused in the month"
              slice: measure = 'transfusion' and modality_group = 'peritoneal'
              requires: [inpatient_claims, claim_codes, outpatient_claims, claim_lines]
