-- One row per calendar year, age, years since first service and treatment: the patients at the
-- start and the end of the year, and all who came and went between. `eskd.project_demand` reads it.
--
-- Age and years since first service are differences of calendar years, so a patient changes neither
-- within a year, and every row balances. A death counts on its day, and any other change on the
-- first day of the new state. So the patients at the end of a year are those of yearly_counts.

{# Longer times since first service count as this one. #}
{% set longest_years = 5 %}

with stays as (
    select
        *,
        -- As in modality_flow, dialysis of unknown kind counts with hemodialysis.
        replace(state, 'other_dialysis', 'hemodialysis') as treatment,
        replace(next_state, 'other_dialysis', 'hemodialysis') as destination,
        lag(next_state) over (partition by patient_id order by entry_day) = state
            as follows_treatment
    from {{ ref('eskd', 'transitions') }}
    where state <> 'recovered'
),

described_stays as (
    select
        stays.treatment,
        stays.state,
        stays.start_date,
        stays.end_date,
        stays.first_service_year,
        year(patients.birth_date) as birth_year,
        case
            when stays.entry_day = 0 then 'new'
            when stays.follows_treatment then 'change'
            else 'arrival'
        end as origin,
        case
            when stays.destination is not null then stays.destination
            when stays.end_date < study.study_end then 'departure'
            else 'still_treated'
        end as destination,
        case
            when stays.destination = 'death' or stays.end_date = study.study_end
                then year(stays.end_date)
            else year({{ add_days('stays.end_date', 1) }})
        end as exit_year
    from stays
    inner join {{ ref('patients') }} as patients on stays.patient_id = patients.patient_id
    cross join {{ ref('study_window') }} as study
),

-- Stays that span the same years are summed first, and only the sums are repeated for each year.
spans as (
    select
        treatment,
        birth_year,
        first_service_year,
        exit_year,
        year(start_date) as start_year,
        year(end_date) as end_year,
        count(*) as stays,
        sum(dayofyear(start_date) - 1) as days_before_start,
        sum(dayofyear(end_date)) as days_to_end,
        count_if(origin = 'new') as new_patients,
        count_if(origin = 'arrival') as arrivals,
        count_if(origin = 'change') as from_other_treatment,
        count_if(destination = 'hemodialysis') as to_hemodialysis,
        count_if(destination = 'peritoneal_dialysis') as to_peritoneal_dialysis,
        count_if(destination = 'transplant') as to_transplant,
        count_if(destination = 'death') as deaths,
        count_if(destination in ('recovered', 'departure')) as departures,
        count_if(destination = 'still_treated') as still_treated,
        count_if(state = 'other_dialysis') as unknown_kind,
        count_if(state = 'other_dialysis' and destination = 'still_treated')
            as unknown_kind_still_treated
    from described_stays
    group by treatment, birth_year, first_service_year, exit_year, year(start_date), year(end_date)
),

span_years as (
    select
        *,
        {{ each_integer('start_year', 'exit_year') }} as year
    from spans
),

cells as (
    select
        year,
        year - birth_year as age,
        least(year - first_service_year, {{ longest_years }}) as years_since_start,
        treatment,
        sum(case when year > start_year then stays else 0 end) as at_start,
        {% for entry in ['new_patients', 'arrivals', 'from_other_treatment'] %}
            sum(case when year = start_year then {{ entry }} else 0 end) as {{ entry }},
        {% endfor %}
        {% for exit in [
            'to_hemodialysis', 'to_peritoneal_dialysis', 'to_transplant', 'deaths', 'departures'
        ] %}
            sum(case when year = exit_year then {{ exit }} else 0 end) as {{ exit }},
        {% endfor %}
        sum(case when year < exit_year then stays else still_treated end) as at_end,
        sum(case when year < exit_year then unknown_kind else unknown_kind_still_treated end)
            as unknown_kind_at_end,
        sum(
            case
                when year > end_year then 0
                when year = end_year then days_to_end
                when {{ is_common_year('year') }} then 365 * stays
                else 366 * stays
            end - case when year = start_year then days_before_start else 0 end
        ) as person_days
    from span_years
    group by
        year, year - birth_year, least(year - first_service_year, {{ longest_years }}), treatment
)

select
    years.year,
    cast(cells.age as integer) as age,
    cast(cells.years_since_start as integer) as years_since_start,
    cells.treatment,
    {% for count in [
        'at_start', 'new_patients', 'arrivals', 'from_other_treatment', 'to_hemodialysis',
        'to_peritoneal_dialysis', 'to_transplant', 'deaths', 'departures', 'at_end',
        'unknown_kind_at_end', 'person_days'
    ] %}
        cast(cells.{{ count }} as bigint) as {{ count }},
    {% endfor %}
    years.is_part_year
from cells
inner join {{ ref('eskd', 'calendar_years') }} as years on cells.year = years.year
