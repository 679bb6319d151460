-- One row per combination of age, sex, race and cause, or margin of one of them.
--
-- The reference year's rates of first transplants, smoothed but not adjusted, as in Table H.4.1.

select
    fits.year,
    fits.age_group,
    fits.sex,
    fits.race,
    fits.cause,
    fits.transplants,
    {{ modelled_rate('fits', 'smoothed') }},
    fits.person_years,
    fits.model_events
from {{ ref('eskd', 'smoothed_first_transplants') }} as fits
where fits.analysis = 'cross_classified' and fits.model_rate is not null
