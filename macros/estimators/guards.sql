{# A condition that is true if no row of the relation has a fault, and otherwise stops the query with
   the count of each. A fault is a condition and the words that follow "3 row(s) ". It belongs in a
   `where`, since the optimiser drops a column that nobody selects. #}
{% macro refuse(relation, faults, weight='1') -%}
    {{ eskd.refuse_all([eskd.faulty_rows(relation, faults, weight)]) }}
{%- endmacro %}

{# The same, for a list of faulty_rows and repeated_keys, whose findings make one message. Separate
   refusals joined by `and` run in parallel, so chance would decide which of them the user reads. #}
{% macro refuse_all(searches) -%}
    (
        select case when findings = '' then true else {{ eskd.raise_error('findings') }} end
        from (
            select concat_ws(' '{% for search in searches %}, nullif(search_{{ loop.index }}.found, ''){% endfor %}) as findings
            {%- for search in searches %}
            {{ 'from' if loop.first else 'cross join' }} ({{ search }}) as search_{{ loop.index }}
            {%- endfor %}
        ) as counted_faults
    )
{%- endmacro %}

{# A query for one row, whose column `found` counts the rows with each fault, or is empty. #}
{% macro faulty_rows(relation, faults, weight='1') -%}
    select concat_ws(' '
        {%- for condition, message in faults %},
        cast(sum(case when {{ condition }} then {{ weight }} end) as string) || ' row(s) {{ message }}'
        {%- endfor %}
    ) as found
    from {{ relation }}
{%- endmacro %}

{# The same, for rows that share a key. #}
{% macro repeated_keys(relation, key, what) -%}
    {{ eskd.faulty_rows(
        '(select count(*) as copies from ' ~ relation ~ ' group by ' ~ key ~ ') as key_counts',
        [('copies > 1', 'of ' ~ what ~ ' repeat a key (' ~ key ~ '). Keep one row for each.')],
        'copies'
    ) }}
{%- endmacro %}

{# A condition that is true, or stops the query, as `refuse` does, but for an argument. #}
{% macro require(condition, message) -%}
    (case when {{ condition }} then true else {{ eskd.raise_error("'" ~ message ~ "'") }} end)
{%- endmacro %}

{# Whether a number is null, infinite or NaN, which both engines rank above infinity. #}
{% macro is_missing(value) -%}
    (not coalesce(abs(cast({{ eskd.widened(value) }} as double)) < 1e300, false))
{%- endmacro %}

{% macro is_not_amount(value) -%}
    ({{ eskd.is_missing(value) }} or {{ value }} < 0)
{%- endmacro %}

{% macro is_not_count(value) -%}
    {%- set number = 'cast(' ~ value ~ ' as double)' -%}
    ({{ eskd.is_not_amount(number) }} or {{ number }} <> floor({{ number }}))
{%- endmacro %}

{% macro lacks_day() -%}
    {{ eskd.is_missing(eskd.widened('exit_day') ~ ' - entry_day') }}
{%- endmacro %}

{# The faults of rows with entry_day, exit_day and outcome. #}
{% macro period_faults(lacks_day=none, is_empty='exit_day <= entry_day', has_outcome='true') %}
    {{ return([
        (
            lacks_day or eskd.lacks_day(),
            'have a null or infinite entry_day or exit_day. Fill it in, or leave the rows out.'
        ),
        (
            is_empty,
            'have exit_day <= entry_day. Time at risk runs from after entry to exit, so give someone'
            ~ ' who starts and ends on one day an exit_day of entry_day + 1.'
        ),
        (
            has_outcome ~ ' and ' ~ eskd.is_not_count('outcome'),
            'have a null, negative or fractional outcome. Use 0 for censored and 1, 2, ... for causes.'
        )
    ]) }}
{% endmacro %}

{# A query for the distinct numbers of an argument: a Jinja list, or SQL for an array. #}
{% macro listed_numbers(numbers, column) -%}
    {%- set elements = numbers if numbers is string else eskd.array_of(numbers | join(', ')) -%}
    with listed as (
        select {{ eskd.each_element(elements) }} as {{ column }}
    )

    select distinct {{ column }}
    from listed
    where {{ eskd.refuse('listed', [
        (eskd.is_missing(column), 'of the list are null or infinite. List finite numbers only.')
    ]) }}
{%- endmacro %}
