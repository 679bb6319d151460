-- One row per graft of a patient in the registry. Its details come from the nearest transplant
-- report within the deduplication window.

{% set graft = 'patient_id, transplant_date, source, failure_date, failure_rule, failure_source' %}
{% set details = ['organs', 'pra', 'cmv_serology', 'ebv_serology', 'cold_ischemia_hours'] %}
{% set distance -%}
    abs({{ days_between('grafts.transplant_date', 'reports.transplant_date') }})
{%- endset %}

with grafts as (
    select
        {{ graft }},
        donor_type
    from {{ ref('resolved_grafts') }}
    union all
    select
        {{ graft }},
        cast(null as string) as donor_type
    from {{ ref('graft_failures') }}
),

near_reports as (
    select
        grafts.patient_id,
        grafts.transplant_date,
        reports.source_file,
        reports.source_row,
        reports.donor_type,
        {% for detail in details %}
            reports.{{ detail }},
        {% endfor %}
        reports.transplant_date as report_date,
        {{ distance }} as distance,
        case reports.source when 'optn' then 1 when 'cms' then 2 else 3 end as source_rank
    from grafts
    inner join {{ ref('stg_transplant_reports') }} as reports
        on grafts.patient_id = reports.patient_id
    inner join {{ ref('last_days') }} as last_days on grafts.patient_id = last_days.patient_id
    where
        reports.transplant_date <= last_days.last_day
        and {{ distance }} <= {{ var('transplant_duplicate_days') }}
),

nearest as (
    {{ first_row_per(
        'near_reports',
        'patient_id, transplant_date',
        'distance, source_rank, report_date, donor_type nulls last, '
        ~ details | join(' nulls last, ') ~ ' nulls last, source_file, source_row'
    ) }}
)

select
    grafts.patient_id,
    grafts.transplant_date,
    grafts.source,
    row_number() over (
        partition by grafts.patient_id order by grafts.transplant_date
    ) as graft_number,
    grafts.failure_date,
    grafts.failure_rule,
    grafts.failure_source,
    {% for detail in details %}
        nearest.{{ detail }},
    {% endfor %}
    coalesce(grafts.donor_type, nearest.donor_type) as donor_type,
    nearest.source_file as details_file,
    nearest.source_row as details_row
from grafts
inner join {{ ref('patients') }} as patients on grafts.patient_id = patients.patient_id
left join nearest
    on
        grafts.patient_id = nearest.patient_id
        and grafts.transplant_date = nearest.transplant_date
