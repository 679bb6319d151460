models:
  - name: access_follow_up
    description: One row per year and dialysis patient whose claims are complete.
    config: {access: public}
    data_tests:
      - key: {arguments: {columns: [patient_id, year]}}
    columns:
      - {name: patient_id, description: "{{ doc('patient_id') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: modality_group, description: "`hemodialysis` or `peritoneal`."}
      - {name: age, description: "{{ doc('report_age') }}"}
      - {name: entry_date, description: "The first day at risk."}
      - {name: exit_date, description: "The last day at risk."}
      - {name: catheter_placement, description: "Tunnelled catheters placed or replaced."}
      - {name: fistula_placement, description: "Fistulas made."}
      - {name: graft_placement, description: "Grafts placed."}
      - {name: access_angioplasty, description: "Angioplasties and stents."}
      - {name: access_declotting, description: "Clots removed from a fistula or graft."}
      - {name: access_revision, description: "Surgical revisions of a fistula or graft."}
      - {name: catheter_removal, description: "Tunnelled catheters removed."}
      - {name: pd_catheter_placement, description: "Peritoneal catheters placed."}
      - {name: access_infection, description: "Episodes of infected vascular access."}
      - {name: access_malfunction, description: "Episodes of other complications of vascular access."}
      - {name: pd_catheter_infection, description: "Episodes of an infected peritoneal catheter."}
      - {name: pd_catheter_malfunction, description: "Episodes of its mechanical failure."}
      - {name: peritonitis, description: "Episodes of peritonitis."}
      - {name: sepsis, description: "Episodes of sepsis or bacteraemia."}
      - {name: person_days, description: "{{ doc('person_days') }}"}
