{# A query for the actuarial life table of relative survival. The relation has stratum, follow_up_year
   (from 0), at_risk at the start, deaths, withdrawals and that year's interval_expected survival.
   The limits are Greenwood's on the log(-log) scale of observed survival, over expected survival. #}
{% macro relative_survival(intervals) -%}
    {%- set so_far = eskd.over_rows_so_far('follow_up_year', 'stratum') -%}
    with eskd_intervals as (
        select
            stratum, follow_up_year, at_risk, deaths, withdrawals,
            cast(interval_expected as double) as interval_expected,
            at_risk - cast(withdrawals as double) / 2 as effective_at_risk,
            lag({{ eskd.widened('follow_up_year') }}, 1, -1) over (partition by stratum order by follow_up_year) as previous_year
        from {{ intervals }}
    ),

    yearly as (
        select *, 1 - deaths / effective_at_risk as interval_observed
        from eskd_intervals
        where {{ eskd.refuse('eskd_intervals', [
            (
                eskd.is_not_count('at_risk') ~ ' or ' ~ eskd.is_not_count('deaths') ~ ' or '
                    ~ eskd.is_not_count('withdrawals'),
                'have a null, negative or fractional count. Give whole counts, and 0 for none.'
            ),
            (
                'at_risk = 0 or cast(deaths as double) + withdrawals > at_risk',
                'have nobody at_risk, or more deaths and withdrawals than that. Count those alive at the start.'
            ),
            (
                'not coalesce(interval_expected > 0 and interval_expected <= 1, false)',
                'lack an interval_expected above 0 and up to 1. Give the chance of surviving the interval.'
            ),
            (
                'follow_up_year is distinct from previous_year + 1',
                'repeat or skip a follow_up_year. Number the rows of each stratum 0, 1, 2, ...'
            )
        ]) }}
    ),

    products as (
        select
            *,
            {{ eskd.running_product('interval_observed', so_far) }} as observed_survival,
            {{ eskd.running_product('interval_expected', so_far) }} as expected_survival,
            {{ eskd.exact_sum('deaths / (effective_at_risk * nullif(effective_at_risk - deaths, 0))', so_far) }} as greenwood
        from yearly
    )

    select
        stratum, follow_up_year, at_risk, deaths, withdrawals, effective_at_risk,
        interval_observed, observed_survival, interval_expected, expected_survival,
        interval_observed / interval_expected as interval_relative,
        observed_survival / expected_survival as relative_survival,
        observed_error / expected_survival as std_error,
        {{ eskd.log_log_limit('observed_survival', 'observed_error', 'lower') }} / expected_survival as lower,
        {{ eskd.log_log_limit('observed_survival', 'observed_error', 'upper') }} / expected_survival as upper
    from (select *, nullif(observed_survival, 0) * sqrt(greenwood) as observed_error from products) as errors
{%- endmacro %}

{# A query for the Ederer II life table of a dated_cohort. Years run between anniversaries of
   origin_date. Everyone alive at the start of one is expected to survive it at the rate of their age
   and calendar year on that day. Someone censored on its last day has completed it.

   Example: select * from ederer_ii('cohort', 'staging.stg_population_mortality')
   Reference: the report on cancer and survival in childhood ESKD in ANZDATA, Appendix 2.1. #}
{% macro ederer_ii(cohort, life_table) -%}
    with eskd_ederer_people as (
        select *, {{ eskd.add_days('origin_date', 'exit_day - 1') }} as last_date
        from ({{ eskd.dated_cohort(cohort, [(
            'entry_day > 0', 'enter after day 0, which a life table cannot allow for. Use net_survival.'
        )]) }}) as people
    ),

    eskd_ederer_years as (
        select
            *,
            year - year(origin_date) as follow_up_year,
            {{ eskd.completed_years('birth_date', eskd.anniversary('origin_date', 'year')) }} as age,
            {{ eskd.days_between('last_date', eskd.anniversary('origin_date', 'year + 1')) }} - 1 as days_unseen
        from (
            select *, {{ eskd.each_integer(
                'year(origin_date)', 'year(origin_date) + ' ~ eskd.completed_years('origin_date', 'last_date')
            ) }} as year
            from eskd_ederer_people
        ) as years
    ),

    yearly_counts as (
        select
            stratum,
            follow_up_year,
            count(*) as at_risk,
            count(case when died and days_unseen >= 0 then 1 end) as deaths,
            count(case when not died and days_unseen > 0 then 1 end) as withdrawals,
            {{ eskd.exact_sum('exp(-rate)') }} / count(*) as interval_expected,
            count(case when is_fallback then 1 end) as fallback_patients
        from ({{ eskd.with_population_rates('eskd_ederer_years', life_table) }}) as rated
        group by stratum, follow_up_year
    )

    select estimates.*, yearly_counts.fallback_patients
    from ({{ eskd.relative_survival('yearly_counts') }}) as estimates
    inner join yearly_counts
        on
            estimates.stratum is not distinct from yearly_counts.stratum
            and estimates.follow_up_year = yearly_counts.follow_up_year
{%- endmacro %}
