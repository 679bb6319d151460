-- One row per cohort and new patient or graft that it considers, with the first exclusion to apply.
--
-- `patients` is USRDS 2014, Reference Section I, and `known_cause` Figure 5.3. `grafts` is
-- Section F, and `first_grafts` Figures 6.8 and 6.9. Children follow the rules of those chapters.

{{ config(materialized='view') }}

{% set section_i = "cohort in ('patients', 'children')" %}
{% set section_f = "cohort in ('grafts', 'child_grafts', 'child_first_grafts')" %}

with described as (
    select
        followed.*,
        patients.sex,
        patients.race,
        patients.ethnicity,
        patients.main_cause as cause,
        patients.cause as detailed_cause,
        patients.first_service_date,
        patients.lives_in_states_or_territories,
        patients.has_age_and_sex,
        followed.age < {{ var('adr_child_under_age') }} as is_child
    from {{ ref('survival_follow_up') }} as followed
    inner join {{ ref('report_patients') }} as patients on followed.patient_id = patients.patient_id
),

candidates as (
    select
        described.*,
        cohorts.cohort
    from described
    cross join (
        values
        ('patients'), ('known_cause'), ('children'),
        ('grafts'), ('first_grafts'), ('child_grafts'), ('child_first_grafts')
    ) as cohorts (cohort)
    where case cohorts.cohort
        -- A patient enters at first service, and again with a first graft.
        when 'patients' then described.graft is distinct from 'later'
        when 'children' then described.graft is distinct from 'later' and described.is_child
        when 'known_cause' then described.modality = 'hemodialysis'
        when 'grafts' then described.origin = 'transplant'
        when 'first_grafts' then described.graft = 'first'
        when 'child_grafts' then described.origin = 'transplant' and described.is_child
        when 'child_first_grafts' then described.graft = 'first' and described.is_child
    end
)

select
    cohort,
    origin,
    patient_id,
    entry_date,
    year,
    modality,
    donor_type,
    graft,
    age,
    patient_days,
    patient_exit,
    therapy_days,
    therapy_exit,
    sex,
    race,
    ethnicity,
    cause,
    case
        when cohort like 'child%' then {{ child_age_group('age') }}
        else {{ report_age_group('age') }}
    end as age_group,
    case
        -- The figures of first grafts leave nobody out.
        when cohort = 'first_grafts' then null
        -- Grafts count wherever the recipient lives.
        when not lives_in_states_or_territories and not {{ section_f }} then 'residence'
        when not has_age_and_sex then 'unknown_age_or_sex'
        when {{ section_i }} and age > {{ var('adr_survival_oldest_age') }} then 'over_110'
        -- Lost or recovered by the day of entry.
        when {{ section_i }} and modality in ('lost', 'recovered') then 'untreated'
        when cohort = 'known_cause' and detailed_cause in ('unknown', 'missing')
            then 'unknown_cause'
        when {{ section_f }} and age not between 0 and {{ var('adr_graft_oldest_age') }}
            then 'impossible_age'
        when {{ section_f }} and year(first_service_date) < {{ var('adr_graft_first_year') }}
            then 'before_1977'
    end as excluded_by
from candidates
