## Settings for this registry. All are optional: remove the single `#` from those that you need.

# vars:
#   study_start: 2005-01-01      # set it if the registry opened with patients already on treatment
#   study_end: 2014-12-31        # default: the latest date in the records
#   country: US                  # for patients who have none
#   dimensions: [facility_id]    # and columns of patients, to report by and adjust for
#   primary_cause_system: era    # default: icd, for ICD-9 or ICD-10
#   death_cause_system: era      # or icd10, cms; default: cms for US patients only
#   mortality_formula: age_at_start + sex
#   parts: [excess_mortality]    # default: the four studies and adr; [] is the core alone

# memory_limit: 6GB
# threads: 4                     # default: every core
# max_rejected_rows: 0           # how many unreadable rows a build may leave out and list

## For USRDS, ANZDATA or Medicare files, an OMOP CDM, or your own SQL in connector/. One of:
##   connector: {name: usrds, release: 2024}
##   connector: {name: anzdata, country: AU}
##   connector: medicare
##   connector: synpuf
##   connector: omop
##   connector: sql

# quality:
#   max_shrink: 0.2              # stop if a feed loses more than this share of its rows
#   max_suite_rows: 1000000      # your suites in expectations/ read a sample of a larger feed

report:
  counts: rounded                # to the nearest 5; `exact` must hide many more
  # hide_counts_up_to: 10        # 0, with exact counts, shows every count
  # title: Registry report       # your own text for a page goes in report_text/<page>.md

## How to read every file. Set only what the files cannot settle; `eskd check` says what that is.
# read:
#   encoding: cp1252
#   separator: ";"
#   decimal: ","
#   date_order: dmy              # or mdy, ymd
#   two_digit_years_until: 2025  # 25 is 2025, and 26 is 1926
#   date_numbers: sas_days       # or excel_days, stata_days, unix_days, sas_seconds and others
#   missing: [NA, 9999-12-31]    # what the files write for a blank
#   headers: {Case No: patient_id}
#   codes:
#     sex: {1: male, 2: female, 9: null}

## How to read one table. Any setting of `read` may go here too.
# tables:
#   patients:
#     file: registry.xlsx
#     sheet: People
#     rename: {Onset age: age_at_start}
#     ignore: [Surname]
#     types: {centre: text}      # or number, for your own columns
#   treatment_periods:
#     modality_codes: ukrr       # the modality column holds the UK Renal Registry's timeline codes
