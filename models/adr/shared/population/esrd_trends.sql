-- One row per measure, year, area and level of a characteristic, with counts and rates.
--
-- USRDS 2014, chapter 1 and reference sections A, B and D. A year in which nobody was counted has
-- no rows, and nor has a characteristic in a year in which nobody has it. A rate is withheld if too
-- many of the patients behind it cannot be placed in the population, or if intake began or ended
-- part-way through the year.

{% set personal = ['age_group', 'child_age_group', 'sex', 'race', 'ethnicity', 'cause'] %}
{% set places = ['state', 'network', 'rated_network'] %}
{% set recent_only = "('" ~ places | join("', '") ~ "')" %}
{% set stored = personal[2:] + places + ['modality'] %}
{% set stratum = 'measure, year, characteristic, level' %}
{% set most_unknown = var('adr_unknown_share') %}
{% set least_chance = 0.01 %}

with kinds as (
    select
        measure,
        year,
        is_recent,
        is_pooled,
        area,
        {{ report_age_group('age') }} as age_group,
        {{ child_age_group('age') }} as child_age_group,
        {{ stored | join(', ') }},
        patients
    from {{ ref('esrd_cells') }}
),

by_area as (
    select
        {{ stratum }},
        area,
        position,
        sum(patients) as patients
    from ({{ with_levels('kinds', personal + places + ['modality']) }}) as levels
    where
        (characteristic = 'all' or measure in ('incident', 'prevalent'))
        and not (characteristic = 'child_age_group' and level = 'unknown')
        and (is_recent or characteristic not in {{ recent_only }})
    group by {{ stratum }}, area, position
),

treated_years as (
    select
        periods.patient_id,
        {{ each_integer(
            'year(greatest(periods.start_date, ' ~ first_counted_day(none) ~ '))', 'year(periods.end_date)'
        ) }} as year
    from {{ ref('report_periods') }} as periods
    inner join {{ ref('report_patients') }} as patients on periods.patient_id = patients.patient_id
    where
        not periods.is_stable and periods.therapy in ('dialysis', 'transplant')
        and periods.end_date >= {{ first_counted_day(none) }}
),

counts as (
    select * from by_area
    union all
    select
        {{ stratum }},
        'all' as area,
        position,
        sum(patients) as patients
    from by_area
    group by {{ stratum }}, position
    union all
    select
        'period_prevalent' as measure,
        year,
        'all' as characteristic,
        'all' as level,
        'all' as area,
        0 as position,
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
    from kinds
    where measure in ('incident', 'prevalent')
),

-- Levels of the main area and of everyone would differ by small counts, so only one is shown.
shown as (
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
),

filled as (
    select
        shown.*,
        years.year,
        years.is_pooled,
        cast(coalesce(counts.patients, 0) as bigint) as patients,
        cast(coalesce(everyone.patients, 0) as bigint) as patients_in_any_area
    from shown
    inner join years on (shown.measure = 'incident') = years.is_incident
    {% for name, area in {'counts': 'shown.area', 'everyone': "'all'"}.items() %}
        left join counts {{ 'as everyone' if name == 'everyone' }}
            on
                shown.measure = {{ name }}.measure and years.year = {{ name }}.year
                and shown.characteristic = {{ name }}.characteristic
                and shown.level = {{ name }}.level and {{ area }} = {{ name }}.area
    {% endfor %}
    where years.is_recent or shown.characteristic not in {{ recent_only }}
),

denominators as (
    select
        characteristic,
        year,
        level,
        population
    from {{ ref('population_cells') }}
    where purpose = 'crude'
),

totalled as (
    select
        filled.*,
        denominators.population,
        max(case when filled.characteristic = 'all' then filled.patients end)
            over (partition by filled.measure, filled.year, filled.area) as total,
        sum(case when filled.level = 'unknown' then filled.patients else 0 end) over (
            partition by
                filled.measure, filled.year, filled.area,
                replace(filled.characteristic, 'child_', '')
        ) as unplaced,
        sum(case when filled.level <> 'unknown' then filled.patients else 0 end) over (
            partition by filled.measure, filled.year, replace(filled.characteristic, 'child_', '')
        ) as placed,
        -- The population's `other` then holds races that the patients' `other` does not.
        bool_or(
            filled.characteristic = 'race' and filled.level <> 'unknown'
            and denominators.population is null
        ) over (partition by filled.measure, filled.year, filled.characteristic)
            as has_unlisted_race
    from filled
    left join denominators
        on
            filled.area = 'main_area' and filled.year = denominators.year
            and case when filled.characteristic = 'cause' then 'all' else filled.characteristic end
            = denominators.characteristic
            and case when filled.characteristic = 'cause' then 'all' else filled.level end
            = denominators.level
),

