{# A query that cuts periods at each 1 January, birthday and anniversary of an origin, and sums the
   pieces into cells of `columns`, year, age and follow_up_year, with person_days and deaths. The relation
   has start_date, end_date, birth_date (may be null), and the dates that `origin` and `event` name. An
   event on a period's last day is counted under `deaths`.

   To repeat each period for each of its years would be slow, so the days are counted in three steps.

   1. A calendar year has four change points: 1 January, the birthday, the anniversary, and the later of
      those two. Of the days from a to just before z, those on or after a change point c number
      greatest(c, z) - greatest(c, a). Here days are numbered within their year.
   2. Each of those two terms can be summed over periods that begin in one year and end in one year.
      Only these sums are repeated for each year.
   3. The days on or after both points, only one, or neither follow by subtraction.

   Take a whole common year, with a birthday on day 100 and an anniversary on day 200. It has 365 days
   from 1 January, 266 from the birthday, and 166 from the anniversary, which is the later. So 166 days
   are after both, 100 after the birthday alone, none after the anniversary alone, and 99 before both. #}
{% macro split_by_year_and_age(relation, columns, origin='first_service_date', event='death_date') -%}
    {%- set cell = eskd.leading(columns) ~ 'birth_year, origin_year' -%}
    {%- set change_points = ['new_year', 'birthday', 'anniversary', 'both'] -%}
    with eskd_numbered_periods as (
        select
            {{ eskd.leading(columns) }}
            year(birth_date) as birth_year,
            year({{ origin }}) as origin_year,
            year(start_date) as start_year,
            year(end_date) as end_year,
            dayofyear(start_date) as start_day,
            dayofyear(end_date) as end_day,
            {{ eskd.is_common_year('year(start_date)') }} as starts_in_common_year,
            {{ eskd.is_common_year('year(end_date)') }} as ends_in_common_year,
            {{ event }} = end_date as ends_in_event,
            -- Each change point has the number of its day in a leap year.
            1 as new_year_day,
            coalesce({{ eskd.day_of_leap_year('birth_date') }}, 1) as birthday_day,
            coalesce({{ eskd.day_of_leap_year(origin) }}, 1) as anniversary_day
        from {{ relation }}
    ),

    terms_by_span as (
        select
            {{ cell }},
            start_year,
            end_year,
            {%- for point in change_points %}
            {%- set in_first_year = eskd.day_in_year(point ~ '_day', 'starts_in_common_year') %}
            {%- set in_last_year = eskd.day_in_year(point ~ '_day', 'ends_in_common_year') %}
            sum(greatest({{ in_first_year }}, start_day)) as {{ point }}_at_start,
            sum(greatest({{ in_last_year }}, end_day + 1)) as {{ point }}_at_end,
            sum({{ point }}_day) as {{ point }}_in_leap_year,
            sum({{ eskd.day_in_year(point ~ '_day', 'true') }}) as {{ point }}_in_common_year,
            count(case when ends_in_event and {{ in_last_year }} <= end_day then 1 end) as {{ point }}_events,
            {%- endfor %}
            count(*) as periods
        from (select *, greatest(birthday_day, anniversary_day) as both_day from eskd_numbered_periods) as pointed
        group by {{ cell }}, start_year, end_year
    ),

    -- The days and events of each year that are on or after each change point.
    time_from_points as (
        select
            {{ cell }},
            year
            {%- for point in change_points %},
            sum(
                case
                    when year = end_year then {{ point }}_at_end
                    when {{ eskd.is_common_year('year') }} then 366 * periods
                    else 367 * periods
                end - case
                    when year = start_year then {{ point }}_at_start
                    when {{ eskd.is_common_year('year') }} then {{ point }}_in_common_year
                    else {{ point }}_in_leap_year
                end
            ) as {{ point }}_days,
            sum(case when year = end_year then {{ point }}_events else 0 end) as {{ point }}_events
            {%- endfor %}
        from (select *, {{ eskd.each_integer('start_year', 'end_year') }} as year from terms_by_span) as yearly
        group by {{ cell }}, year
    ),

    parts_of_years as (
        select
            {{ eskd.leading(columns) }}
            year,
            year - birth_year - 1 + had_birthday as age,
            year - origin_year - 1 + had_anniversary as follow_up_year,
            case
                when had_birthday = 1 and had_anniversary = 1 then both_days
                when had_birthday = 1 then birthday_days - both_days
                when had_anniversary = 1 then anniversary_days - both_days
                else new_year_days - birthday_days - anniversary_days + both_days
            end as days,
            case
                when had_birthday = 1 and had_anniversary = 1 then both_events
                when had_birthday = 1 then birthday_events - both_events
                when had_anniversary = 1 then anniversary_events - both_events
                else new_year_events - birthday_events - anniversary_events + both_events
            end as events
        from time_from_points
        cross join (values (0, 0), (1, 0), (0, 1), (1, 1)) as parts (had_birthday, had_anniversary)
    )

    select
        {{ eskd.leading(columns) }}
        year,
        age,
        follow_up_year,
        cast(sum(days) as bigint) as person_days,
        cast(sum(events) as bigint) as deaths
    from parts_of_years
    where days > 0
    group by {{ eskd.leading(columns) }}year, age, follow_up_year
{%- endmacro %}
