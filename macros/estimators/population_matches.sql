{# The survival of a match in the population for each patient, from entry to a horizon.

   A life passes through a cell of the life table at each 1 January and each birthday. People of one
   kind who were born in one year pass through the same cells, so rates are found and hazards are summed
   once for each such line of cells, and not for each patient. #}

{# The columns that name a line. Those born from March on have their own, since a leap day moves their
   birthdays in the year. #}
{% macro life_line() %}
    {{ return(['country', 'sex', 'race', 'rate_origin', 'birth_year', 'first_month']) }}
{% endmacro %}

{# A query for the rows of a dated_cohort that enter before the horizon. A birthday comes birthday_lag
   days after first_month begins. A step is the year plus the age, which grows by one with each cell. #}
{% macro followed_to_horizon(people, horizon) -%}
    select
        stratum, entry_day, {{ eskd.life_line() | join(', ') }},
        max(entry_day) over (partition by stratum) as last_entry,
        {{ eskd.day_number('origin_date') }} as origin_number,
        {{ eskd.days_between('make_date(birth_year, first_month, 1)', 'birth_date') }} as birthday_lag,
        year(first_date) + {{ eskd.completed_years('birth_date', 'first_date') }} as first_step,
        year(last_date) + {{ eskd.completed_years('birth_date', 'last_date') }} as last_step
    from (
        select
            *,
            year(birth_date) as birth_year,
            case when month(birth_date) < 3 then 1 else 3 end as first_month,
            {{ eskd.add_days('origin_date', 'entry_day') }} as first_date,
            {{ eskd.add_days('origin_date', 'ceil(least(' ~ horizon ~ ', ' ~ eskd.longest_horizon() ~ ')) - 1') }} as last_date
        from {{ people }}
        where entry_day < {{ horizon }}
    ) as dated
{%- endmacro %}

{# A query for the cells of each line, numbered in order, with what hazard_until needs. A cell has the
   day_number of its start and of its end, for someone whose birthday_lag is 0. #}
{% macro life_cells(followed, life_table) -%}
    {%- set line = eskd.life_line() | join(', ') -%}
    {%- set so_far = eskd.over_rows_so_far('step', line) -%}
    with eskd_line_cells as (
        select *, step - year as age, step - 2 * year + birth_year + 1 as had_birthday
        from (
            select *, cast(floor((step + birth_year + 1) / 2) as integer) as year
            from (
                select {{ line }}, {{ eskd.each_integer('first_step', 'last_step') }} as step
                from (
                    select {{ line }}, min(first_step) as first_step, max(last_step) as last_step
                    from {{ followed }}
                    group by {{ line }}
                ) as life_lines
            ) as steps
        ) as years
    )

    select
        {{ line }}, step, had_birthday, start_number, end_number,
        sound_rate as rate,
        row_number() over (order by {{ line }}, step) as cell,
        {{ eskd.exact_sum('rate_change * start_number', so_far) }} as changes_by_day,
        {{ eskd.exact_sum('rate_change * had_birthday', so_far) }} as changes_on_birthdays,
        max(case when is_fallback then step end) {{ so_far }} as last_fallback_step,
        max(case when rate is null then step end) {{ so_far }} as last_unrated_step
    from (
        select *, sound_rate - lag(sound_rate, 1, 0e0) over (partition by {{ line }} order by step) as rate_change
        from (
            select
                *,
                case when {{ eskd.is_not_rate('rate') }} then 0 else rate end as sound_rate,
                {{ eskd.day_number('make_date(year, case had_birthday when 1 then first_month else 1 end, 1)') }} as start_number,
                {{ eskd.day_number('make_date(year + had_birthday, case had_birthday when 1 then 1 else first_month end, 1)') }}
                    as end_number
            from ({{ eskd.join_population_rates('eskd_line_cells', life_table) }}) as rated
        ) as bounded
    ) as changes
{%- endmacro %}

{# The cumulative hazard, from an arbitrary start, on a day in one of life_cells. Each change of rate has
   added itself times the time since. #}
{% macro hazard_until(day, person, cell) -%}
    {{ eskd.days_to_years(
        cell ~ '.rate * (' ~ person ~ '.origin_number + ' ~ day ~ ') - ' ~ cell ~ '.changes_by_day - '
        ~ cell ~ '.changes_on_birthdays * ' ~ person ~ '.birthday_lag'
    ) }}
{%- endmacro %}

{# A query that gives each of followed_to_horizon their first and last cell. It stops if one of the cells
   between has no rate. #}
{% macro population_matches(followed, cells, life_table) -%}
    with eskd_placed as (
        select
            people.stratum, people.entry_day, people.last_entry, people.origin_number, people.birthday_lag,
            first_cells.cell as first_cell,
            last_cells.cell as last_cell,
            {{ eskd.hazard_until('people.entry_day', 'people', 'first_cells') }} as entry_hazard,
            last_cells.last_fallback_step >= people.first_step as has_fallback,
            last_cells.last_unrated_step >= people.first_step as is_unrated
        from {{ followed }} as people
        {%- for end in ['first', 'last'] %}
        inner join {{ cells }} as {{ end }}_cells
            on
                {%- for column in eskd.life_line() %}
                people.{{ column }} is not distinct from {{ end }}_cells.{{ column }} and
                {%- endfor %}
                people.{{ end }}_step = {{ end }}_cells.step
        {%- endfor %}
    )

    select *
    from eskd_placed
    where {{ eskd.refuse_rates(life_table, '(select first_cell from eskd_placed where is_unrated) as unrated') }}
{%- endmacro %}

{# A query for each match's piece of each cell, from just after start_day to end_day, with their survival
   from entry to its start. #}
{% macro match_pieces(matches, cells, horizon) -%}
    select
        stratum, last_entry, rate, start_day, end_day,
        exp(entry_hazard - {{ eskd.hazard_until('start_day', 'pieces', 'pieces') }}) as survival
    from (
        select
            matches.*, cells.rate, cells.changes_by_day, cells.changes_on_birthdays,
            greatest(start_number + had_birthday * birthday_lag - origin_number, entry_day) as start_day,
            least(end_number + (1 - had_birthday) * birthday_lag - origin_number, cast({{ horizon }} as double)) as end_day
        from (select *, {{ eskd.each_integer('first_cell', 'last_cell') }} as cell from {{ matches }}) as matches
        inner join {{ cells }} as cells on matches.cell = cells.cell
    ) as pieces
    where start_day < end_day
{%- endmacro %}

{% macro day_number(date) -%}
    {{ eskd.days_between('make_date(2000, 1, 1)', date) }}
{%- endmacro %}

{# In days: longer than any life. #}
{% macro longest_horizon() -%}
    50000
{%- endmacro %}
