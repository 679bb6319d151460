{# Every difference between SQL dialects. The default form of each macro is Spark's, and duckdb.sql
   holds DuckDB's. Models use nothing else that is particular to one engine. #}

{# Whole days from the first date to the second: negative if the second is earlier. #}
{% macro days_between(first, second) -%}
    {{ return(adapter.dispatch('days_between', 'eskd')(first, second)) }}
{%- endmacro %}

{% macro default__days_between(first, second) -%}
    datediff({{ second }}, {{ first }})
{%- endmacro %}

{# The date a whole number of days later. #}
{% macro add_days(date, days) -%}
    {{ return(adapter.dispatch('add_days', 'eskd')(date, days)) }}
{%- endmacro %}

{% macro default__add_days(date, days) -%}
    date_add({{ date }}, cast({{ days }} as integer))
{%- endmacro %}

{# In a select list: repeats the row for each integer from first to last, both included. #}
{% macro each_integer(first, last) -%}
    {{ return(adapter.dispatch('each_integer', 'eskd')(first, last)) }}
{%- endmacro %}

{# Spark's sequence counts down if the last is the lower. Here that gives no row. #}
{% macro default__each_integer(first, last) -%}
    explode(case when {{ first }} <= {{ last }} then sequence({{ first }}, {{ last }}) end)
{%- endmacro %}

{# Follow with `over (...)`: the last value in the window that is not null. #}
{% macro last_known(value) -%}
    {{ return(adapter.dispatch('last_known', 'eskd')(value)) }}
{%- endmacro %}

{% macro default__last_known(value) -%}
    last_value({{ value }}) ignore nulls
{%- endmacro %}

{# In a select list: all of a relation's columns but those named. The rest never pass through Jinja. #}
{% macro all_columns_but(relation, column) -%}
    {{ return(adapter.dispatch('all_columns_but', 'eskd')(relation, column)) }}
{%- endmacro %}

{% macro default__all_columns_but(relation, column) -%}
    {{ relation }}.* except ({{ column }})
{%- endmacro %}

{# An array of one value, or of several with commas between them. #}
{% macro array_of(value) -%}
    {{ return(adapter.dispatch('array_of', 'eskd')(value)) }}
{%- endmacro %}

{% macro default__array_of(value) -%}
    array({{ value }})
{%- endmacro %}

{# Whether an array holds a date at most so many days from this one, on either side. #}
{% macro any_date_within(dates, date, days) -%}
    {{ return(adapter.dispatch('any_date_within', 'eskd')(dates, date, days)) }}
{%- endmacro %}

{% macro default__any_date_within(dates, date, days) -%}
    exists({{ dates }}, other -> abs(datediff(other, {{ date }})) <= {{ days }})
{%- endmacro %}

{# A number as a decimal of so many places. A float is scaled and then rounded, as on DuckDB. Spark's
   own cast rounds its printed digits, and so takes some half cents the other way. #}
{% macro as_decimal(value, places) -%}
    {{ return(adapter.dispatch('as_decimal', 'eskd')(value, places)) }}
{%- endmacro %}

{% macro default__as_decimal(value, places) -%}
    cast(round(cast({{ value }} as double) * 1e{{ places }}) / 1e{{ places }} as decimal(18, {{ places }}))
{%- endmacro %}

{# An expression that stops the query with a message. #}
{% macro raise_error(message) -%}
    {{ return(adapter.dispatch('raise_error', 'eskd')(message)) }}
{%- endmacro %}

{% macro default__raise_error(message) -%}
    raise_error({{ message }})
{%- endmacro %}

{# In a select list: repeats the row for each element of an array. #}
{% macro each_element(elements) -%}
    {{ return(adapter.dispatch('each_element', 'eskd')(elements)) }}
{%- endmacro %}

{% macro default__each_element(elements) -%}
    explode({{ elements }})
{%- endmacro %}

{# An array's element at a position that counts from 0. #}
{% macro element(elements, position) -%}
    {{ return(adapter.dispatch('element', 'eskd')(elements, position)) }}
{%- endmacro %}

{% macro default__element(elements, position) -%}
    get({{ elements }}, cast({{ position }} as integer))
{%- endmacro %}

{# How many elements an array has. #}
{% macro array_length(elements) -%}
    {{ return(adapter.dispatch('array_length', 'eskd')(elements)) }}
{%- endmacro %}

{% macro default__array_length(elements) -%}
    size({{ elements }})
{%- endmacro %}

{# An array of `value`, an expression in `position`, which counts from 0. #}
{% macro array_by_position(length, position, value) -%}
    {{ return(adapter.dispatch('array_by_position', 'eskd')(length, position, value)) }}
{%- endmacro %}

{% macro default__array_by_position(length, position, value) -%}
    transform(sequence(0, {{ length }} - 1), {{ position }} -> {{ value }})
{%- endmacro %}

{# An aggregate: the values as an array, in the order of a unique key. #}
{% macro ordered_array(value, key) -%}
    {{ return(adapter.dispatch('ordered_array', 'eskd')(value, key)) }}
{%- endmacro %}

{% macro default__ordered_array(value, key) -%}
    transform(
        array_sort(collect_list(named_struct('place', {{ key }}, 'item', {{ value }}))),
        pair -> pair.item
    )
{%- endmacro %}

{# An aggregate: the sum of floats from the least up, and so the same in any row order. #}
{% macro ordered_sum(value) -%}
    {{ return(adapter.dispatch('ordered_sum', 'eskd')(value)) }}
{%- endmacro %}

{% macro default__ordered_sum(value) -%}
    aggregate(
        array_sort(collect_list({{ value }})),
        cast(null as double),
        (so_far, addend) -> coalesce(so_far, 0) + addend
    )
{%- endmacro %}

{# An array of text as one text, with a separator between the elements. #}
{% macro joined(elements, separator) -%}
    {{ return(adapter.dispatch('joined', 'eskd')(elements, separator)) }}
{%- endmacro %}

{% macro default__joined(elements, separator) -%}
    concat_ws('{{ separator }}', {{ elements }})
{%- endmacro %}

{# Before the query of a CTE that keeps few of the claims. Without it, a later sort can take the
   join's memory, and DuckDB writes every claim to disk. It changes no result. #}
{% macro finished_first() -%}
    {{ return(adapter.dispatch('finished_first', 'eskd')()) }}
{%- endmacro %}

{% macro default__finished_first() -%}
{%- endmacro %}
