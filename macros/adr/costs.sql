{# An amount to the cent, so that its sums are exact. #}
{% macro money(amount) -%}
    {{ eskd.as_decimal(amount, 2) }}
{%- endmacro %}

{# What Medicare paid for a row of stg_claims, with the pass-through. A pass-through of 0 does not
   make a blank payment known. #}
{% macro medicare_payment() -%}
    coalesce(
        {{ eskd.money('payment') }} + {{ eskd.money('pass_through_payment') }},
        {{ eskd.money('payment') }},
        nullif({{ eskd.money('pass_through_payment') }}, 0)
    )
{%- endmacro %}

{# The part of an amount between two running shares of it. Each end is rounded, and not the part,
   so parts that run from 0 to 1 lose no cent. #}
{% macro money_between(amount, share_before, share_so_far) -%}
    {{ eskd.money(
        eskd.money('cast(' ~ amount ~ ' as double) * ' ~ share_so_far)
        ~ ' - ' ~ eskd.money('cast(' ~ amount ~ ' as double) * ' ~ share_before)
    ) }}
{%- endmacro %}

{# Whether payments of this standing are in the tables of total spending. #}
{% macro is_costed(standing) -%}
    ({{ standing }} in ('medicare_primary', 'medicare_secondary'))
{%- endmacro %}

{# A label's place in a list, from 1. #}
{% macro place_among(label, labels) -%}
    case {{ label }}{% for listed in labels %} when '{{ listed }}' then {{ loop.index }}{% endfor %} end
{%- endmacro %}
