-- One row per group, event and curve day within the group's follow-up, with the two estimates of
-- incidence that need no model.
--
-- Aalen-Johansen removes those who have the other event. Kaplan-Meier censors them, on the same
-- risk sets, and so describes a world without that event.

with members as (
    {{ competing_members(ref('competing_cohort')) }}
),

cohort as (
    select
        divisions.position as stratum,
        0 as entry_day,
        members.exit_day,
        members.outcome
    from members
    inner join {{ ref('competing_groups') }} as divisions
        on
            members.setting = divisions.setting
            and members.characteristic = divisions.characteristic
            and members.level = divisions.level
    where divisions.is_compared or divisions.characteristic = 'all'
),

incidence_steps as (
    select
        curve.stratum as position,
        curve.cause,
        curve.day,
        curve.at_risk,
        curve.remaining,
        curve.events,
        curve.incidence,
        curve.lower as incidence_lower,
        curve.upper as incidence_upper,
        2 * curve.stratum + curve.cause as stratum
    from ({{ aalen_johansen('cohort') }}) as curve
),

tabulated as (
    {% set censoring = product_limit('select * from incidence_steps') %}
    {{ curve_on_days(censoring, ['position', 'cause'], curve_days(), {
        'events_so_far': 0, 'incidence': 0, 'incidence_lower': 0, 'incidence_upper': 0,
        'survival': 1, 'lower': 1, 'upper': 1
    }) }}
)

select
    divisions.setting,
    divisions.characteristic,
    divisions.level,
    divisions.position,
    divisions.is_reference,
    divisions.patients,
    cast(tabulated.cause as integer) as cause,
    {{ competing_event('divisions.setting', 'tabulated.cause') }} as event,
    cast(tabulated.day as integer) as day,
    tabulated.remaining as at_risk,
    cast(tabulated.events_so_far as bigint) as events,
    tabulated.incidence,
    tabulated.incidence_lower,
    tabulated.incidence_upper,
    1 - tabulated.survival as censoring_incidence,
    1 - tabulated.upper as censoring_lower,
    1 - tabulated.lower as censoring_upper
from tabulated
inner join {{ ref('competing_groups') }} as divisions on tabulated.position = divisions.position
where
    tabulated.incidence is not null
    and case tabulated.cause when 1 then divisions.events_1 else divisions.events_2 end is not null