direct as (
    select
        {{ stratum }},
        adjusted_for,
        sum(patients) as patients,
        abs({{ exact_sum('standard_population') }} / standard_total - 1) < 1e-12 as is_complete,
        {{ direct_rate('patients') }}
    from {{ ref('rate_cells') }}
    group by {{ stratum }}, adjusted_for, standard_total
),

adjusted as (
    select
        {{ stratum }},
        rate,
        std_error,
        {{ log_normal_limit('rate', 'std_error', 'lower') }} as lower,
        {{ log_normal_limit('rate', 'std_error', 'upper') }} as upper
    from direct
    where is_complete and characteristic <> 'state'
    union all
    select
        measure,
        year,
        'state' as characteristic,
        state as level,
        rate,
        std_error,
        lower,
        upper
    from {{ ref('state_rates') }}
),

intake as (
    select
        year(first_service_date) as year,
        count(*) as patients,
        min(month(first_service_date)) - 1 as months_before,
        12 - max(month(first_service_date)) as months_after
    from {{ ref('report_patients') }}
    group by year(first_service_date)
),

-- A small registry has empty months by chance, at the pace of that year or of the one beside it.
part_years as (
    {% for end, step, months in [('min', 1, 'months_before'), ('max', -1, 'months_after')] %}
        select own.year
        from intake as own
        left join intake as beside on own.year + {{ step }} = beside.year
        where
            own.year = (select {{ end }}(intake.year) from intake)
            and least(
                power(1 - own.{{ months }} / 12, own.patients),
                exp(-coalesce(beside.patients, 0) * own.{{ months }} / 12)
            ) < {{ least_chance }}
        {% if not loop.last %}union distinct{% endif %}
    {% endfor %}
),

judged as (
    select
        totalled.*,
        direct.adjusted_for,
        cast(totalled.patients - direct.patients as bigint) as left_out,
        case
            when
                (
                    totalled.characteristic = 'cause'
                    or totalled.unplaced <= {{ most_unknown }} * totalled.total
                )
                and not (totalled.has_unlisted_race and totalled.level = 'other')
                and part_years.year is null
                and {{ add_days(
                    'make_date(totalled.year, 12, 31)',
                    "case when totalled.measure = 'incident' then 90 else 0 end"
                        if var('adr_ninety_day_rule') else 0
                ) }} <= dates.follow_up_end
                then 1e6 / totalled.population
        end as unit
    from totalled
    cross join {{ ref('report_years') }} as dates
    left join part_years on totalled.measure = 'incident' and totalled.year = part_years.year
    left join direct
        on
            totalled.area = 'main_area' and totalled.measure = direct.measure
            and totalled.year = direct.year and totalled.characteristic = direct.characteristic
            and totalled.level = direct.level
    where
        (totalled.placed > 0 or totalled.characteristic = 'all')
        and (totalled.patients > 0 or totalled.level <> 'unknown')
)

select
    judged.measure,
    judged.year,
    judged.is_pooled,
    judged.year = max(judged.year) over (partition by judged.measure) as is_last_year,
    judged.area,
    judged.characteristic,
    judged.level,
    judged.position,
    judged.patients,
    judged.patients_in_any_area,
    100e0 * judged.patients / nullif(judged.total, 0) as percentage,
    judged.population,
    judged.patients * judged.unit as per_million,
    {{ poisson_lower('judged.patients') }} * judged.unit as per_million_lower,
    {{ poisson_upper('judged.patients') }} * judged.unit as per_million_upper,
    case when adjusted.rate is not null then judged.adjusted_for end as adjusted_for,
    judged.left_out,
    adjusted.rate as adjusted_per_million,
    adjusted.std_error as adjusted_std_error,
    adjusted.lower as adjusted_lower,
    adjusted.upper as adjusted_upper
from judged
left join adjusted
    on
        judged.measure = adjusted.measure and judged.year = adjusted.year
        and judged.characteristic = adjusted.characteristic and judged.level = adjusted.level
        and judged.unit is not null and judged.left_out <= {{ most_unknown }} * judged.patients
