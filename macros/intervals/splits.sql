{# A query that cuts rows of entry_day, exit_day and outcome where (day - origin) / scale passes each
   break. `origin` is an expression on the row. Other columns pass through, and only a row's last piece
   keeps its outcome.

   Nothing is dropped. `discarded` is null for a piece between two breaks, and otherwise says why an
   analysis should leave it out: before_breaks, after_breaks, or missing_value for a row kept whole. #}
{% macro lexis_split(intervals, origin, scale, breaks) -%}
    {%- set is_complete -%}
        not ({{ eskd.lacks_day() }} or {{ eskd.is_missing('eskd_origin') }} or outcome is null)
    {%- endset -%}
    with eskd_lexis_rows as (
        select *, {{ is_complete }} as eskd_is_complete
        from (select {{ origin }} as eskd_origin, given.* from {{ intervals }} as given) as anchored
    ),

    break_list as (
        select cast(edge as double) as edge from ({{ eskd.listed_numbers(breaks, 'edge') }}) as edges
    ),

    bands as (
        select edge as band_start, lead(edge) over (order by edge) as band_end
        from break_list
        union all
        select cast(null as double) as band_start, min(edge) as band_end from break_list
    ),

    {#- Rounding gives a break at 0.7 * 90 the whole day that was meant. #}
    {%- set start = 'round(periods.eskd_origin + bands.band_start * (' ~ scale ~ '), 8)' %}
    {%- set end = 'round(periods.eskd_origin + bands.band_end * (' ~ scale ~ '), 8)' %}

    checked as (
        select *
        from eskd_lexis_rows
        where {{ eskd.refuse('eskd_lexis_rows', eskd.period_faults(
            lacks_day='false',
            is_empty='not ' ~ eskd.lacks_day() ~ ' and exit_day <= entry_day',
            has_outcome='outcome is not null'
        )) }}
        and {{ eskd.require('not ' ~ eskd.is_missing(scale) ~ ' and ' ~ scale ~ ' > 0', 'scale must be a number of days above 0.') }}
        and {{ eskd.require('(select count(*) from break_list) > 1', 'breaks needs at least two different numbers.') }}
    ),

    {#- Each band that a row touches. Of these, a sliver left by rounding is no piece. #}
    touched as (
        select
            periods.*,
            bands.band_start as eskd_band_start,
            bands.band_end as eskd_band_end,
            {{ eskd.cut_in_period(start) }} as eskd_start,
            {{ eskd.cut_in_period(end) }} as eskd_end
        from checked as periods
        cross join bands
        where case
            when periods.eskd_is_complete
                then greatest(periods.entry_day, {{ start }}) < least(periods.exit_day, {{ end }})
            else bands.band_start is null
        end
    )

    select
        case when eskd_is_complete then greatest(periods.entry_day, eskd_start) else periods.entry_day end as entry_day,
        case when eskd_is_complete then least(periods.exit_day, eskd_end) else periods.exit_day end as exit_day,
        case when eskd_is_complete and periods.exit_day > eskd_end then 0 else periods.outcome end as outcome,
        eskd_band_start as band_start,
        case when eskd_is_complete then eskd_band_end end as band_end,
        case
            when not eskd_is_complete then 'missing_value'
            when eskd_band_start is null then 'before_breaks'
            when eskd_band_end is null then 'after_breaks'
        end as discarded,
        {{ eskd.all_columns_but(
            'periods',
            'entry_day, exit_day, outcome, eskd_origin, eskd_is_complete, eskd_band_start, eskd_band_end, eskd_start, eskd_end'
        ) }}
    from touched as periods
    where not eskd_is_complete or greatest(periods.entry_day, eskd_start) < least(periods.exit_day, eskd_end)
{%- endmacro %}

{# The day at which to cut a row of `periods`. A cut within rounding error of the row's exit or entry
   moves there, so that it leaves no sliver. #}
{% macro cut_in_period(day) -%}
    case
        when {{ day }} <= periods.entry_day or {{ day }} >= periods.exit_day then {{ day }}
        when {{ day }} >= {{ eskd.just_before('periods.exit_day') }} then periods.exit_day
        when {{ day }} <= {{ eskd.just_after('periods.entry_day') }} then periods.entry_day
        else {{ day }}
    end
{%- endmacro %}

{# A query that cuts rows of patient_id, entry_day, exit_day and outcome at each of the patient's
   `changes`: patient_id, day and value. A value holds from just after its day, so it cannot explain an
   event on that day, and it is null before the first change. Other columns pass through. #}
{% macro split_at_changes(intervals, changes) -%}
    {%- set start = eskd.cut_in_period('spells.spell_start') %}
    {%- set end = eskd.cut_in_period('spells.spell_end') %}
    with eskd_split_rows as (
        select * from {{ intervals }}
    ),

    eskd_changes as (
        select patient_id, day, value from {{ changes }}
    ),

    spells as (
        select patient_id, day as spell_start, lead(day) over (partition by patient_id order by day) as spell_end, value
        from eskd_changes
        union all
        select patient_id, null as spell_start, min(day) as spell_end, null as value
        from eskd_changes
        group by patient_id
    )

    select
        greatest(periods.entry_day, {{ start }}) as entry_day,
        least(periods.exit_day, {{ end }}) as exit_day,
        case when periods.exit_day > {{ end }} then 0 else periods.outcome end as outcome,
        spells.value,
        {{ eskd.all_columns_but('periods', 'entry_day, exit_day, outcome') }}
    from eskd_split_rows as periods
    left join spells
        on
            periods.patient_id = spells.patient_id
            and greatest(periods.entry_day, {{ start }}) < least(periods.exit_day, {{ end }})
    where {{ eskd.refuse_all([
        eskd.faulty_rows('eskd_split_rows', eskd.period_faults() + [
            ('patient_id is null', 'have a null patient_id. Fill it in, or leave the rows out.')
        ]),
        eskd.faulty_rows('eskd_changes', [(
            'patient_id is null or ' ~ eskd.is_missing('day'),
            'of the changes lack a patient_id or a day. Fill it in, or leave the rows out.'
        )]),
        eskd.repeated_keys('eskd_changes', 'patient_id, day', 'the changes')
    ]) }}
{%- endmacro %}
