{{ eskd.cohort_attrition(ref('screened')) }}
