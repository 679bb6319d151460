{# The exact (Garwood) 95% limits of a Poisson mean, given a whole count. #}

{% macro poisson_lower(count) -%}
    case when {{ count }} = 0 then cast(0 as double) else {{ eskd.gamma_quantile(count, -1.959963984540054, [
        0.025317807984, 0.24220927854, 0.6186721229, 1.0898653736, 1.6234863901,
        2.2018942535, 2.8143630515, 3.4538321767, 4.1153730974, 4.7953886961,
        5.4911603672, 6.2005751087, 6.921952491, 7.6539302763, 8.3953861328,
        9.1453824536, 9.9031264696, 10.66794078, 11.439241164, 12.216519585
    ]) }} end
{%- endmacro %}

{% macro poisson_upper(count) -%}
    {{ eskd.gamma_quantile(eskd.widened(count) ~ ' + 1', 1.959963984540054, [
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

{# A funnel's control limit: the ratio whose exact confidence interval ends at 1. Below the least expected
   count, one event is above the upper limit and none is not below the lower, and the limit is level. Above
   it, the series of scripts/funnel_series.py corrects the normal approximation, to 3 parts in 10 million.
   `root` is the root of the expected count that the script takes for this side. #}
{% macro poisson_control_limit(expected, root, name, z) -%}
    {%- set least_expected, series = {
        'lower_95': (3.68887945411, [
            -0.0264291477553, 0.159381540059, 0.0588394773731, 0.154143994903, -0.964286817472, 4.80298644543,
            -15.3509676671, 30.3443692422, -35.4181394883, 19.4576291913, -2.74425436263
        ]),
        'upper_95': (0.0253178079843, [
            0.973908753791, -0.00583969141142, -0.116325381937, -0.267784970669, 0.456063623238,
            -0.649422139093, 0.855849961548, -0.729655014189, 0.361183531018, -0.0958869492771, 0.010641903742
        ]),
        'lower_998': (6.90775527898, [
            0.924962291852, 0.492264088221, 0.515907041585, -1.61184690676, 21.9452726068, -141.355758238,
            604.635476529, -1619.84282919, 2582.45624275, -2071.77508574, 482.681152458
        ]),
        'upper_998': (0.00100050033358, [
            1.93000476846, -0.0750946218205, -0.0338676481838, -1.84347881054, 3.3040823862, -2.97195102121,
            1.64952966619, -0.588945952657, 0.131827348851, -0.0167732311862, 0.00091683553973
        ])
    }[name] -%}
    case
        when {{ expected }} <= {{ '%.11e' | format(least_expected) }} then {{ '%.11e' | format(1 / least_expected if z > 0 else 0) }}
        else abs(
            {{ expected }} + ({{ '%.15e' | format(z) }}) * sqrt({{ expected }})
            {%- for coefficient in series %}
            + ({{ '%.11e' | format(coefficient) }}) * power({{ root }}, -{{ loop.index0 }})
            {%- endfor %}
        ) / {{ expected }}
    end
{%- endmacro %}
