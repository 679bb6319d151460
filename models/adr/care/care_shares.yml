models:
  - name: care_shares
    description: One row per indicator of care, group of patients and answer.
    data_tests:
      - key: {arguments: {columns: [indicator, modality_group, period, characteristic, level, answer]}}
    columns:
      - {name: indicator, description: "One of `care_readings`, or `monthly_hemoglobin`, or `first_access`."}
      - {name: modality_group, description: "`hemodialysis` or `peritoneal`."}
      - {name: period, description: "The month measured, such as 2014-12, or the year of first service."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: answer, description: "A band of haemoglobin, an access, whether Kt/V met its target, or `all`."}
      - {name: answer_position, description: "The order of the answers."}
      - {name: patients, description: "Patients with the answer."}
      - {name: percentage, description: "Their percentage of all with an answer."}
      - {name: is_latest, description: "Whether it is the last period of the indicator."}
      - {name: mean, description: "Mean Kt/V or haemoglobin, in the row of all answers."}
    config:
      meta:
        report:
          page: adr_chapter_3
          cohort: New haemodialysis patients whose evidence form gives an access, in the last year; in the US, those of the 50 states and DC.
          unit: "% of patients"
          requires: [measurements]
          labels: [indicator, modality_group, period, characteristic, level, answer]
          counts: [patients]
          estimates: [percentage, mean]
          order_by: [indicator, modality_group, period, position, level, answer_position, answer]
          sums_over: [answer, level]
          footnote: Those with no value, or an implausible one, are left out.
          items:
            - item: Figure 3.1.a
              title: Adequacy of dialysis
              position: 100
              cohort: Adults treated for a year or more and alive at the end of the report year, by their last Kt/V in December. The target is 1.2 a session on haemodialysis, and 1.7 a week on peritoneal dialysis.
              slice: indicator = 'adequacy' and answer <> 'all'
              layout: {chart: bars, x: percentage, rows: answer, panel: modality_group, across: modality_group, show: [patients, percentage], join: true}
            - item: Figure 3.1.b
              title: Haemoglobin on dialysis
              position: 101
              cohort: Adults treated for 90 days or more and alive at the end of the report year, by their last value in December.
              slice: indicator = 'hemoglobin' and answer <> 'all'
              layout: {chart: bars, x: percentage, rows: answer, panel: modality_group, across: modality_group, show: [patients, percentage], join: true}
            - item: Figure 3.1.c
              title: Vascular access in use
              position: 102
              cohort: Haemodialysis patients treated for 90 days or more and alive at the end of the report year, by their last report in December.
              slice: indicator = 'access_in_use' and answer <> 'all'
              layout: {chart: bars, x: percentage, rows: answer, panel: modality_group, across: modality_group, show: [patients, percentage], join: true}
            - item: Figure 3.3
              title: Distribution of haemoglobin on haemodialysis
              position: 300
              cohort: Adults with a bill for haemodialysis in the month, treated for 90 days or more, and given an ESA.
              slice: indicator = 'monthly_hemoglobin' and answer <> 'all' and modality_group = 'hemodialysis'
              requires: [outpatient_claims, claim_lines, measurements]
              layout: {chart: trend, x: period, y: percentage, series: answer, across: answer, show: percentage}
            - item: Figure 3.6
              title: Distribution of haemoglobin on peritoneal dialysis
              position: 600
              cohort: Adults with a bill for peritoneal dialysis in the month, treated for 90 days or more, and given an ESA.
              slice: indicator = 'monthly_hemoglobin' and answer <> 'all' and modality_group = 'peritoneal'
              requires: [outpatient_claims, claim_lines, measurements]
              layout: {chart: trend, x: period, y: percentage, series: answer, across: answer, show: percentage}
            - item: First haemoglobin
              title: Haemoglobin of new patients
              position: 750
              cohort: Adults who began dialysis in the report year, by the first value on a claim within 30 days.
              slice: indicator = 'first_hemoglobin'
              layout: {across: modality_group, show: [patients, percentage, mean]}
            - item: Figure 3.13
              title: Vascular access at first service
              position: 1300
              cohort: New haemodialysis patients whose evidence form gives an access, in each of the last eight years.
              slice: indicator = 'first_access' and characteristic = 'all' and answer <> 'all'
              requires: [evidence_forms]
              layout: {chart: trend, x: period, y: percentage, series: answer, across: answer, show: percentage}
            - item: Table 3.1
              title: Vascular access at first service, by characteristic
              position: 1350
              cohort: New haemodialysis patients whose evidence form gives an access, in the last year.
              slice: indicator = 'first_access' and characteristic <> 'state' and is_latest
              requires: [evidence_forms]
              layout: {across: answer, show: [patients, percentage], join: true}
            - item: Figure 3.14.a
              title: Starting with a catheter alone, by state
              position: 1400
              slice: indicator = 'first_access' and characteristic = 'state' and answer = 'catheter'
              requires: [evidence_forms, states]
              layout: {chart: map, colour: percentage, rows: level, show: [patients, percentage]}
            - item: Figure 3.14.b
              title: Starting with a fistula, by state
              position: 1401
              slice: indicator = 'first_access' and characteristic = 'state' and answer = 'fistula'
              requires: [evidence_forms, states]
              layout: {chart: map, colour: percentage, rows: level, show: [patients, percentage]}
            - item: Access by state
              title: Vascular access at first service, by state
              position: 1402
              slice: indicator = 'first_access' and characteristic = 'state'
              requires: [evidence_forms, states]
              layout: {across: answer, show: [patients, percentage], join: true}
            - item: Figure 3.15
              title: Vascular access in the first year
              position: 1500
              cohort: Patients who began dialysis in the year before the report year, and were on haemodialysis at the time. After first service, only those who reached the time in the report year count.
              slice: indicator = 'first_year_access' and answer <> 'all'
              requires: [evidence_forms, measurements]
              layout: {chart: trend, x: level, y: percentage, series: answer, across: answer, show: [patients, percentage], join: true}
