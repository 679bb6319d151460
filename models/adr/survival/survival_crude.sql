-- One row per curve of an analysis and day to which all its entrants could have been followed, with
-- the Kaplan-Meier estimate. That is null if nobody is still at risk.
--
-- Deaths by cause have no curve for a period in which no death has a known cause.

{% set curve = survival_curve_key() | join(', ') %}
{% set described = 'measure, pooled_years, last_year, position, days, followed_days' %}
{% set so_far = over_rows_so_far('day', 'stratum') %}

with plans as (
    {{ survival_plans() }}
),

numbered as (
    select
        cells.*,
        plans.analysis,
        plans.measure,
        plans.pooled_years,
        plans.periods,
        plans.characteristics,
        plans.days,
        years.first_year as earliest_year,
        years.follow_up_end,
        cast(floor(
            (years.report_year - plans.lag_years - cells.year) / plans.pooled_years
        ) as integer) as periods_back,
        years.report_year - plans.lag_years as latest_year
    from {{ ref('survival_cells') }} as cells
    inner join plans
        on
            cells.cohort = plans.cohort
            and cells.treatment = plans.treatment
            and cells.outcome = plans.outcome
    cross join {{ ref('report_years') }} as years
),

dated as (
    select
        *,
        greatest(latest_year - pooled_years * (periods_back + 1) + 1, earliest_year) as first_year,
        latest_year - pooled_years * periods_back as last_year,
        {{ days_followed('latest_year - pooled_years * periods_back', 'follow_up_end') }}
            as followed_days
    from numbered
    where periods_back >= 0 and (periods is null or periods_back < periods)
),

exits as (
    select
        {{ curve }},
        {{ described }},
        exit_day,
        has_event,
        sum(patients) as patients
    from ({{ with_levels('dated', survival_characteristics()) }}) as levels
    where instr(characteristics, characteristic) > 0
    group by {{ curve }}, {{ described }}, exit_day, has_event
),

curves as (
    select
        {{ curve }},
        {{ described }},
        cast(sum(patients) as bigint) as patients,
        row_number() over (order by {{ curve }}) as stratum,
        {{ is_recorded_in('analysis, treatment, outcome') }} as is_recorded
    from exits
    group by {{ curve }}, {{ described }}
),

years_with_causes as (
    select distinct year(patients.death_date) as death_year
    from {{ ref('death_causes') }} as causes
    inner join {{ ref('report_patients') }} as patients on causes.patient_id = patients.patient_id
    where causes.cause_group <> 'unknown'
),

listed as (
    select
        *,
        {{ each_element("split(days, ' ')") }} as listed_day
    from curves
    where
        is_recorded
        and (right(outcome, 6) <> '_death' or exists (
            select 1 from years_with_causes
            where years_with_causes.death_year between curves.first_year and curves.last_year
        ))
),

wanted as (
    select
        *,
        cast(listed_day as integer) as day
    from listed
    where cast(listed_day as integer) <= followed_days
),

-- The empty exits give the curve a row on each day that is wanted.
counts as (
    select
        curves.stratum,
        exits.exit_day as day,
        case when exits.has_event then 1 else 0 end as outcome,
        exits.patients
    from exits
    inner join curves on {{ eskd.agree_in('exits', 'curves', survival_curve_key()) }}
    union all
    select
        stratum,
        0 as day,
        cast(null as integer) as outcome,
        patients
    from curves
    union all
    select
        stratum,
        day,
        0 as outcome,
        0 as patients
    from wanted
),

steps as (
    select daily.*
    from ({{ risk_sets('counts') }}) as daily
    left join wanted on daily.stratum = wanted.stratum and daily.day = wanted.day
    where daily.events > 0 or wanted.day is not null
),

estimates as (
    {{ product_limit('select * from steps') }}
),

estimated as (
    select
        wanted.*,
        estimates.at_risk,
        estimates.events_so_far as events,
        {% for column in ['survival', 'std_error', 'lower', 'upper'] %}
            case when estimates.at_risk > 0 then estimates.{{ column }} end as {{ column }},
        {% endfor %}
        lag(wanted.day, 1, 0) over (partition by wanted.stratum order by wanted.day) as from_day,
        lag(estimates.survival, 1, 1e0)
            over (partition by wanted.stratum order by wanted.day) as survival_before,
        estimates.events_so_far - lag(estimates.events_so_far, 1, 0)
            over (partition by wanted.stratum order by wanted.day) as interval_events
    from wanted
    inner join estimates on wanted.stratum = estimates.stratum and wanted.day = estimates.day
)

select
    {{ curve }},
    day,
    from_day,
    last_year,
    pooled_years,
    position,
    measure,
    patients,
    at_risk,
    events,
    interval_events,
    survival,
    std_error,
    lower,
    upper,
    coalesce({{ last_known('nullif(interval_events, 0)') }} {{ so_far }}, 0) as step_events,
    ln(survival_before / nullif(survival, 0)) / {{ days_to_years('day - from_day') }} as hazard
from estimated
