{# The exact (Garwood) 95% confidence interval of a Poisson mean, given a whole count. #}

{% macro poisson_lower(count) -%}
    case when {{ count }} = 0 then cast(0 as double) else {{ eskd.gamma_quantile(count, -eskd.z_95(), [
        0.025317807984, 0.24220927854, 0.6186721229, 1.0898653736, 1.6234863901,
        2.2018942535, 2.8143630515, 3.4538321767, 4.1153730974, 4.7953886961,
        5.4911603672, 6.2005751087, 6.921952491, 7.6539302763, 8.3953861328,
        9.1453824536, 9.9031264696, 10.66794078, 11.439241164, 12.216519585
    ]) }} end
{%- endmacro %}

{% macro poisson_upper(count) -%}
    {{ eskd.gamma_quantile(eskd.widened(count) ~ ' + 1', eskd.z_95(), [
        3.6888794541, 5.5716433909, 7.2246876677, 8.7672730697, 10.241588675,
        11.668332079, 13.059474023, 14.422675362, 15.76318922, 17.084803451,
        18.390356042, 19.682038513, 20.961585048, 22.230395918, 23.489621122,
        24.740218871, 25.982997598, 27.218646816, 28.447760268, 29.670853572
    ]) }}
{%- endmacro %}

{# The gamma quantile that matches the normal deviate z. SQL has no such function, so small shapes
   are looked up, and larger ones use the Cornish-Fisher series, good to 3 parts in 100 million. #}
{% macro gamma_quantile(shape, z, small_shapes) -%}
    {%- set series = [
        z,
        (z**2 - 1) / 3,
        (z**3 - 7 * z) / 36,
        (16 - 7 * z**2 - 3 * z**4) / 810,
        (9 * z**5 + 256 * z**3 - 433 * z) / 38880,
        (12 * z**6 - 243 * z**4 - 923 * z**2 + 1472) / 204120,
        (289717 * z + 289517 * z**3 - 4353 * z**5 - 3753 * z**7) / 146966400
    ] -%}
    case {{ shape }}
        {%- for quantile in small_shapes %}
        when {{ loop.index }} then {{ '%.10e' | format(quantile) }}
        {%- endfor %}
        else {{ shape }}
        {%- for coefficient in series %}
            + ({{ '%.15e' | format(coefficient) }}) * power({{ shape }}, {{ 1 - loop.index / 2 }})
        {%- endfor %}
    end
{%- endmacro %}
