with candidates as (select * from {{ ref('origins') }})

{{ eskd.select_cohort('candidates', {
    "Starts by day 8, the study's own limit": 'days_later <= 7',
    'Not before first service': 'days_later >= -5',
    'Has a sex': 'sex is not null',
}) }}
