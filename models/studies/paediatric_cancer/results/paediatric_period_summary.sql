-- One row per treatment period: how long it lasted, and the incidence of a first cancer in it.
--
-- ANZDATA childhood report, Project 1, Table 2.2. Durations are as observed, with no allowance for
-- censoring. A quartile that falls between two values is their mean, as in SAS.

with ranked as (
    select
        period_number,
        treatment_period,
        exit_day - entry_day as duration,
        row_number() over (
            partition by period_number order by exit_day - entry_day, patient_id
        ) as place,
        count(*) over (partition by period_number) as patients
    from {{ ref('paediatric_periods') }}
),

durations as (
    select
        period_number,
        treatment_period,
        patients,
        {% for name in ['lower_quartile', 'median', 'upper_quartile'] %}
            {{ days_to_years(
                'avg(case when 4 * place - ' ~ loop.index ~ ' * patients between 0 and 4'
                ~ ' then duration end)'
            ) }} as {{ name }}_years,
        {% endfor %}
        cast(sum(duration) as double) as total,
        cast(sum(cast(duration as bigint) * duration) as double) as squares
    from ranked
    group by period_number, treatment_period, patients
),

cancer_spells as (
    select
        period_number,
        has_event as events,
        exit_day - entry_day as person_days
    from {{ ref('paediatric_spells') }}
    where outcome = 'cancer'
),

rates as (
    {{ eskd.rates_of_cells('cancer_spells', ['period_number'], 'events') }}
)

select
    durations.treatment_period,
    durations.period_number as position,
    durations.patients,
    {{ days_to_years('durations.total / durations.patients') }} as mean_years,
    {{ days_to_years(
        'sqrt(greatest(durations.squares - power(durations.total, 2) / durations.patients, 0)'
        ~ ' / nullif(durations.patients - 1, 0))'
    ) }} as sd_years,
    durations.lower_quartile_years,
    durations.median_years,
    durations.upper_quartile_years,
    rates.person_years,
    rates.events,
    rates.rate,
    rates.lower,
    rates.upper
from durations
left join rates on durations.period_number = rates.period_number
