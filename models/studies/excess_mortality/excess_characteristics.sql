-- One row per age group, period and level of a characteristic, weighted by person-time.
--
-- The CJASN supplement on excess ESRD mortality, Tables S1 to S5. A quartile is the least value, in
-- completed years, at or below which that share of the days lies. Values are as recorded, never
-- imputed, and a characteristic that nobody has recorded has no rows.

{% set categories = ['all', 'therapy'] + excess_covariate_names() %}
{% set measures = ['age_at_start', 'age', 'follow_up_year'] %}
{% set quartiles = ['lower_quartile', 'median', 'upper_quartile'] %}
{% set stay = 'patient_id, age_group, age_position, year_position' %}
{% set kind = 'held.age_group, held.age_position, held.year_position, held.therapy, cohort.'
    ~ (excess_covariate_names() + ['age_at_start']) | join(', cohort.') %}

with periods as (
    {{ excess_periods() }}
),

-- A patient has one row for each therapy and one for both, so patients are counted by adding.
held as (
    select
        {{ stay }},
        therapy,
        deaths,
        person_days
    from {{ ref('excess_stays') }}
    union all
    select
        {{ stay }},
        'all' as therapy,
        cast(sum(deaths) as bigint) as deaths,
        cast(sum(person_days) as bigint) as person_days
    from {{ ref('excess_stays') }}
    group by {{ stay }}
),

stays as (
    select
        {{ kind }},
        count(*) as patients,
        sum(held.deaths) as deaths,
        sum(held.person_days) as person_days
    from held
    inner join {{ ref('excess_cohort') }} as cohort on held.patient_id = cohort.patient_id
    group by {{ kind }}
),

tallies as (
    {% for category in categories %}
        select
            age_group,
            age_position,
            year_position,
            {{ loop.index }} as place,
            '{{ category }}' as characteristic,
            {{ "'all'" if loop.first else category }} as level,
            cast(sum(patients) as bigint) as patients,
            {{ excess_deaths('deaths') }} as deaths,
            sum(person_days) as person_days
        from stays
        where therapy {{ '<>' if category == 'therapy' else '=' }} 'all'
        group by age_group, age_position, year_position{{ '' if loop.first else ', ' ~ category }}
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
),

timed as (
    select
        cells.age_position,
        periods.year_position,
        cells.age,
        cells.follow_up_year,
        sum(cells.person_days) as person_days
    from {{ ref('excess_cells') }} as cells
    inner join periods on cells.year between periods.first_year and periods.last_year
    where cells.is_treated
    group by cells.age_position, periods.year_position, cells.age, cells.follow_up_year
),

spread as (
    {% for measure in measures %}
        select
            age_position,
            year_position,
            {{ categories | length + loop.index }} as place,
            '{{ measure }}' as characteristic,
            {{ measure }} as years,
            sum(sum(person_days)) over (
                partition by age_position, year_position order by {{ measure }}
            ) as days_so_far
        {% if measure == 'age_at_start' %}
            from stays
            where therapy = 'all'
        {% else %}
            from timed
        {% endif %}
        group by age_position, year_position, {{ measure }}
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
),

recorded as (
    select distinct place from tallies
    where level is not null
),

totals as (
    select * from tallies
    where characteristic = 'all'
),

found as (
    select
        tallies.*,
        {% for quartile in quartiles %}
            cast(null as double) as {{ quartile }},
        {% endfor %}
        100 * cast(tallies.person_days as double) / totals.person_days as time_percent
    from tallies
    inner join totals
        on
            tallies.age_position = totals.age_position
            and tallies.year_position = totals.year_position
    inner join recorded on tallies.place = recorded.place
    union all
    select
        totals.age_group,
        totals.age_position,
        totals.year_position,
        spread.place,
        spread.characteristic,
        totals.level,
        totals.patients,
        totals.deaths,
        totals.person_days,
        {% for quartile in quartiles %}
            cast(min(case
                when 4 * spread.days_so_far >= {{ loop.index }} * totals.person_days
                    then spread.years
            end) as double) as {{ quartile }},
        {% endfor %}
        cast(null as double) as time_percent
    from spread
    inner join totals
        on
            spread.age_position = totals.age_position
            and spread.year_position = totals.year_position
    group by
        totals.age_group, totals.age_position, totals.year_position, spread.place,
        spread.characteristic, totals.level, totals.patients, totals.deaths, totals.person_days
)

select
    found.age_group,
    found.age_position,
    periods.year_group,
    found.year_position,
    cast(dense_rank() over (order by found.place, found.level nulls last) as integer) as position,
    found.characteristic,
    coalesce(found.level, 'missing') as level,
    found.patients,
    found.deaths,
    {{ days_to_years('found.person_days') }} as person_years,
    found.time_percent,
    found.{{ quartiles | join(', found.') }}
from found
inner join periods on found.year_position = periods.year_position
