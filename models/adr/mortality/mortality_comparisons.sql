-- One row per analysis, cohort, year and level.
--
-- USRDS 2014, Figures 5.2 and 5.4 to 5.6 and Table 5.3. Those of unknown age or sex are left out.
-- Only the table has crude rates: the figures' would give back counts that section H hides.

with counted as (
    select
        *,
        deaths as events
    from {{ ref('smoothed_mortality') }}
    where analysis in ('by_age', 'by_vintage', 'older_trend', 'older_groups')
),

sources as (
    select distinct
        cohort,
        diseases_from
    from {{ ref('general_mortality_cells') }}
),

rated as (
    {{ rate_per_person_time('counted') }}
)

select
    rated.analysis,
    rated.cohort,
    rated.year,
    rated.characteristic,
    rated.level,
    rated.deaths,
    {{ modelled_rate('rated', 'adjusted') }},
    rated.adjusted_for,
    sources.diseases_from,
    case when rated.analysis = 'older_trend' then rated.rate end as death_rate,
    case rated.cohort
        when 'esrd' then 1 when 'dialysis' then 2 when 'transplant' then 3 else 4
    end as position,
    rated.person_years,
    rated.model_events
from rated
left join sources on rated.cohort = sources.cohort
