-- One row per outcome and facility, with its standardised ratio over all the years together, and
-- its place in the funnel of that outcome.

with yearly as (
    select
        fits.*,
        facilities.facility_name,
        facilities.provider_type,
        max(fits.year) over (partition by fits.outcome, fits.facility_id) as last_year,
        {{ span_of_years(
            'min(fits.year) over (partition by fits.outcome)', 'max(fits.year) over (partition by fits.outcome)'
        ) }} as years
    from {{ ref('facility_fits') }} as fits
    inner join {{ ref('facility_years') }} as facilities
        on fits.facility_id = facilities.facility_id and fits.year = facilities.year
),

counts as (
    select
        outcome,
        outcome as stratum,
        facility_id,
        years,
        max(case when year = last_year then facility_name end) as facility_name,
        case when count(distinct provider_type) = 1 then max(provider_type) else 'changed' end
            as provider_type,
        sum(events) as observed,
        {{ exact_sum('expected') }} as expected,
        sum(person_days) as person_days
    from yearly
    group by outcome, facility_id, years
),

ratios as (
    {{ provider_ratio('counts', 'outcome, facility_id, facility_name, provider_type, years') }}
),

funnels as (
    {{ eskd.funnel_limits('counts') }}
)

select
    ratios.*,
    funnels.flag,
    funnels.widened_flag,
    funnels.dispersion,
    funnels.between_variance,
    funnels.within_dispersion
from ratios
inner join funnels on ratios.outcome = funnels.outcome and ratios.facility_id = funnels.facility_id
