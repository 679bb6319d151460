-- One row per analysis, cohort, period, measure and combination of groups.
--
-- A period has no measure by cause unless each of its years has diagnoses. The sums of squares are
-- over patients, for the errors. `child_quarters` has a row per child, whose quarters are not
-- independent.

{% set groups = [
    'analysis', 'cohort', 'year', 'period', 'has_diagnoses', 'age_group', 'age_band', 'sex', 'race',
    'cause', 'ethnicity', 'modality', 'quarter', 'child_id'
] %}

with measures as (
    select
        analysis,
        cohort,
        {{ each_element("split(measures, ' ')") }} as measure
    from {{ ref('eskd', 'hospital_measures') }}
),

-- Numbered, since to group by so many columns more than once is slow. The scope is worked out
-- twice, since to keep it would take gigabytes.
cells as (
    select
        *,
        row_number() over (order by {{ groups | join(' nulls last, ') }} nulls last) as cell
    from (select distinct {{ groups | join(', ') }} from ({{ hospital_scope() }}) as scoped) as held
),

placed as (
    select
        cells.cell,
        {% for name in [
            'start_date', 'end_date', 'is_reference', 'person_days', 'days_at_risk', 'admissions',
            'hospital_days'
        ] %}
            scoped.{{ name }},
        {% endfor %}
        scoped.patient_id
    from ({{ hospital_scope() }}) as scoped
    inner join cells on {{ eskd.agree_in('scoped', 'cells', groups) }}
),

by_patient as (
    select
        cell,
        patient_id,
        {% for name in ['person_days', 'days_at_risk'] %}
            sum({{ name }}) as {{ name }},
            sum(case when is_reference then {{ name }} else 0 end) as reference_{{ name }},
        {% endfor %}
        sum(admissions) as admissions,
        sum(hospital_days) as hospital_days
    from placed
    group by cell, patient_id
),

times as (
    select
        cell,
        count(*) as patients,
        sum(admissions) as admissions,
        {% for name in ['person_days', 'days_at_risk'] %}
            sum({{ name }}) as {{ name }},
            sum({{ name }} * {{ name }}) as {{ name }}_squared,
            sum(reference_{{ name }}) as reference_{{ name }},
        {% endfor %}
        sum(hospital_days) as events,
        sum(hospital_days * hospital_days) as events_squared,
        sum(hospital_days * person_days) as events_by_days
    from by_patient
    group by cell
),

admitted as (
    select
        dated.cell,
        dated.patient_id,
        stays.measure,
        count(*) as events
    from (
        select
            *,
            {{ each_integer('year(start_date)', 'year(end_date)') }} as admission_year
        from placed
        where admissions > 0
    ) as dated
    inner join {{ ref('hospital_causes') }} as stays
        on
            dated.patient_id = stays.patient_id
            and dated.admission_year = year(stays.admission_date)
            and stays.admission_date between dated.start_date and dated.end_date
    group by dated.cell, dated.patient_id, stays.measure
),

counted as (
    select
        admitted.cell,
        admitted.measure,
        sum(admitted.events) as events,
        sum(admitted.events * admitted.events) as events_squared,
        sum(admitted.events * by_patient.days_at_risk) as events_by_days
    from admitted
    inner join by_patient
        on admitted.cell = by_patient.cell and admitted.patient_id = by_patient.patient_id
    group by admitted.cell, admitted.measure
)

select
    {{ all_columns_but('cells', 'has_diagnoses') }},
    times.patients,
    {% for name, (of_days, of_admissions) in {
        'admissions': ('admissions', 'counted.events'),
        'events': ('events', 'counted.events'),
        'events_squared': ('events_squared', 'counted.events_squared'),
        'events_by_days': ('events_by_days', 'counted.events_by_days'),
        'person_days': ('person_days', 'times.days_at_risk'),
        'days_squared': ('person_days_squared', 'times.days_at_risk_squared'),
        'reference_days': ('reference_person_days', 'times.reference_days_at_risk')
    }.items() %}
        cast(case
            when measures.measure = 'hospital_days' then times.{{ of_days }}
            else coalesce({{ of_admissions }}, 0)
        end as bigint) as {{ name }},
    {% endfor %}
    measures.measure
from cells
inner join times on cells.cell = times.cell
inner join measures on cells.analysis = measures.analysis and cells.cohort = measures.cohort
left join counted on cells.cell = counted.cell and measures.measure = counted.measure
where cells.has_diagnoses or measures.measure in ('admissions', 'hospital_days')
