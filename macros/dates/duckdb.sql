{# DuckDB's forms of the macros in portable.sql. #}

{% macro duckdb__days_between(first, second) -%}
    (({{ second }}) - ({{ first }}))
{%- endmacro %}

{% macro duckdb__add_days(date, days) -%}
    ({{ date }} + cast({{ days }} as integer))
{%- endmacro %}

{% macro duckdb__each_integer(first, last) -%}
    unnest(generate_series({{ first }}, {{ last }}))
{%- endmacro %}

{% macro duckdb__last_known(value) -%}
    last_value({{ value }} ignore nulls)
{%- endmacro %}

{% macro duckdb__all_columns_but(relation, column) -%}
    {{ relation }}.* exclude ({{ column }})
{%- endmacro %}

{% macro duckdb__array_of(value) -%}
    list_value({{ value }})
{%- endmacro %}

{% macro duckdb__any_date_within(dates, date, days) -%}
    list_bool_or(list_transform({{ dates }}, lambda other: abs(other - {{ date }}) <= {{ days }}))
{%- endmacro %}

{% macro duckdb__as_decimal(value, places) -%}
    cast({{ value }} as decimal(18, {{ places }}))
{%- endmacro %}

{% macro duckdb__raise_error(message) -%}
    error({{ message }})
{%- endmacro %}

{% macro duckdb__each_element(elements) -%}
    unnest({{ elements }})
{%- endmacro %}

{% macro duckdb__element(elements, position) -%}
    list_extract({{ elements }}, cast({{ position }} as bigint) + 1)
{%- endmacro %}

{% macro duckdb__array_length(elements) -%}
    len({{ elements }})
{%- endmacro %}

{% macro duckdb__array_by_position(length, position, value) -%}
    list_transform(range({{ length }}), lambda {{ position }}: {{ value }})
{%- endmacro %}

{% macro duckdb__ordered_array(value, key) -%}
    list({{ value }} order by {{ key }})
{%- endmacro %}

{% macro duckdb__ordered_sum(value) -%}
    sum({{ value }} order by {{ value }})
{%- endmacro %}

{% macro duckdb__joined(elements, separator) -%}
    array_to_string({{ elements }}, '{{ separator }}')
{%- endmacro %}

{% macro duckdb__finished_first() -%}
    materialized
{%- endmacro %}
