-- One row per setting, function of time and curve day, for the time to either event.
--
-- Supplemental Table 1. Survival S is Kaplan-Meier's, and the others follow from it so that the
-- table's identities hold exactly: F = 1 - S, H = -log S, and the hazard is the slope of H since
-- the curve day before. Their errors all come from Greenwood's variance of H.

with cohort as (
    select
        setting as stratum,
        0 as entry_day,
        exit_day,
        outcome
    from {{ ref('competing_cohort') }}
    where excluded_by is null
),

daily as (
    {{ product_limit(cohort_risk_sets('cohort')) }}
),

tabulated as (
    {{ curve_on_days('select * from daily', ['stratum'], curve_days(), {
        'events_so_far': 0, 'survival': 1, 'lower': 1, 'upper': 1, 'greenwood': 0
    }) }}
),

changes as (
    select
        *,
        max(remaining) over (partition by stratum) as patients,
        {% for name, value in {
            'new_events': 'events_so_far', 'days': 'day', 'variance': 'greenwood'
        }.items() %}
            {{ value }} - lag({{ value }}) over (partition by stratum order by day) as {{ name }},
        {% endfor %}
        ln(lag(survival) over (partition by stratum order by day) / nullif(survival, 0)) as rise
    from tabulated
    where survival is not null
),

slopes as (
    select
        *,
        rise / {{ days_to_years('days') }} as hazard,
        exp({{ deviate('upper') }} * sqrt(greatest(variance, 0)) / nullif(rise, 0)) as spread
    from changes
),

listed as (
    {% for measure, events, estimate, lower, upper in [
        ('survival', 'events_so_far', 'survival', 'lower', 'upper'),
        ('cumulative_incidence', 'events_so_far', '1 - survival', '1 - upper', '1 - lower'),
        ('hazard', 'new_events', 'hazard', 'hazard / spread', 'hazard * spread'),
        (
            'cumulative_hazard', 'events_so_far',
            'ln(1 / nullif(survival, 0))', 'ln(1 / nullif(upper, 0))', 'ln(1 / nullif(lower, 0))'
        )
    ] %}
        select
            stratum as setting,
            '{{ measure }}' as measure,
            {{ loop.index }} as position,
            cast(day as integer) as day,
            patients,
            remaining as at_risk,
            cast({{ events }} as bigint) as events,
            {{ estimate }} as estimate,
            {{ lower }} as lower,
            {{ upper }} as upper
        from slopes
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
)

select * from listed
where estimate is not null
