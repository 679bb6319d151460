-- One row per cohort and person whose discharges count, in the last year that inpatient claims
-- cover, with the days from which and to which they are followed.
--
-- USRDS 2014, chapter 4. `hemodialysis` is the period-prevalent cohort of the admission rates.
-- `older` is of those aged 66 or more on the 31 December before: patients, and controls who were
-- covered all that year, whose claims then say if they have chronic kidney disease.

with latest as (
    select
        max(claims.year) as year,
        make_date(max(claims.year), 1, 1) as first_day,
        make_date(max(claims.year) - 1, 12, 31) as eve
    from ({{ hospital_years() }}) as claims
),

-- Without diagnoses of their own, all the controls would seem free of kidney disease.
diagnosed as (
    select distinct conditions.year
    from {{ ref('claim_conditions') }} as conditions
    inner join {{ ref('control_claim_years') }} as years on conditions.year = years.year
    inner join {{ ref('stg_controls') }} as people on conditions.patient_id = people.patient_id
),

members as (
    select
        'hemodialysis' as cohort,
        patient_id,
        year,
        age,
        cast(null as string) as kidney_disease,
        start_date as entry_date
    from {{ ref('hospital_follow_up') }}
    where cohort = 'hemodialysis' and year = (select latest.year from latest)
    union all
    select
        'older' as cohort,
        patients.patient_id,
        latest.year,
        {{ completed_years('patients.birth_date', 'latest.eve') }} as age,
        'esrd' as kidney_disease,
        latest.first_day as entry_date
    from {{ ref('report_patients') }} as patients
    inner join latest on patients.first_service_date <= latest.eve
    where patients.lives_in_states_or_territories
),

treated as (
    select
        members.*,
        patients.sex,
        patients.race,
        patients.ethnicity,
        patients.death_date,
        case
            when members.cohort = 'older' then periods.treated_end else periods.therapy_end
        end as treatment_end
    from members
    inner join {{ ref('report_patients') }} as patients on members.patient_id = patients.patient_id
    inner join {{ ref('report_periods') }} as periods
        on
            members.patient_id = periods.patient_id
            and members.entry_date between periods.start_date and periods.end_date
    where not periods.is_stable and periods.therapy in ('dialysis', 'transplant')
),

everyone as (
    select
        treated.cohort,
        treated.patient_id,
        treated.year,
        treated.age,
        treated.sex,
        treated.race,
        treated.ethnicity,
        treated.kidney_disease,
        treated.entry_date,
        treated.treatment_end,
        cover.end_date as cover_end,
        treated.death_date
    from treated
    inner join {{ ref('covered_periods') }} as cover
        on
            treated.patient_id = cover.patient_id
            and treated.entry_date between cover.start_date and cover.end_date
    union all
    select
        'older' as cohort,
        controls.patient_id,
        latest.year,
        {{ completed_years('people.birth_date', 'latest.eve') }} as age,
        controls.sex,
        controls.race,
        controls.ethnicity,
        case
            when diagnosed.year is null then 'general_medicare'
            when conditions.patient_id is null then 'no_ckd'
            else 'ckd'
        end as kidney_disease,
        latest.first_day as entry_date,
        controls.cover_end as treatment_end,
        controls.cover_end,
        controls.death_date
    from {{ ref('control_years') }} as controls
    inner join latest on controls.year = latest.year
    inner join {{ ref('stg_controls') }} as people on controls.patient_id = people.patient_id
    left join diagnosed on controls.year - 1 = diagnosed.year
    left join {{ ref('claim_conditions') }} as conditions
        on
            controls.patient_id = conditions.patient_id
            and controls.year - 1 = conditions.year
            and conditions.condition = 'ckd'
    where
        controls.cover_start <= make_date(latest.year - 1, 1, 1)
        and controls.lives_in_states_or_territories
)

select * from everyone
where cohort = 'hemodialysis' or age >= {{ var('adr_readmission_older_age') }}
