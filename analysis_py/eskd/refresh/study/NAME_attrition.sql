-- One row per criterion, with the patients that it removed.

{{ eskd.cohort_attrition(ref('NAME_cohort'), start='Patients in the registry') }}
