-- One row per cohort, kind of index stay, group and state 30 days after a live discharge.
--
-- USRDS 2014, chapter 4, Figures 4.3 to 4.9. The unit is the discharge, not the patient. Each view
-- divides the same discharges: `status` by readmission and death, `cause` by the readmission's.

{% set traits = ['age_group', 'race', 'ethnicity', 'cause', 'heart_disease', 'kidney_disease'] %}
{% set outcomes = {
    'status': ['readmitted_alive', 'readmitted_died', 'died_not_readmitted', 'neither'],
    'cause': [
        'cardiovascular', 'access_infection', 'other_infection', 'other', 'unknown',
        'not_readmitted'
    ]
} %}

with discharges as (
    select
        year,
        cohort,
        race,
        ethnicity,
        cause,
        kidney_disease,
        {{ report_age_group('age') }} as age_group,
        coalesce(heart_disease, 'other') as heart_disease,
        coalesce(readmission_cause, 'not_readmitted') as cause_outcome,
        case
            when readmission_cause is not null and has_died then 'readmitted_died'
            when readmission_cause is not null then 'readmitted_alive'
            when has_died then 'died_not_readmitted'
            else 'neither'
        end as status_outcome
    from {{ ref('index_discharges') }}
),

levels as (
    {{ recorded_levels('discharges', traits) }}
),

counted as (
    select
        levels.year,
        levels.cohort,
        shown.index_cause,
        shown.outcome_kind,
        levels.characteristic,
        levels.level,
        levels.position,
        outcomes.outcome,
        outcomes.outcome_position,
        count(case
            when outcomes.outcome = case shown.outcome_kind
                when 'cause' then levels.cause_outcome else levels.status_outcome
            end then 1
        end) as discharges,
        count(*) as all_discharges
    from levels
    inner join (
        values
        ('hemodialysis', 'all', 'status', 'all age_group race ethnicity cause'),
        ('hemodialysis', 'all', 'cause', 'all cause'),
        ('hemodialysis', 'cardiovascular', 'status', 'all age_group heart_disease'),
        ('older', 'all', 'status', 'kidney_disease')
    ) as shown (cohort, index_cause, outcome_kind, characteristics)
        on
            levels.cohort = shown.cohort
            and shown.index_cause in ('all', levels.cause)
            and instr(shown.characteristics, levels.characteristic) > 0
    inner join (
        values
        {% for kind, names in outcomes.items() %}
            {% for name in names %}
                ('{{ kind }}', '{{ name }}', {{ loop.index }}){{ ',' if name != 'not_readmitted' }}
            {% endfor %}
        {% endfor %}
    ) as outcomes (outcome_kind, outcome, outcome_position)
        on shown.outcome_kind = outcomes.outcome_kind
    where
        outcomes.outcome <> 'unknown'
        or 'unknown' in (select given.cause_outcome from discharges as given)
    group by all
)

select
    year,
    cohort,
    index_cause,
    outcome_kind,
    characteristic,
    level,
    position,
    outcome,
    outcome_position,
    discharges,
    100e0 * discharges / all_discharges as percentage
from counted
