models:
  - name: paediatric_site_counts
    description: One row per timing and cancer site, with totals.
    data_tests:
      - key: {arguments: {columns: [timing, site_group, site]}}
    columns:
      - {name: timing, description: "`before_onset` or `after_onset`."}
      - {name: codes, description: "The site's ICD-10 categories. Null for a total."}
      - {name: patients, description: "{{ doc('paediatric_patients') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: site_group, description: "{{ doc('paediatric_site_group') }}"}
      - {name: site, description: "{{ doc('paediatric_site') }}"}
      - {name: out_of, description: "{{ doc('paediatric_out_of') }}"}
      - {name: percentage, description: "{{ doc('paediatric_percentage') }}"}
    config:
      meta:
        report:
          page: paediatric_cancer
          unit: percentage of patients with a cancer
          requires: [children, cancers]
          labels: [timing, site_group, site]
          notes: [codes]
          counts: [patients]
          estimates: [percentage]
          order_by: [timing, position]
          sums_over: [site, site_group]
          items:
            - item: paediatric_cancer Table 2.3.1
              title: Cancers before onset by site
              position: 5
              cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, who had a cancer before it.
              slice: timing = 'before_onset'
            - item: paediatric_cancer Table 2.3.2
              title: Cancers after onset by site
              position: 6
              cohort: Patients aged under {{ var('paediatric_cancer_under_age', 20) }} at the onset of kidney failure, who had a cancer during follow-up.
              slice: timing = 'after_onset'
