-- One row per calendar decade, with how many of its patients the standard population takes.
--
-- The Oxford and all-England appendix keeps its small early cohort whole and samples the later one
-- down to it. So the smallest decade sets the quota, unless it is thin: under three years of entry,
-- or under the var's patients. A decade of one or two years gives that many thirds of the quota,
-- and none gives more than it has. If every decade is thin, everyone is taken.

{% set min_years = 3 %}
{% set min_patients = var('marginal_standardization_decade_patients') %}

with decades as (
    select
        cast(count(distinct entry_year) as integer) as entry_years,
        entry_year - entry_year % 10 as decade,
        count(*) as patients
    from {{ ref('marginal_cohort') }}
    where population = 'patients' and excluded_by is null
    group by entry_year - entry_year % 10
),

quotas as (
    select min(patients) as quota
    from decades
    where entry_years >= {{ min_years }} and patients >= {{ min_patients }}
)

select
    decades.decade,
    decades.entry_years,
    decades.patients,
    least(
        decades.patients,
        cast(
            floor(quotas.quota * least(decades.entry_years, {{ min_years }}) / {{ min_years }})
            as bigint
        )
    ) as drawn
from decades
cross join quotas
