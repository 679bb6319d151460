-- One row per handling of the time before diagnosis, level of a characteristic and cancer status.
--
-- ANZDATA childhood report, Project 1. Table 5.1 leaves out the time before a patient's cancer,
-- which overstates mortality without cancer. Appendix 1.8 counts it as time without cancer. As in
-- both, the rows by donor include the wait for the graft, in which a recipient cannot have died.

with cells as (
    select
        handlings.time_before_cancer,
        levels.characteristic,
        levels.level,
        levels.position,
        spells.after_cancer,
        spells.patient_id,
        spells.has_event as deaths,
        spells.exit_day - spells.entry_day as person_days
    from {{ ref('paediatric_spells') }} as spells
    inner join {{ ref('paediatric_patients') }} as patients
        on spells.patient_id = patients.patient_id
    inner join {{ ref('paediatric_levels') }} as levels on spells.patient_id = levels.patient_id
    cross join (values ('left_out'), ('counted')) as handlings (time_before_cancer)
    where
        spells.outcome = 'death'
        and spells.after_cancer is not null
        and levels.characteristic in (
            'all', 'sex', 'age_group', 'race', 'first_treatment', 'era', 'country', 'donor',
            'primary_disease'
        )
        and (
            handlings.time_before_cancer = 'counted'
            or spells.after_cancer = 'yes'
            or patients.cancer_day is null
            -- A death on the day of diagnosis is one without cancer, and must keep its time.
            or patients.cancer_day = patients.exit_day
        )
)

{{ eskd.rates_of_cells(
    'cells', ['time_before_cancer', 'characteristic', 'level', 'position', 'after_cancer'],
    also={'patients': 'count(distinct patient_id)'}
) }}
