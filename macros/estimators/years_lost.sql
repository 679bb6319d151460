{# A query for the years of life that each stratum of a dated_cohort loses up to the horizon, against
   the general population: the area between expected survival and the Kaplan-Meier curve. The life
   table is taken as known, so the standard error is that of the restricted mean.

   Example: select * from years_lost('cohort', 'staging.stg_population_mortality', 3652)
   Reference: the help page of R's relsurv::years(measure = "yd"), the life years difference of Manevski,
   Ruzic Gorenjec, Andersen and Pohar Perme (2022). #}
{% macro years_lost(cohort, life_table, horizon) -%}
    with eskd_lost_people as (
        select *, case when died then 1 else 0 end as outcome
        from ({{ eskd.dated_cohort(cohort) }}) as people
        where {{ eskd.require(
            horizon ~ ' > 0 and ' ~ horizon ~ ' <= ' ~ eskd.longest_horizon(),
            'horizon must be a number of days above 0, and at most ' ~ eskd.longest_horizon() ~ '.'
        ) }}
    ),

    eskd_lost_years as (
        select
            observed.stratum,
            {{ eskd.days_to_years('observed.mean_days') }} as observed_years,
            {{ eskd.days_to_years('observed.std_error') }} as std_error,
            expected.expected_years,
            observed.day,
            observed.patients,
            observed.events,
            coalesce(expected.fallback_patients, 0) as fallback_patients,
            observed.is_from_origin
        from ({{ eskd.restricted_mean('eskd_lost_people', horizon) }}) as observed
        left join ({{ eskd.expected_years('eskd_lost_people', life_table, horizon) }}) as expected
            on observed.stratum is not distinct from expected.stratum
    )

    select
        stratum,
        years_lost,
        std_error,
        {{ eskd.normal_limit('years_lost', 'std_error', 'lower') }} as lower,
        {{ eskd.normal_limit('years_lost', 'std_error', 'upper') }} as upper,
        observed_years, expected_years, day, patients, events, fallback_patients, is_from_origin
    from (select *, expected_years - observed_years as years_lost from eskd_lost_years) as differences
{%- endmacro %}
