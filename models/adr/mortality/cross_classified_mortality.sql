-- One row per cohort and combination of age, sex, race and cause, or margin of one of them.
--
-- USRDS 2014, Table H.2.1 and its like: the reference year's rates, smoothed but not adjusted.

select
    fits.cohort,
    fits.year,
    fits.age_group,
    fits.sex,
    fits.race,
    fits.cause,
    fits.deaths,
    {{ modelled_rate('fits', 'smoothed') }},
    fits.person_years,
    fits.model_events
from {{ ref('smoothed_mortality') }} as fits
where fits.analysis = 'cross_classified' and fits.model_rate is not null
