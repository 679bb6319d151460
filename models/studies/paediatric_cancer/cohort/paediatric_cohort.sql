-- One row per patient in the registry, and the first criterion that keeps them out of the study.
--
-- ANZDATA childhood report, Project 1, section 1.2. Follow-up ends at death, the first loss, or the
-- end of the history or of the last year group. As there, anyone whose kidneys recover is left out.

with eras as (
    select * from {{ ref('year_groups') }}
    where study = 'paediatric_cancer'
),

closing as (
    select make_date(max(last_year), 12, 31) as closing_date from eras
),

recoveries as (
    select distinct periods.patient_id
    from {{ ref('treatment_periods') }} as periods
    cross join closing
    where periods.modality = 'recovered' and periods.start_date <= closing.closing_date
),

candidates as (
    select
        patients.patient_id,
        patients.first_service_date as origin_date,
        patients.age_at_start,
        closing.closing_date,
        eras.year_group as era,
        patients.patient_id in (select recoveries.patient_id from recoveries) as recovers,
        patients.patient_id in (
            select followed.patient_id from {{ ref('follow_up') }} as followed
        ) as is_followed
    from {{ ref('patients') }} as patients
    cross join closing
    left join eras on year(patients.first_service_date) between eras.first_year and eras.last_year
),

cohort as (
    {{ eskd.select_cohort('candidates', {
        'unknown_age': 'age_at_start is not null',
        'too_old': 'age_at_start < ' ~ var('paediatric_cancer_under_age'),
        'outside_years': 'era is not null',
        'recovered': 'not recovers',
        'no_follow_up': 'is_followed'
    }) }}
),

children as (
    select * from cohort
    where excluded_by is null
),

spells as (
    {{ eskd.follow('children', ends_at=['lost'], until='closing_date') }}
)

select
    cohort.patient_id,
    cohort.excluded_by,
    cohort.era,
    spells.exit_day,
    cast(spells.exit_reason = 'death' as integer) as died,
    {{ days_in('spells.origin_date', 'spells.closing_date') }} as closing_day
from cohort
left join spells on cohort.patient_id = spells.patient_id
