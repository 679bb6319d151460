models:
  - name: waitlist_counts
    description: One row per measure, year and level.
    data_tests:
      - key: {arguments: {columns: [measure, year, characteristic, level]}}
    columns:
      - {name: measure, description: "`added` in the year; or on 31 December `listed`, `listed_on_dialysis` or, in the report year, `listed_kidney_alone`."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "Those added or listed, each once."}
      - {name: dialysis_patients, description: "All on dialysis that day. Only for `listed_on_dialysis`."}
      - {name: percentage, description: "The share of those who are listed."}

  - name: waitlist_waits
    description: One row per cohort, year and level.
    data_tests:
      - key: {arguments: {columns: [cohort, year, characteristic, level]}}
    columns:
      - {name: cohort, description: "`added` in the year, or `listed` on 31 December five years before the report year."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "Candidates for a kidney alone."}
      - {name: transplants, description: "Those whose time on the list ended in a transplant."}
      - {name: median_days, description: "The median wait from listing, to the nearest day. Null if the curve does not fall to half."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}

  - name: waitlist_access
    description: One row per kind of donor, year of first service and level.
    data_tests:
      - key: {arguments: {columns: [donors, year, characteristic, level]}}
    columns:
      - {name: donors, description: "Which transplants count: `deceased` or `any_donor`."}
      - {name: year, description: "The year of first service."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "New patients."}
      - {name: events, description: "Those listed or transplanted by day 365."}
      - {name: percentage, description: "Their share, by Kaplan-Meier. Null if follow-up ends sooner."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}

  - name: waitlist_mortality
    description: One row per year and time since listing.
    data_tests:
      - key: {arguments: {columns: [year, years_listed]}}
    columns:
      - {name: year, description: "{{ doc('year') }}"}
      - {name: years_listed, description: "Years since the time on the list began, or `all`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: deaths, description: "Deaths while listed and on dialysis."}
      - {name: person_years, description: "Years both listed and on dialysis."}
      - {name: rate, description: "Deaths per 1,000 of those years."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}

  - name: transplant_rates
    description: One row per donor type, year and level.
    data_tests:
      - key: {arguments: {columns: [donor_type, year, characteristic, level]}}
    columns:
      - {name: donor_type, description: "`deceased`, `living`, `unknown` or `all`."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: transplants, description: "Transplants, with the pre-emptive."}
      - {name: person_years, description: "Years on dialysis, the same for each donor type. Null if there are none."}
      - {name: rate, description: "Transplants per 100 of those years."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}

  - name: transplant_child_rates
    description: One row per period and level.
    data_tests:
      - key: {arguments: {columns: [period, characteristic, level]}}
    columns:
      - {name: period, description: "Five years, counted back from the report year, such as `2010-2014`."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: transplants, description: "Transplants at ages 0 to 19, with the pre-emptive."}
      - {name: person_years, description: "Years on dialysis at those ages. Null if there are none."}
      - {name: rate, description: "Transplants per 100 of those years."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}

  - name: transplant_details
    description: One row per period, donor type and level.
    data_tests:
      - key: {arguments: {columns: [period, donor_type, characteristic, level]}}
    columns:
      - {name: period, description: "Five years, counted back from the report year, such as `2010-2014`."}
      - {name: donor_type, description: "`deceased`, `living` or `unknown`."}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: transplants, description: "Transplants."}
      - {name: percentage, description: "Their share of the period's transplants of that donor type."}

  - name: transplant_care
    description: One row per topic, year of transplant and finding.
    data_tests:
      - key: {arguments: {columns: [topic, year, finding]}}
    columns:
      - {name: topic, description: "`rejection`, `drugs_at_transplant` or `drugs_at_one_year`."}
      - {name: year, description: "The year of the transplant."}
      - {name: recipients, description: "Eligible grafts with a report on the topic. For rejection, also those lost within the year, but none in a year with no `no_rejection`."}
      - {name: unreported, description: "The other eligible grafts, which are in no share."}
      - {name: finding, description: "`any_rejection`, `biopsy_proven`, or a class of drug."}
      - {name: events, description: "Grafts with the finding, each once. Null if none has a report."}
      - {name: percentage, description: "Their share of `recipients`."}

  - name: transplant_mortality
    description: One row per cause of death.
    data_tests:
      - key: {arguments: {columns: [cause_group]}}
    columns:
      - {name: cause_group, description: "The group of the main cause, or `all`."}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: deaths, description: "Deaths of those transplanted in the last three years."}
      - {name: person_years, description: "Their years of follow-up."}
      - {name: rate, description: "Deaths per 1,000 of those years."}
      - {name: lower, description: "{{ doc('lower') }}"}
      - {name: upper, description: "{{ doc('upper') }}"}

  - name: transplant_trends
    description: One row per measure, year and level.
    data_tests:
      - key: {arguments: {columns: [measure, year, characteristic, level]}}
    columns:
      - {name: measure, description: "What the estimate is."}
      - {name: measure_position, description: "The order of the measures."}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: characteristic, description: "{{ doc('characteristic') }}"}
      - {name: level, description: "{{ doc('level') }}"}
      - {name: position, description: "{{ doc('position') }}"}
      - {name: patients, description: "The patients counted, or of whom the estimate is made."}
      - {name: events, description: "The listed patients or transplants behind a share, median or rate."}
      - {name: estimate, description: "The count, percentage, median days, or rate per 100 years of dialysis."}
      - {name: is_headline, description: "Whether the row is in Table i.3."}

  - name: transplant_checks
    description: One row per check on the waiting list and transplants.
    data_tests:
      - key: {arguments: {columns: [check_name]}}
    columns:
      - {name: check_name, description: "{{ doc('check_name') }}"}
      - {name: status, description: "{{ doc('status') }}"}
      - {name: failing_rows, description: "{{ doc('failing_rows') }}"}
      - {name: checked_rows, description: "{{ doc('checked_rows') }}"}
      - {name: message, description: "What is wrong with the failing rows."}
