models:
  - name: provider_care
    description: One row per measure, year, provider type and category of modality, access or wait-listing.
    data_tests:
      - key: {arguments: {columns: [measure, year, provider_type, category]}}
    columns:
      - {name: measure, description: "`modality`, `prevalent_access`, `incident_access` or `wait_listing`."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: provider_type, description: "{{ doc('provider_type') }}"}
      - {name: category, description: "The type of dialysis or access, or whether listed."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "Patients in the category. For access, one may be in several."}
      - {name: counted, description: "The patients, or for access the patient-months."}
      - {name: out_of, description: "The same, in all categories."}
      - {name: percentage, description: "`counted` as a percentage of `out_of`."}
    config:
      meta:
        report:
          page: adr_chapter_8
          unit: percentage of patients
          requires: [facilities, facility_ids, measurements]
          labels: [measure, year, provider_type, category]
          counts: [patients]
          estimates: [percentage]
          order_by: [measure, year, position, provider_type, category]
          sums_over: [category, provider_type]
          layout: {chart: bars, x: percentage, rows: provider_type}
          items:
            - item: Figure 8.2
              title: Type of dialysis, by provider type
              position: 200
              cohort: Patients on dialysis at a facility on 31 December of the report year.
              slice: measure = 'modality'
              requires: [facilities, facility_ids]
              layout: {panel: category, across: category, show: [patients, percentage], join: true}
            - item: Figure 8.3.a
              title: Vascular access of prevalent patients, by provider type
              position: 300
              cohort: Months of haemodialysis from May to December of the report year.
              unit: percentage of patient-months
              slice: measure = 'prevalent_access'
              layout: {panel: category, across: category, show: percentage}
            - item: Figure 8.3.b
              title: Vascular access of new patients, by provider type
              position: 310
              cohort: The month of first service of patients who started haemodialysis from May to December of the report year.
              unit: percentage of patient-months
              slice: measure = 'incident_access'
              layout: {panel: category, across: category, show: percentage}
            - item: Figure 8.4
              title: Patients on the waiting list, by provider type
              position: 400
              cohort: Patients aged under {{ var('adr_listing_under_age', 70) }} who were on dialysis at a facility on 31 December.
              slice: measure = 'wait_listing' and category = 'listed'
              requires: [facilities, facility_ids, waitlist, age]
              layout: {panel: year, across: year, show: [patients, percentage], join: true}
