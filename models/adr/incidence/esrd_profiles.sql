-- One row per measure, subgroup and level of a characteristic, for the latest years.
--
-- USRDS 2014, reference sections A, B and D. New patients are those of the last five years, and
-- prevalent ones those of the last. Causes are of the main area, and the rest of everyone.

{% set personal = ['age_group', 'sex', 'race', 'ethnicity'] %}
{% set durations = ['vintage', 'years_on_modality'] %}
{% set others = ['main_cause', 'state', 'network'] + durations %}
{% set in_every_split = "('all', '" ~ personal | join("', '") ~ "')" %}

with kinds as (
    select
        cells.measure,
        splits.split_by,
        {{ report_age_group('cells.age') }} as age_group,
        {% for name in personal[1:] + others[:3] %}
            cells.{{ name }},
        {% endfor %}
        {% for name in durations %}
            case
                when cells.{{ name }} < 10 then cast(cells.{{ name }} as string)
                else {{ age_group('cells.' ~ name, [10, 15]) }}
            end as {{ name }},
        {% endfor %}
        case splits.split_by
            when 'modality' then cells.modality_group
            when 'area' then cells.area
            else cells.main_cause
        end as subgroup,
        cells.patients
    from {{ ref('esrd_cells') }} as cells
    cross join (values ('modality'), ('area'), ('cause')) as splits (split_by)
    where
        cells.is_pooled and cells.measure in ('incident', 'prevalent')
        and (
            splits.split_by <> 'cause'
            or (cells.area = 'main_area' and cells.main_cause is not null)
        )
),

counts as (
    select
        measure,
        split_by,
        characteristic,
        level,
        position,
        subgroup,
        sum(patients) as patients
    from ({{ with_levels('kinds', personal + others) }}) as levels
    where split_by = 'modality' or characteristic in {{ in_every_split }}
    group by measure, split_by, characteristic, level, position, subgroup
),

totals as (
    select
        measure,
        split_by,
        characteristic,
        level,
        position,
        sum(patients) as patients,
        {{ is_recorded_in('measure, split_by') }} as is_recorded
    from counts
    group by measure, split_by, characteristic, level, position
),

subgroups as (
    select
        measure,
        split_by,
        subgroup
    from counts
    union distinct
    select
        measure,
        split_by,
        'all' as subgroup
    from counts
),

spans as (
    select
        measure,
        {{ span_of_years('min(year)', 'max(year)') }} as years
    from {{ ref('esrd_cells') }}
    where is_pooled
    group by measure
),

filled as (
    select
        totals.measure,
        spans.years,
        totals.split_by,
        subgroups.subgroup,
        totals.characteristic,
        totals.level,
        totals.position,
        totals.patients as total,
        case
            when subgroups.subgroup = 'all' then totals.patients else coalesce(counts.patients, 0)
        end as patients
    from totals
    inner join spans on totals.measure = spans.measure
    inner join subgroups
        on totals.measure = subgroups.measure and totals.split_by = subgroups.split_by
    left join counts
        on
            totals.measure = counts.measure and totals.split_by = counts.split_by
            and totals.characteristic = counts.characteristic and totals.level = counts.level
            and subgroups.subgroup = counts.subgroup
    where totals.is_recorded
)

select
    measure,
    years,
    split_by,
    subgroup,
    characteristic,
    level,
    position,
    cast(patients as bigint) as patients,
    100e0 * patients / total as percentage
from filled
