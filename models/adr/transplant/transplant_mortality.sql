-- One row per cause of death: the death rate of those transplanted in the last three years.
--
-- USRDS 2014, Figure 6.12. Each patient is followed from the first transplant in those years to
-- death, loss to follow-up, recovery or the end of the report. Graft failure does not censor.

with recipients as (
    select
        grafts.patient_id,
        min(grafts.transplant_date) as transplant_date
    from {{ ref('transplant_recipients') }} as grafts
    inner join {{ ref('report_years') }} as years on grafts.year > years.report_year - 3
    group by grafts.patient_id
),

followed as (
    select
        {{ days_in('recipients.transplant_date', 'periods.treated_end') }} as person_days,
        case when periods.treated_exit = 'death' then causes.cause_group end as cause_group
    from recipients
    inner join {{ ref('report_periods') }} as periods
        on
            recipients.patient_id = periods.patient_id
            and recipients.transplant_date between periods.start_date and periods.end_date
            and not periods.is_stable
    left join {{ ref('death_causes') }} as causes on recipients.patient_id = causes.patient_id
),

counts as (
    select
        kinds.cause_group,
        kinds.position,
        count(case
            when kinds.cause_group in ('all', followed.cause_group) then followed.cause_group
        end) as events,
        {{ days_to_years('sum(followed.person_days)') }} as person_years
    from followed
    cross join ({{ death_cause_rows() }}) as kinds (position, cause_group)
    where (select count(causes.cause_group) from {{ ref('death_causes') }} as causes) > 0
    group by kinds.cause_group, kinds.position
),

rated as (
    {{ rate_per_person_time('counts') }}
)

select
    cause_group,
    position,
    events as deaths,
    person_years,
    rate,
    lower,
    upper
from rated
