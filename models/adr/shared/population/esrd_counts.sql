-- One row per measure, year, area and level of a characteristic that esrd_trends may show, with
-- its patients. A level that has some in one year has 0 in the others.

{% set places = ['state', 'network', 'rated_network'] %}
{% set is_place = "characteristic in ('state', 'network', 'rated_network')" %}
{% set characteristics = ['age_group', 'child_age_group', 'sex', 'race', 'ethnicity', 'cause'] %}
{% set stratum = 'measure, year, characteristic, level, position' %}
{% set first_day = first_counted_day(none) %}

with cells as (
    select
        *,
        {{ report_age_group('age') }} as age_group,
        {{ child_age_group('age') }} as child_age_group
    from {{ ref('esrd_cells') }}
),

by_area as (
    select
        {{ stratum }},
        area,
        sum(patients) as patients
    from ({{ with_levels('cells', characteristics + places + ['modality']) }}) as levels
    where
        -- Those who are lost or recovered have only a total.
        (characteristic = 'all' or measure in ('incident', 'prevalent'))
        -- An adult has no child's age group.
        and not (characteristic = 'child_age_group' and level = 'unknown')
        and (is_recent or not {{ is_place }})
    group by {{ stratum }}, area
),

treated_years as (
    select
        periods.patient_id,
        {{ each_integer(
            'year(greatest(periods.start_date, ' ~ first_day ~ '))', 'year(periods.end_date)'
        ) }} as year
    from {{ ref('report_periods') }} as periods
    inner join {{ ref('report_patients') }} as patients on periods.patient_id = patients.patient_id
    where
        not periods.is_stable
        and periods.therapy in ('dialysis', 'transplant')
        and periods.end_date >= {{ first_day }}
),

counts as (
    select * from by_area
    union all
    select
        {{ stratum }},
        'all' as area,
        sum(patients) as patients
    from by_area
    group by {{ stratum }}
    union all
    select
        'period_prevalent' as measure,
        year,
        'all' as characteristic,
        'all' as level,
        0 as position,
        'all' as area,
        count(distinct patient_id) as patients
    from treated_years
    group by year
),

years as (
    select distinct
        year,
        is_recent,
        is_pooled,
        measure = 'incident' as is_incident
    from cells
    where measure in ('incident', 'prevalent')
),

-- Levels of the main area and of everyone would differ by small counts, so only one is shown.
shown_levels as (
    select distinct
        measure,
        area,
        characteristic,
        level,
        position
    from counts
    where case
        when measure not in ('incident', 'prevalent') or characteristic = 'modality'
            then area = 'all'
        when characteristic in ('state', 'network') then area <> 'all'
        else characteristic = 'all' or area = 'main_area'
    end
)

select
    shown.*,
    years.year,
    years.is_pooled,
    cast(sum(case when counts.area = shown.area then counts.patients else 0 end) as bigint)
        as patients,
    cast(sum(case when counts.area = 'all' then counts.patients else 0 end) as bigint)
        as patients_in_any_area
from shown_levels as shown
inner join years on (shown.measure = 'incident') = years.is_incident
left join counts
    on
        {{ eskd.agree_in('shown', 'counts', ['measure', 'characteristic', 'level']) }}
        and years.year = counts.year
where years.is_recent or not shown.{{ is_place }}
group by all
