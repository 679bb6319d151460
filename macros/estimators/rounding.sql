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

{# A query that adds tied_day to rows with a `day`: the first of its run of days that have only
   rounding error between neighbours. It reads the relation once, since Spark would run it again. #}
{% macro with_tied_days(relation) -%}
    select *, max(case when gap <= widest then null else day end) over (order by day) as tied_day
    from (
        select
            *,
            {{ eskd.rounding_error(
                'avg(case when has_fractions and gap is distinct from 0 then abs(cast(day as double)) end) over ()'
            ) }} as widest
        from (
            select *, min(nullif(gap, 0)) over () < 1 as has_fractions
            from (
                select *, {{ eskd.widened('day') }} - lag(day) over (order by day) as gap from {{ relation }}
            ) as gaps
        ) as marked
    ) as tolerances
{%- endmacro %}
