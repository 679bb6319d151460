{# A query for each stratum's annual percent change, 100 (exp(slope) - 1), where the slope is that of
   the least-squares line through the log rates. `rates` has stratum, year and rate. The confidence
   interval and the p-value use Student's t, as R's lm and confint do.

   A rate of 0 or null has no logarithm, and leaving it out would bias the slope. So its stratum gets a
   reason and no estimate.

   Example: select * from annual_percent_change('rates')
   Reference: Kim HJ, Fay MP, Feuer EJ, Midthune DN (2000). Statistics in Medicine 19:335-351. This is
   their model with no joinpoint. #}
{% macro annual_percent_change(rates) -%}
    {{ eskd.log_linear_trend(rates, 'rate') }}
{%- endmacro %}

{# The same for rates that also have a std_error. Each year has the weight (rate / std_error)^2, the
   inverse of the variance of its log rate. The scatter about the line still sets the interval's width.

   Example: select * from weighted_annual_percent_change('rates')
   Reference: as for annual_percent_change. #}
{% macro weighted_annual_percent_change(rates) -%}
    {{ eskd.log_linear_trend(rates, 'std_error') }}
{%- endmacro %}

{# `std_error` names a column. If that is the rate itself, every year has the weight 1. #}
{% macro log_linear_trend(rates, std_error) -%}
    {%- set by_stratum = 'over (partition by stratum)' -%}
    with eskd_yearly_rates as (
        select stratum, year, cast(rate as double) as rate, cast({{ std_error }} as double) as std_error
        from {{ rates }}
    ),

    {# Measured from the first year and the highest rate, a constant rate has a slope of exactly 0. #}
    points as (
        select
            *,
            cast(year as double) - cast(min(year) {{ by_stratum }} as double) as elapsed,
            case when rate > 0 then ln(rate / max(rate) {{ by_stratum }}) end as log_rate,
            case when rate > 0 and std_error > 0 then power(rate / std_error, 2) end as weight
        from eskd_yearly_rates
    ),

    means as (
        select
            stratum,
            min(year) as from_year,
            max(year) as to_year,
            count(*) as years,
            count(*) - count(log_rate) as without_rate,
            count(log_rate) - count(weight) as without_weight,
            {{ eskd.ordered_sum('weight * elapsed') }} / {{ eskd.ordered_sum('weight') }} as elapsed,
            {{ eskd.ordered_sum('weight * log_rate') }} / {{ eskd.ordered_sum('weight') }} as log_rate
        from points
        group by stratum
    ),

    deviations as (
        select
            points.stratum,
            points.weight,
            points.elapsed - means.elapsed as x,
            points.log_rate - means.log_rate as y
        from points
        inner join means on points.stratum is not distinct from means.stratum
        where means.without_rate = 0 and means.without_weight = 0
    ),

    slopes as (
        select
            stratum,
            {{ eskd.ordered_sum('weight * x * y') }} / nullif({{ eskd.ordered_sum('weight * x * x') }}, 0) as slope
        from deviations
        group by stratum
    ),

    fits as (
        select
            slopes.stratum,
            slopes.slope,
            count(*) - 2 as degrees_of_freedom,
            sqrt(
                {{ eskd.ordered_sum('weight * power(y - slope * x, 2)') }}
                / nullif((count(*) - 2) * {{ eskd.ordered_sum('weight * x * x') }}, 0)
            ) as std_error
        from deviations
        inner join slopes on deviations.stratum is not distinct from slopes.stratum
        where slopes.slope is not null
        group by slopes.stratum, slopes.slope
    ),

    t_tests as (
        select
            *,
            slope / nullif(std_error, 0) as t,
            std_error * {{ eskd.t_quantile('degrees_of_freedom') }} as margin
        from fits
    ),

    tails as (
        {{ eskd.two_sided_t_tail('t_tests') }}
    )

    select
        means.stratum,
        means.from_year,
        means.to_year,
        100 * (exp(t_tests.slope) - 1) as annual_percent_change,
        100 * (exp(t_tests.slope - t_tests.margin) - 1) as lower,
        100 * (exp(t_tests.slope + t_tests.margin) - 1) as upper,
        case when t_tests.std_error = 0 and t_tests.slope <> 0 then 0 else tails.p_value end as p_value,
        means.years,
        case when t_tests.slope is null then 'not_available' else 'available' end as status,
        case
            when means.without_rate > 0
                then 'a rate of 0 or null in ' || cast(means.without_rate as string) || ' of the years'
            when means.without_weight > 0
                then 'a std_error of 0 or null in ' || cast(means.without_weight as string) || ' of the years'
            when means.years = 1 then 'only one year'
            when means.years = 2 then 'two years give no confidence interval'
        end as reason
    from means
    left join t_tests on means.stratum is not distinct from t_tests.stratum
    left join tails on t_tests.t = tails.t and t_tests.degrees_of_freedom = tails.degrees_of_freedom
    where {{ eskd.refuse_all([
        eskd.faulty_rows('eskd_yearly_rates', [
            (eskd.is_missing('year'), 'have a null or infinite year. Fill it in, or leave the rows out.'),
            (
                'rate is not null and ' ~ eskd.is_not_amount('rate')
                    ~ ' or std_error is not null and ' ~ eskd.is_not_amount('std_error'),
                'have a negative or infinite rate or std_error. Correct it, or make it null if it is unknown.'
            )
        ]),
        eskd.repeated_keys('eskd_yearly_rates', 'stratum, year', 'the rates')
    ]) }}
{%- endmacro %}
