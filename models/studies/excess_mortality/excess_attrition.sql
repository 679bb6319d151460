-- One row per criterion of the study's cohort, with the patients that it removed.

{{ eskd.cohort_attrition(ref('excess_cohort'), 'Patients in the registry', {
    'other_years': 'First service outside the years of the study',
    'no_age': 'No birth date or age',
    'no_treatment': 'No time on dialysis or with a transplant in those years',
    'no_rate': 'No sex or no life table (kept in Tables S1 to S5 and Figure S3)'
}) }}
