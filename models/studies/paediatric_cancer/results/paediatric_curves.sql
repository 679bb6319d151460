-- One row per outcome, measure, level of a covariate and day.
--
-- ANZDATA childhood report, Project 1, sections 3.1, 4.1 and 5.2, and Appendices 1.5 to 1.7. Cancer
-- is shown as one minus Kaplan-Meier, with death as censoring, and the others as survival. The
-- smoothed hazard is per 1,000 person-years, for the whole cohort.

{% set shared = "'all', 'sex', 'race', 'primary_disease', 'country', 'era'" %}

with followed as (
    select
        outcome,
        patient_id,
        max(exit_day) as exit_day,
        max(has_event) as has_event
    from {{ ref('paediatric_spells') }}
    group by outcome, patient_id
),

members as (
    select
        followed.outcome as outcome_name,
        levels.characteristic,
        levels.level,
        levels.position,
        0 as entry_day,
        followed.exit_day,
        followed.has_event as outcome,
        concat(followed.outcome, ' ', levels.position) as stratum
    from followed
    inner join {{ ref('paediatric_levels') }} as levels on followed.patient_id = levels.patient_id
    where case
        when levels.characteristic in ({{ shared }}) then true
        when followed.outcome = 'graft_failure'
            then levels.characteristic in ('graft_age_group', 'dialysis_days', 'donor')
        else levels.characteristic in ('age_group', 'cancer_before_onset')
    end
),

strata as (
    select
        stratum,
        outcome_name,
        characteristic,
        level,
        position,
        count(*) as patients
    from members
    group by stratum, outcome_name, characteristic, level, position
),

curves as (
    {{ eskd.kaplan_meier_by('members', ['stratum'], curve_days()) }}
),

everyone as (
    select * from members
    where characteristic = 'all'
),

hazards as (
    {{ smoothed_hazard('everyone', var('paediatric_cancer_bandwidth_days'), curve_days()) }}
),

measures as (
    select kinds.measure from (values ('failure'), ('survival'), ('hazard')) as kinds (measure)
)

select
    strata.outcome_name as outcome,
    measures.measure,
    strata.characteristic,
    strata.level,
    strata.position,
    strata.patients,
    curves.day,
    curves.remaining as at_risk,
    {% for name, own, opposite, hazard in [
        ('estimate', 'survival', 'survival', 'hazard'),
        ('lower', 'lower', 'upper', 'lower'),
        ('upper', 'upper', 'lower', 'upper')
    ] %}
        case measures.measure
            when 'survival' then curves.{{ own }}
            when 'failure' then 1 - curves.{{ opposite }}
            else 365250 * hazards.{{ hazard }}
        end as {{ name }},
    {% endfor %}
    curves.events
from strata
inner join curves on strata.stratum = curves.stratum
left join hazards on curves.stratum = hazards.stratum and curves.day = hazards.day
cross join measures
where
    case measures.measure
        when 'failure' then strata.outcome_name = 'cancer'
        when 'survival' then strata.outcome_name <> 'cancer'
        else hazards.hazard is not null
    end
