vars:
  study_end: 2004-12-31
  local_least_days: 30
