{# A query for the Pohar Perme net survival of a dated_cohort on every day on which a stratum has
   someone at risk, with log-normal limits.

   Each patient is weighted by 1 / their expected survival since origin_date. With W the total weight
   of a day's risk set, the day multiplies net survival by 1 - (weight of its deaths) / W, and by W at
   its end over W at its start. The second factor is the exact integral of the population's hazard.

   While a patient's rate holds, their weight is base * exp(rate * time). So patients with one rate
   pool their bases, and the work grows with rates times days, not with patients times days. Time
   restarts each follow-up year, which keeps the bases near the weights in size.

   Example: select * from net_survival('cohort', 'staging.stg_population_mortality')
   Reference: rs.surv in R's relsurv. #}
{% macro net_survival(cohort, life_table) -%}
    {%- set pool = 'stratum, follow_up_year, rate, is_fallback' -%}
    {%- set pool_so_far = eskd.over_rows_so_far('day', pool) -%}
    {%- set person_so_far = eskd.over_rows_so_far('year, age, follow_up_year', 'person') -%}
    {%- set so_far = eskd.over_rows_so_far('day', 'stratum') -%}
    with eskd_net_people as (
        select
            *,
            origin_date as start_date,
            origin_date as first_service_date,
            {{ eskd.add_days('origin_date', 'exit_day - 1') }} as end_date,
            case when died then {{ eskd.add_days('origin_date', 'exit_day - 1') }} end as death_date
        from ({{ eskd.dated_cohort(cohort) }}) as people
    ),

    eskd_net_pieces as (
        {{ eskd.split_by_year_and_age('eskd_net_people', ['person', 'stratum', 'country', 'sex', 'race', 'rate_origin', 'entry_day']) }}
    ),

    weighted as (
        select
            {{ pool }},
            greatest(last_day - person_days, entry_day) + 1 as first_day,
            last_day,
            deaths,
            exp(log_weight) as last_weight,
            exp(log_weight) / {{ eskd.weight_growth('last_day') }} as base
        from (
            select
                *,
                cast(sum(person_days) {{ person_so_far }} as bigint) as last_day,
                {{ eskd.days_to_years(eskd.exact_sum('rate * person_days', person_so_far)) }} as log_weight
            from ({{ eskd.with_population_rates('eskd_net_pieces', life_table) }}) as rated
        ) as accumulated
        where last_day > entry_day
    ),

    pool_changes as (
        select
            {{ pool }},
            day,
            sum(case direction when 1 then 1 else -1 end) as patients,
            sum({{ eskd.summable('direction * base') }}) as base
        from (
            select weighted.*, direction, case direction when 1 then first_day else last_day + 1 end as day
            from weighted
            cross join (values (1), (-1)) as directions (direction)
        ) as ends
        group by {{ pool }}, day
    ),

    pool_days as (
        select {{ pool }}, patients, base, {{ eskd.each_integer('first_day', 'last_day') }} as day
        from (
            select
                {{ pool }},
                day as first_day,
                lead(day) over (partition by {{ pool }} order by day) - 1 as last_day,
                sum(patients) {{ pool_so_far }} as patients,
                cast(sum(base) {{ pool_so_far }} as double) as base
            from pool_changes
        ) as spans
        where patients > 0
    ),

    risk_days as (
        select
            stratum,
            day,
            cast(sum(patients) as bigint) as at_risk,
            cast(sum(case when is_fallback then patients else 0 end) as bigint) as fallback_patients,
            {{ eskd.exact_sum('base * ' ~ eskd.weight_growth('day - 1')) }} as start_weight,
            {{ eskd.exact_sum('base * ' ~ eskd.weight_growth('day')) }} as end_weight
        from pool_days
        group by stratum, day
    ),

    death_days as (
        select
            stratum,
            last_day as day,
            count(*) as events,
            {{ eskd.exact_sum('last_weight') }} as weight,
            {{ eskd.ordered_sum('last_weight * last_weight') }} as squared_weight
        from weighted
        where deaths = 1
        group by stratum, last_day
    ),

    hazards as (
        select
            risk_days.*,
            coalesce(death_days.events, 0) as events,
            case
                when death_days.events = risk_days.at_risk then 1
                else coalesce(death_days.weight, 0) / risk_days.end_weight
            end as hazard,
            ln(risk_days.end_weight / risk_days.start_weight) as expected_hazard,
            coalesce(death_days.squared_weight, 0) / power(risk_days.end_weight, 2) as variance
        from risk_days
        left join death_days
            on risk_days.stratum is not distinct from death_days.stratum and risk_days.day = death_days.day
    ),

    products as (
        select
            *,
            {{ eskd.running_product('(1 - hazard) * exp(expected_hazard)', so_far) }} as net_survival,
            {{ eskd.exact_sum('hazard - expected_hazard', so_far) }} as cumulative_excess_hazard,
            sqrt({{ eskd.exact_sum('variance', so_far) }}) as log_error
        from hazards
    )

    select
        stratum, day, at_risk, events, net_survival, std_error,
        {{ eskd.log_normal_limit('net_survival', 'std_error', 'lower') }} as lower,
        {{ eskd.log_normal_limit('net_survival', 'std_error', 'upper') }} as upper,
        cumulative_excess_hazard,
        fallback_patients,
        day = row_number() over (partition by stratum order by day) as is_from_origin
    from (select *, nullif(net_survival, 0) * log_error as std_error from products) as errors
{%- endmacro %}

{% macro weight_growth(day) -%}
    exp(rate * ({{ eskd.days_to_years(day) }} - follow_up_year))
{%- endmacro %}
