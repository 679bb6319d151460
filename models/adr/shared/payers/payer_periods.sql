-- One row per period of one payer and cover, unbroken from first service to the end of the history.
--
-- USRDS 2014, "Payers" and "Payer Sequence". The claims rule decides the payer where it holds, and
-- enrolment elsewhere. The columns of cover always keep what enrolment says.

with enrolled as (
    select
        *,
        max(end_date) over (partition by patient_id) as history_end
    from {{ ref('payer_enrollment') }}
),

marks as (
    {% for relation, date, step in [
        ('enrolled', 'start_date', 0),
        (ref('payer_claim_runs'), 'start_date', 1),
        (ref('payer_claim_runs'), add_days('end_date', 1), -1)
    ] %}
        select
            patient_id,
            {{ date }} as mark_date,
            {{ step }} as step
        from {{ relation }}
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
),

changes as (
    select
        patient_id,
        mark_date,
        sum(sum(step)) {{ over_rows_so_far('mark_date') }} > 0 as is_billed
    from marks
    group by patient_id, mark_date
),

decided as (
    select
        changes.patient_id,
        changes.mark_date as start_date,
        enrolled.history_end,
        {% for column in enrollment_columns() %}
            enrolled.{{ column }},
        {% endfor %}
        case when changes.is_billed then 'primary' else enrolled.entitlement end as entitlement,
        case
            when changes.is_billed and enrolled.entitlement in ('secondary', 'advantage')
                then 'claims_against_enrollment'
            when changes.is_billed then 'claims'
            when enrolled.entitlement = 'no_record' then 'no_record'
            else 'enrollment'
        end as payer_rule
    from changes
    inner join enrolled
        on
            changes.patient_id = enrolled.patient_id
            and changes.mark_date between enrolled.start_date and enrolled.end_date
),

named as (
    select
        *,
        case
            when entitlement = 'primary' and has_medicaid then 'medicare_medicaid'
            when entitlement = 'primary' then 'medicare_primary'
            when entitlement = 'secondary' then concat('medicare_secondary_', secondary_payer)
            when entitlement = 'advantage' then 'medicare_advantage'
            when has_medicaid then 'medicaid'
            else 'other_or_unknown'
        end as payer,
        case
            when entitlement in ('primary', 'secondary') then entitlement else 'non_medicare'
        end as medicare_status
    from decided
)

{{ periods_between_changes(
    'named', ['payer', 'medicare_status', 'payer_rule'] + enrollment_columns()
) }}
