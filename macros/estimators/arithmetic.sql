{# A float as a decimal, whose sums are exact and so the same under any row order or thread count.
   It keeps 22 places and holds up to 1e16. For other sizes there is ordered_sum. #}
{% macro summable(value) -%}
    cast(cast({{ value }} as double) as decimal(38, 22))
{%- endmacro %}

{% macro exact_sum(value, over='') -%}
    cast(sum({{ eskd.summable(value) }}) {{ over }} as double)
{%- endmacro %}

{# A small or unsigned integer in a type that has room for sums and differences. Others keep theirs. #}
{% macro widened(value) -%}
    ({{ value }} + cast(0 as integer))
{%- endmacro %}

{# The product over a window of factors that are not negative. #}
{% macro running_product(factor, over) -%}
    case
        when min({{ factor }}) {{ over }} = 0 then 0e0
        else exp({{ eskd.exact_sum('ln(nullif(' ~ factor ~ ', 0))', over) }})
    end
{%- endmacro %}

{# The normal deviate of a 95% confidence interval, as a number for Jinja. #}
{% macro z_95() %}
    {{ return(1.959963984540054) }}
{% endmacro %}

{# The same in SQL, with its sign on the side `lower` or `upper`. #}
{% macro deviate(side) -%}
    ({{ {'lower': '-', 'upper': ''}[side] }}{{ eskd.z_95() }}e0)
{%- endmacro %}

{# One end of a 95% confidence interval that is symmetric about the estimate. #}
{% macro normal_limit(estimate, std_error, side) -%}
    {{ estimate }} + {{ eskd.deviate(side) }} * {{ std_error }}
{%- endmacro %}

{# The same for a probability, symmetric in log(-log). With a standard error of 0 it is the estimate. #}
{% macro log_log_limit(estimate, std_error, side) -%}
    case
        when {{ std_error }} = 0 then {{ estimate }}
        when {{ estimate }} > 0 and {{ estimate }} < 1 then exp(ln({{ estimate }}) * exp(
            {{ eskd.deviate(side) }} * {{ std_error }} / ({{ estimate }} * ln({{ estimate }}))
        ))
    end
{%- endmacro %}

{# One end of a 95% confidence interval that is symmetric in the logarithm. An estimate of 0 has none. #}
{% macro log_normal_limit(estimate, std_error, side) -%}
    {{ estimate }} * exp({{ eskd.deviate(side) }} * {{ std_error }} / nullif({{ estimate }}, 0))
{%- endmacro %}
