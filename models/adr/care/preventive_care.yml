models:
  - name: preventive_care
    description: One row per preventive service, population, period and level of a characteristic.
    data_tests:
      - key: {arguments: {columns: [service, population, year, characteristic, level]}}
    columns:
      - {name: service, description: "The test, examination or vaccine."}
      - {name: service_position, description: "The order of the services."}
      - {name: population, description: "`esrd`, or `general` for controls."}
      - {name: year, description: "The year in which the period ends."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "People followed through the period."}
      - {name: served, description: "Those who had the service."}
      - {name: period, description: "The period's two years, such as 2013-2014."}
      - {name: percentage, description: "The served, as a percentage of the people."}
    config:
      meta:
        report:
          page: adr_chapter_3
          cohort: Patients who had been treated for 90 days or more by 1 August, and were alive and covered by Medicare until 30 April. The vaccine is given between those days.
          unit: "% of patients vaccinated"
          requires: [outpatient_claims, carrier_claims, claim_lines]
          labels: [service, population, period, characteristic, level]
          guards: [patients, served]
          estimates: [percentage]
          order_by: [service_position, population, position, level, period]
          sums_over: [level]
          parts: {patients: [served]}
          layout: {chart: trend, x: period, y: percentage, series: level, across: level, show: percentage, omit: population}
          footnote: Care that was not billed to Medicare is not counted.
          items:
            - item: Figure 3.8
              title: Preventive care in diabetes
              position: 800
              cohort: Patients treated for 90 days or more, and people without kidney failure, who had diabetes in the first year of a period and Medicare cover in both years. The tests are those of the second year, and “two tests” means two or more. Comprehensive care is an HbA1c test, a lipid test and an eye examination.
              unit: "% of people with diabetes"
              slice: service <> 'influenza_vaccine'
              requires: [inpatient_claims, claim_codes, outpatient_claims, carrier_claims, claim_lines]
              layout: {series: service, panel: population, across: period, omit: []}
            - item: Figure 3.9
              title: Influenza vaccination, by age
              position: 900
              cohort: Patients who had been treated for 90 days or more by 1 August, and were alive and covered by Medicare until 30 April. The vaccine is given between those days. Age is on 30 April.
              slice: service = 'influenza_vaccine' and characteristic = 'age_group'
              requires: [outpatient_claims, carrier_claims, claim_lines, age]
            - item: Figure 3.10
              title: Influenza vaccination, by race and ethnicity
              position: 1000
              slice: service = 'influenza_vaccine' and characteristic in ('race', 'ethnicity')
              requires: [outpatient_claims, carrier_claims, claim_lines, race]
              layout: {panel: characteristic}
            - item: Figure 3.11
              title: Influenza vaccination, by modality
              position: 1100
              cohort: Patients who had been treated for 90 days or more by 1 August, and were alive and covered by Medicare until 30 April. The vaccine is given between those days. Modality is on 30 April.
              slice: service = 'influenza_vaccine' and characteristic = 'modality_group'
            - item: Figure 3.12
              title: Influenza vaccination, by season
              position: 1200
              slice: service = 'influenza_vaccine' and characteristic = 'all'
              layout: {series: [], across: []}
