-- One row per indicator of care, group of patients and answer, with a row for all answers.
--
-- USRDS 2014, figures 3.1, 3.3, 3.6 and 3.13 to 3.15, and Table 3.1. Shares are of those with a
-- plausible value. The text gives no targets for Kt/V: ours are 1.2 a session of haemodialysis and
-- 1.7 a week of peritoneal dialysis. A state may have few new patients in one year, so its first
-- accesses are also given for the last five years together.

{% set row = 'indicator, modality_group, period, characteristic, level, position' %}
{% set traits = ['age_group', 'sex', 'race', 'ethnicity', 'main_cause', 'state'] %}

with starters as (
    select
        forms.*,
        report.report_year,
        case when patients.lives_in_states then patients.state end as state
    from {{ ref('incident_forms') }} as forms
    inner join {{ ref('report_patients') }} as patients on forms.patient_id = patients.patient_id
    cross join {{ ref('report_years') }} as report
    where forms.is_on_hemodialysis and forms.vascular_access <> 'unknown'
),

latest as (
    select
        max(start_year) as year,
        {{ span_of_years('min(start_year)', 'max(start_year)') }} as recent_years
    from {{ ref('incident_forms') }}
    where is_recent
),

readings as (
    select
        chosen.*,
        report.report_year
    from {{ ref('care_readings') }} as chosen
    cross join {{ ref('report_years') }} as report
    where
        chosen.reading is null
        or chosen.indicator = 'adequacy' and {{ is_plausible('ktv', 'chosen.reading') }}
        or chosen.indicator <> 'adequacy' and {{ is_plausible('hemoglobin', 'chosen.reading') }}
),

answered as (
    select
        indicator,
        modality_group,
        case indicator
            when 'first_hemoglobin' then cast(report_year as string)
            when 'first_year_access' then cast(report_year - 1 as string)
            else {{ month_label('report_year', 12) }}
        end as period,
        case when months > 0 then 'time_point' else 'all' end as characteristic,
        case when months > 0 then concat(cast(months as string), ' months') else 'all' end as level,
        months as position,
        case
            when reading is null then {{ access_in_use('vascular_access') }}
            when indicator <> 'adequacy' then {{ hemoglobin_band('reading') }}
            when reading >= case when modality_group = 'peritoneal' then 1.7e0 else 1.2e0 end
                then 'target_met'
            else 'target_not_met'
        end as answer,
        reading
    from readings
    union all
    select
        'monthly_hemoglobin' as indicator,
        modality_group,
        {{ month_label('year', 'month_of_year') }} as period,
        'all' as characteristic,
        'all' as level,
        0 as position,
        {{ hemoglobin_band('hemoglobin') }} as answer,
        hemoglobin as reading
    from {{ ref('care_months') }}
    where
        modality_group <> 'other_dialysis' and is_established and has_esa
        and {{ is_plausible('hemoglobin', 'hemoglobin') }}
    union all
    select
        'first_access' as indicator,
        'hemodialysis' as modality_group,
        cast(levels.start_year as string) as period,
        levels.characteristic,
        levels.level,
        levels.position,
        levels.vascular_access as answer,
        cast(null as double) as reading
    from ({{ recorded_levels('starters', traits) }}) as levels
    cross join latest
    where
        levels.start_year > latest.year - 8
        and (levels.characteristic = 'all' or levels.start_year = latest.year)
        and (levels.characteristic <> 'state' or levels.state is not null)
    union all
    select
        'first_access_five_years' as indicator,
        'hemodialysis' as modality_group,
        latest.recent_years as period,
        'state' as characteristic,
        starters.state as level,
        0 as position,
        starters.vascular_access as answer,
        cast(null as double) as reading
    from starters
    cross join latest
    where starters.is_recent and starters.state is not null
    union all
    select
        'first_year_access' as indicator,
        'hemodialysis' as modality_group,
        cast(start_year as string) as period,
        'time_point' as characteristic,
        '0 months' as level,
        0 as position,
        {{ access_in_use('vascular_access') }} as answer,
        cast(null as double) as reading
    from starters
    where start_year = report_year - 1
),

counts as (
    select
        {{ row }},
        answer,
        count(*) as patients,
        sum({{ summable('reading') }}) as readings
    from answered
    group by {{ row }}, answer
),

totals as (
    select
        {{ row }},
        sum(patients) as patients,
        cast(sum(readings) as double) / sum(patients) as mean
    from counts
    group by {{ row }}
),

answers as (
    select
        indicator,
        answer
    from counts
    union distinct
    select
        indicator,
        'all' as answer
    from counts
),

filled as (
    select
        {{ all_columns_but('totals', 'patients, mean') }},
        answers.answer,
        totals.patients as total,
        case when answers.answer = 'all' then totals.mean end as mean,
        case when answers.answer = 'all' then totals.patients else coalesce(counts.patients, 0) end
            as patients
    from totals
    inner join answers on totals.indicator = answers.indicator
    left join counts
        on
            answers.answer = counts.answer
            {% for column in row.split(', ') %}
                and totals.{{ column }} = counts.{{ column }}
            {% endfor %}
)

select
    {{ row }},
    answer,
    case answer
        {% for answer in ['under_9', '9_to_under_10', '10_to_under_12', 'fistula', 'graft'] %}
            when '{{ answer }}' then {{ loop.index }}
        {% endfor %}
        when 'all' then 99
        else 98
    end as answer_position,
    cast(patients as bigint) as patients,
    100e0 * patients / total as percentage,
    period = max(period) over (partition by indicator) as is_latest,
    mean
from filled
