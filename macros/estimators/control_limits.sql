{# Each control limit's normal deviate. #}
{% macro funnel_deviates() %}
    {{ return({
        'lower_95': -eskd.z_95(),
        'upper_95': eskd.z_95(),
        'lower_998': -3.090232306167813,
        'upper_998': 3.090232306167813
    }) }}
{% endmacro %}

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
