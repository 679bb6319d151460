models:
  - name: modality_flow
    description: One row per pair of states at neighbouring milestones.
    data_tests:
      - key: {arguments: {columns: [from_year, from_state, to_state]}}
    columns:
      - {name: from_year, description: "Years from first service to the earlier milestone."}
      - {name: to_year, description: "Years to the later one."}
      - {name: from_state, description: "The treatment at the earlier one. `hemodialysis_or_other` is haemodialysis or unspecified."}
      - {name: to_state, description: "The treatment at the later one, `dead`, or `all` for the total."}
      - {name: patients, description: "How many made the move."}
    config:
      meta:
        report:
          page: core
          cohort: Patients whom the registry observed from first service, and who started early enough to reach the last year shown.
          unit: patients
          labels: [from_year, from_state, to_state]
          notes: [to_year]
          counts: [patients]
          order_by: [from_year, from_state, to_state]
          sums_over: [from_state, to_state]
          layout: {chart: flow, y: patients, series: from_state, rows: to_state, across: to_state}
          wording: {from_state: State at the start, to_state: State at the end}
          footnote: Years count from first service.
          items:
            - item: core Flow
              title: Treatment and outcome over the first years
              position: 6
              layout: {front: fare}
