-- One row per cohort, measure, kind of diagnosis and year that has an adjusted rate.
--
-- USRDS 2014, Figures 4.1 and 4.2, and 4.4 to 4.7 on infection. Change is from the first such year.
-- Codes for peritoneal catheters date from late 1998, so their admissions begin with 1999.

with cells as (
    select * from {{ ref('hospital_cells') }}
    where
        analysis = 'trends'
        and (measure <> 'dialysis_access' or year >= {{ var('adr_hospital_catheter_first_year') }})
),

rated as (
    {{ hospital_estimates('cells', [], 1) }}
),

{% set series = 'over (partition by cohort, measure order by year)' %}
compared as (
    select
        *,
        min(year) {{ series }} as base_year,
        first_value(admissions) {{ series }} as base_admissions,
        100 * (adjusted_rate / first_value(adjusted_rate) {{ series }} - 1) as percent_change
    from rated
    where adjusted_rate is not null
)

select
    cohort,
    {{ hospital_cause_columns() }},
    year,
    patients,
    admissions,
    base_year,
    percent_change,
    base_admissions,
    {{ hospital_rate_columns() }}
from compared
