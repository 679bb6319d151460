{# CTEs that end in eskd_overdispersion: one row for each stratum of `centres` that has three or more.

   A centre has eskd_value, its eskd_target, and eskd_precision, which is one over the variance that chance
   gives. Its squared z-score then has the mean within_dispersion + between_variance * precision. The second
   term is Spiegelhalter's additive random effect: patients differ between centres. The first is his
   multiplicative factor: events cluster in patients. Neither may take the variance below that of chance.

   That line is fitted by weighted least squares, twice, from a first guess that rests on the mean absolute
   z-score. Each fit winsorises a z-score at two of the last fit's standard deviations, so that an outlier
   cannot hide itself. That leaves a normal variable 92% of its variance, which is corrected for. #}
{% macro overdispersion(centres) -%}
    {%- set winsorised_variance = '9.205369256363e-1' -%}
    eskd_scores as (
        select stratum, eskd_precision, power(eskd_value - eskd_target, 2) * eskd_precision as z_squared
        from {{ centres }}
        where eskd_precision > 0
    ),

    eskd_fit_0 as (
        select
            stratum,
            greatest(1, pi() / 2 * power({{ eskd.ordered_sum('sqrt(z_squared)') }} / count(*), 2)) as within_dispersion,
            0e0 as between_variance
        from eskd_scores
        group by stratum
        having count(*) >= 3
    )
    {%- for fit in ['eskd_fit_1', 'eskd_overdispersion'] %},

    {{ fit }} as (
        select
            stratum,
            dispersion,
            1 + greatest(y - 1, 0) * (1 - part_between) as within_dispersion,
            greatest(y - 1, 0) * part_between / x as between_variance
        from (
            select
                *,
                {#- Centres of one size cannot tell the two terms apart. #}
                case
                    when y > 1 and xx > x * x * (1 + 1e-9)
                        then least(1, greatest(0, (xy - x * y) / (xx - x * x) * x / (y - 1)))
                    else 1
                end as part_between
            from (
                select
                    stratum,
                    {%- for name, term in {
                        'x': 'eskd_precision',
                        'y': 'winsorised',
                        'xx': 'eskd_precision * eskd_precision',
                        'xy': 'eskd_precision * winsorised'
                    }.items() %}
                    {{ eskd.ordered_sum('weight * ' ~ term) }} / {{ eskd.ordered_sum('weight') }} as {{ name }},
                    {%- endfor %}
                    {{ eskd.ordered_sum('winsorised') }} / count(*) as dispersion
                from (
                    {%- set variance = 'within_dispersion + between_variance * eskd_precision' %}
                    select
                        scores.*,
                        power({{ variance }}, -2) as weight,
                        least(z_squared, 4 * ({{ variance }})) / {{ winsorised_variance }} as winsorised
                    from eskd_scores as scores
                    inner join eskd_fit_{{ loop.index0 }} as last_fit
                        on scores.stratum is not distinct from last_fit.stratum
                ) as weighted
                group by stratum
            ) as means
        ) as parted
    )
    {%- endfor %}
{%- endmacro %}
