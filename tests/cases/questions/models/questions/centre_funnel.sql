with counts as (
    select
        'all' as stratum,
        facility_id,
        sum(died) as observed,
        sum(exit_day - entry_day) * sum(sum(died)) over () / sum(sum(exit_day - entry_day)) over () as expected
    from {{ ref('adults') }}
    group by facility_id
)

select * from ({{ eskd.funnel_limits('counts') }})
