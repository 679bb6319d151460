with counts as (
    select sex as stratum, facility_id, sum(died) as events, count(*) as patients
    from {{ ref('adults') }}
    group by all
)

select * from ({{ eskd.funnel_limits_of_shares('counts') }})
