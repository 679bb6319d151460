{# Days that differ only by rounding, such as 0.1 + 0.2 and 0.3, are one day. #}

{# The widest gap that is rounding error, among days of this size. It is that of R's aeqSurv, but
   never so wide that it ties whole numbers. #}
{% macro rounding_error(size) -%}
    least({{ 2 ** -26 }} * greatest(abs(cast({{ size }} as double)), 1), 5e-1)
{%- endmacro %}

{# The ends of the stretch of time that counts as this day. Going through its digits keeps a
   32-bit 1.1 at 1.1. #}
{% macro just_before(day) -%}
    (cast(cast({{ day }} as string) as double) - {{ eskd.rounding_error(day) }})
{%- endmacro %}

{% macro just_after(day) -%}
    (cast(cast({{ day }} as string) as double) + {{ eskd.rounding_error(day) }})
{%- endmacro %}

{# A query for each distinct `day` of a relation, with its tied_day: the first of the run of days
   that have only rounding error between neighbours. #}
{% macro tied_days(relation) -%}
    with eskd_gaps as (
        select day, {{ eskd.widened('day') }} - lag(day) over (order by day) as gap
        from (select distinct day from {{ relation }}) as distinct_days
    )

    select
        day,
        max(case when gap <= widest then null else day end)
            over (order by day rows between unbounded preceding and current row) as tied_day
    from eskd_gaps
    cross join (
        select {{ eskd.rounding_error('avg(abs(cast(day as double)))') }} as widest
        from eskd_gaps
        where (select min(gap) from eskd_gaps) < 1
    ) as tolerance
{%- endmacro %}
