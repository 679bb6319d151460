models:
  - name: care_shares
    description: One row per indicator of care, group of patients and answer.
    data_tests:
      - key: {arguments: {columns: [indicator, modality_group, period, characteristic, level, answer]}}
    columns:
      - {name: indicator, description: "One of `care_readings`, or `monthly_hemoglobin`, `first_access` or `first_access_five_years`."}
      - {name: modality_group, description: "`hemodialysis` or `peritoneal`."}
      - {name: period, description: "The month measured, such as 2014-12, or the year or years of first service."}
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
          cohort: >-
            New haemodialysis patients whose evidence form gives their vascular access, and who live in the registry's main area
            {{- ' (in the US, the 50 states and the District of Columbia)' if var('country', 'US') | upper == 'US' else '' }}.
          unit: "% of patients"
          requires: [measurements]
          labels: [indicator, modality_group, period, characteristic, level, answer]
          counts: [patients]
          estimates: [percentage, mean]
          order_by: [indicator, modality_group, period, position, level, answer_position, answer]
          sums_over: [answer, level]
          layout: {omit: [modality_group, period]}
          footnote: Patients with no value, or an implausible one, are left out.
          wording:
            modality_group: Modality
            time_point: Time since first service
          items:
            - item: Figure 3.1.a
              title: Adequacy of dialysis (Kt/V)
              position: 100
              cohort: Adults on dialysis who have been treated for a year or more and are alive at the end of the report year. Each patient’s last Kt/V of December is used. The target is at least 1.2 a session on haemodialysis, and 1.7 a week on peritoneal dialysis.
              slice: indicator = 'adequacy' and answer <> 'all'
              layout: {chart: bars, x: percentage, rows: answer, panel: modality_group, across: modality_group, show: [patients, percentage], join: true}
            - item: Figure 3.1.b
              title: Haemoglobin on dialysis
              position: 101
              cohort: Adults on dialysis who have been treated for 90 days or more and are alive at the end of the report year. Each patient’s last value of December is used.
              slice: indicator = 'hemoglobin' and answer <> 'all'
              layout: {chart: bars, x: percentage, rows: answer, panel: modality_group, across: modality_group, show: [patients, percentage], join: true}
            - item: Figure 3.1.c
              title: Vascular access in use on haemodialysis
              position: 102
              cohort: Haemodialysis patients who have been treated for 90 days or more and are alive at the end of the report year. Each patient’s last report of December is used.
              slice: indicator = 'access_in_use' and answer <> 'all'
              layout: {chart: bars, x: percentage, rows: answer, show: [patients, percentage]}
            - item: Figure 3.3
              title: Distribution of haemoglobin on haemodialysis
              position: 300
              cohort: Adults with a claim for haemodialysis in the month who have been treated for 90 days or more, and were given an erythropoiesis-stimulating agent.
              slice: indicator = 'monthly_hemoglobin' and answer <> 'all' and modality_group = 'hemodialysis'
              requires: [outpatient_claims, claim_lines, measurements]
              layout: {chart: trend, x: period, y: percentage, series: answer, across: answer, show: percentage, pool: periods}
            - item: Figure 3.6
              title: Distribution of haemoglobin on peritoneal dialysis
              position: 600
              cohort: Adults with a claim for peritoneal dialysis in the month who have been treated for 90 days or more, and were given an erythropoiesis-stimulating agent.
              slice: indicator = 'monthly_hemoglobin' and answer <> 'all' and modality_group = 'peritoneal'
              requires: [outpatient_claims, claim_lines, measurements]
              layout: {chart: trend, x: period, y: percentage, series: answer, across: answer, show: percentage, pool: periods}
            - item: First haemoglobin
              title: Haemoglobin of new dialysis patients
              position: 750
              cohort: Adults who began dialysis in the report year. Each patient’s first value on a claim within 30 days is used.
              unit: patients, % of patients, and the mean in g/dL
              slice: indicator = 'first_hemoglobin'
              layout: {across: modality_group, show: [patients, percentage, mean]}
            - item: Figure 3.13
              title: Vascular access at first service
              position: 1300
              cohort: New haemodialysis patients whose evidence form gives their vascular access.
              slice: indicator = 'first_access' and characteristic = 'all' and answer <> 'all'
              requires: [evidence_forms]
              layout: {chart: trend, x: period, y: percentage, series: answer, across: answer, show: percentage, pool: periods}
            - item: Table 3.1
              title: Vascular access at first service, by characteristic
              position: 1350
              cohort: New haemodialysis patients whose evidence form gives their vascular access. Other causes include cystic, urological, unknown and missing ones.
              unit: patients, and % of their row
              slice: indicator = 'first_access' and characteristic <> 'state' and is_latest
              requires: [evidence_forms]
              layout: {across: answer, show: [patients, percentage], join: true}
            - item: Figure 3.14.a
              title: New patients who start with a catheter alone, by state or region
              position: 1400
              slice: indicator = 'first_access' and characteristic = 'state' and answer = 'catheter'
              requires: [evidence_forms, states]
              layout: {chart: map, colour: percentage, rows: level, show: [patients, percentage]}
            - item: Figure 3.14.b
              title: New patients who start with a fistula, by state or region
              position: 1401
              slice: indicator = 'first_access' and characteristic = 'state' and answer = 'fistula'
              requires: [evidence_forms, states]
              layout: {chart: map, colour: percentage, rows: level, show: [patients, percentage]}
            - item: Access by state
              title: Vascular access at first service, by state or region
              position: 1402
              unit: patients, and % of their row
              slice: indicator = 'first_access' and characteristic = 'state'
              requires: [evidence_forms, states]
              layout: {across: answer, show: [patients, percentage], join: true}
            - item: Figure 3.15
              title: Vascular access in the first year of haemodialysis
              position: 1500
              cohort: Patients who began dialysis in the year before the report year, by the time since first service. Each time counts those who were then on haemodialysis. After the start, it counts only those who reached that time in the report year.
              slice: indicator = 'first_year_access' and answer <> 'all'
              requires: [evidence_forms, measurements]
              layout: {chart: trend, x: level, y: percentage, series: answer, across: answer, show: [patients, percentage], join: true}
            - item: Figure 3.16
              title: New patients who start with a fistula, over five years, by state or region
              position: 1600
              slice: indicator = 'first_access_five_years' and answer = 'fistula'
              requires: [evidence_forms, states]
              layout: {chart: map, colour: percentage, rows: level, show: [patients, percentage]}
            - item: Table 3.2
              title: Vascular access at first service over five years, by state or region
              position: 1601
              unit: patients, and % of their row
              slice: indicator = 'first_access_five_years'
              requires: [evidence_forms, states]
              layout: {across: answer, show: [patients, percentage], join: true}
