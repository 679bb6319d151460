models:
  - name: modality_outcomes
    description: One row per age group, modality 90 days after first service, and state two years after it.
    data_tests:
      - key: {arguments: {columns: [characteristic, level, at_90_days, at_two_years]}}
    columns:
      - {name: years, description: "The years that are pooled."}
      - {name: is_included, description: "Whether they were on treatment after 90 days."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: at_90_days, description: "The modality on day 91, or `death`, `lost`, `recovered` or `left_observation`."}
      - {name: at_two_years, description: "The same at the end of the second anniversary, or `all`."}
      - {name: patients, description: "How many there are."}
      - {name: percentage, description: "Their share of those of this level and early modality. Null for those left out."}
    config:
      meta:
        report:
          page: adr_section_d
          unit: patients
          requires: [deaths]
          labels: [characteristic, level, at_90_days, at_two_years]
          notes: [years]
          counts: [patients]
          estimates: [percentage]
          order_by: [position]
          sums_over: [at_two_years, level]
          layout: {omit: years}
          items:
            - item: Table D.12
              title: Modality 90 days and two years after first service
              position: 1200
              cohort: New patients who were on treatment 90 days after first service, in the last three years for which two years of follow-up are possible. They are grouped by their modality after 90 days, and the columns give their state after two years. Age is at first service.
              unit: patients, and % of their row
              slice: is_included
              layout: {across: at_two_years, show: [patients, percentage], join: true}
            - item: Table D.12 left out
              title: Patients not on treatment after 90 days
              position: 1201
              cohort: New patients of the years of Table D.12 who had died, recovered or been lost to follow-up within 90 days of first service.
              slice: not is_included
              layout: {show: patients}
