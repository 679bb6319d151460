{# Student's t distribution, for which SQL has no function. #}

{# The value that t exceeds with probability 0.025. Few degrees of freedom are looked up, and more use
   Fisher's series in their reciprocal, good to 1 part in 100 million. With none it is null. #}
{% macro t_quantile(degrees_of_freedom) -%}
    {%- set z = eskd.z_95() -%}
    {%- set series = [
        z,
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
        (27 * z**11 + 339 * z**9 + 930 * z**7 - 1782 * z**5 - 765 * z**3 + 17955 * z) / 368640
    ] -%}
    case
        {%- for quantile in [
            12.706204736, 4.3026527297, 3.1824463053, 2.7764451052, 2.5705818356,
            2.4469118511, 2.3646242516, 2.3060041352, 2.2621571628, 2.228138852,
            2.2009851601, 2.1788128297, 2.1603686565, 2.1447866879, 2.1314495456,
            2.1199052992, 2.1098155778, 2.1009220402, 2.0930240544, 2.0859634473
        ] %}
        when {{ degrees_of_freedom }} = {{ loop.index }} then {{ '%.10e' | format(quantile) }}
        {%- endfor %}
        when {{ degrees_of_freedom }} > 0 then 0
        {%- for coefficient in series %}
            + {{ '%.15e' | format(coefficient) }} / power({{ degrees_of_freedom }}, {{ loop.index0 }})
        {%- endfor %}
    end
{%- endmacro %}

{# A query for the two-sided p_value of each distinct t and degrees_of_freedom, to 9 digits however
   small it is.

   It is the integral over all u of (1 + t^2 (1 + exp(2u)) / df)^(-df / 2) / (pi cosh u), by the
   trapezoid rule with step 1/5. Every term is positive, so no digit is lost in a difference. #}
{% macro two_sided_t_tail(statistics) -%}
    select
        t,
        degrees_of_freedom,
        least(1, {{ eskd.ordered_sum(
            'power(1 + t * t * (1 + exp(step / 25e-1)) / degrees_of_freedom, -degrees_of_freedom / 2e0)'
            ~ ' / (exp(step / 5e0) + exp(-step / 5e0))'
        ) }} * 2 / (5 * pi())) as p_value
    from (
        select *, {{ eskd.each_integer(-150, 150) }} as step
        from (select distinct t, degrees_of_freedom from {{ statistics }} where t is not null) as tests
    ) as steps
    group by t, degrees_of_freedom
{%- endmacro %}
