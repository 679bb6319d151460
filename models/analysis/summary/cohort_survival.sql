-- One row per length of follow-up and period of first service: Kaplan-Meier survival at one and at
-- five years, whatever the later treatment. With no death reports there are no rows.
--
-- A period holds only whole calendar years, whose patients all started early enough to be followed
-- that long. Periods are of equal length, and are counted back from the latest such year. They are
-- long enough to hold about `wanted_patients`, but short enough to leave two that can be compared.

{% set wanted_patients, most_years = 500, 5 %}

with horizons (years_followed, day) as (
    values (1, 365), (5, 1826)
),

starting_years as (
    select
        horizons.years_followed,
        horizons.day,
        years.year,
        count(*) as patients
    from {{ ref('follow_up') }} as follow_up
    inner join {{ ref('eskd', 'calendar_years') }} as years
        on follow_up.first_service_year = years.year
    cross join horizons
    cross join {{ ref('study_window') }} as study
    where
        not years.is_part_year
        and make_date(years.year + horizons.years_followed, 12, 31) <= study.study_end
    group by horizons.years_followed, horizons.day, years.year
),

spans as (
    select
        years_followed,
        min(year) as earliest_year,
        max(year) as latest_year,
        greatest(1, least(
            ceil({{ wanted_patients }} / avg(patients)),
            floor((max(year) - min(year) + 1) / 2),
            {{ most_years }}
        )) as width
    from starting_years
    group by years_followed
),

period_ends as (
    select
        years.*,
        spans.earliest_year,
        cast(spans.width as integer) as width,
        cast(years.year + (spans.latest_year - years.year) % spans.width as integer) as last_year
    from starting_years as years
    inner join spans on years.years_followed = spans.years_followed
),

spells as (
    select
        periods.years_followed,
        periods.day as last_day,
        periods.last_year,
        follow_up.entry_day,
        follow_up.exit_day,
        periods.last_year - periods.width + 1 as first_year,
        case when follow_up.died = 1 then 'death' end as exit_reason
    from {{ ref('follow_up') }} as follow_up
    inner join period_ends as periods on follow_up.first_service_year = periods.year
    where
        periods.last_year - periods.width + 1 >= periods.earliest_year
        and follow_up.entry_day < periods.day
),

cohorts as (
    select
        years_followed,
        last_day,
        last_year,
        concat_ws('-', cast(nullif(first_year, last_year) as string), cast(last_year as string))
            as period,
        count(*) as patients,
        count(case when exit_reason = 'death' and exit_day <= last_day then 1 end) as deaths
    from spells
    where {{ eskd.can_count() }}
    group by years_followed, last_day, first_year, last_year
),

curves as (
    {{ eskd.survival_by('spells', by=['years_followed', 'last_year'], days=[365, 1826]) }}
)

select
    cohorts.years_followed,
    cohorts.period,
    cohorts.patients,
    cohorts.deaths,
    coalesce(curves.at_risk, 0) as at_risk,
    100 * curves.survival as percent_alive,
    100 * curves.lower as lower,
    100 * curves.upper as upper
from cohorts
left join curves
    on
        cohorts.years_followed = curves.years_followed
        and cohorts.last_year = curves.last_year
        and cohorts.last_day = curves.day
        and curves.is_from_origin
