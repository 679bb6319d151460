with counts as (
    select 'all' as stratum, year, sum(deaths) as events, sum(person_days) / 365.25 as person_years
    from {{ ref('person_time') }}
    group by year
)

select * from ({{ eskd.rate_per_person_time('counts') }})
