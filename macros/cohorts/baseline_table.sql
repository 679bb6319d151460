{# A query for a Table 1: a row per group of `by`, characteristic and level.

       {{ eskd.baseline_table(ref('starters'), by=['sex'], columns=['age_at_start', 'race']) }}

   The characteristic `all` counts each group. A number has one row, whose level is `recorded`, with its
   mean, standard deviation and quartiles. Text, a truth value and a number that is only ever 0 or 1 have a row
   for each level. Null is the level `missing`, and shares are of the whole group.

   The standardised difference is from the first group: the difference of the means or shares, over the
   root of the mean of the two variances. #}
{% macro baseline_table(cohort, by=[], columns=[]) -%}
    {%- do eskd.require_arguments('baseline_table', kwargs, 'cohort, by, columns') -%}
    {%- set by = eskd.column_names('baseline_table', 'by', by, [
        'characteristic', 'level', 'position', 'patients', 'percentage', 'mean', 'standard_deviation',
        'lower_quartile', 'median', 'upper_quartile', 'standardised_difference'
    ]) -%}
    {%- set columns = eskd.column_names('baseline_table', 'columns', columns) -%}
    {%- do eskd.require_columns('baseline_table', cohort, by + columns) -%}
    {%- if 'patient_id' in columns -%}
        {%- do eskd.refuse_argument('baseline_table', 'patient_id would list every patient. Leave it out of columns.') -%}
    {%- endif -%}
    {{ eskd.signature('baseline_table', by) }}
    select * from (
    with eskd_groups as ({{ eskd.groups_of(cohort, by) }}),

    eskd_values as (
        {%- for column in [none] + columns %}
        {%- set value = 'given.' ~ column if column else "'all'" %}
        {%- set kind = 'lower(typeof(' ~ value ~ '))' %}
        select
            eskd_groups.eskd_group,
            {{ loop.index }} as place,
            '{{ column or 'all' }}' as characteristic,
            cast({{ value }} as string) as written,
            case
                when regexp_extract({{ kind }}, '^(date|time)', 0) <> '' then {{ eskd.raise_error(
                    "'eskd.baseline_table: " ~ column ~ " is a date, and would list every day. Give its year.'"
                ) }}
                when regexp_extract({{ kind }}, '^(u?(tiny|small|big|huge)?int(eger)?$|double|float|decimal)', 0) <> ''
                    then cast(cast({{ value }} as string) as double)
            end as amount
        from {{ cohort }} as given
        inner join eskd_groups on {{ eskd.agree_in('given', 'eskd_groups', by) }}
        {{ 'union all' if not loop.last }}
        {%- endfor %}
    ),

    measured_places as (
        select distinct place from eskd_values where amount not in (0, 1)
    ),

    levelled as (
        select
            eskd_values.eskd_group,
            eskd_values.place,
            eskd_values.characteristic,
            case
                when written is null or amount is not null and {{ eskd.is_missing('amount') }} then 'missing'
                when measured_places.place is not null then 'recorded'
                when amount is not null then cast(cast(floor(amount) as integer) as string)
                else written
            end as level,
            case when measured_places.place is not null and not {{ eskd.is_missing('amount') }} then amount end as amount
        from eskd_values
        left join measured_places on eskd_values.place = measured_places.place
    ),

    summaries as (
        select
            eskd_group,
            place,
            characteristic,
            level,
            count(*) as patients,
            {{ eskd.ordered_sum('amount') }} / count(*) as mean,
            {{ eskd.ordered_sum('amount * amount') }} / count(*) as mean_square,
            percentile_cont(0.25) within group (order by amount) as lower_quartile,
            percentile_cont(0.5) within group (order by amount) as median,
            percentile_cont(0.75) within group (order by amount) as upper_quartile
        from levelled
        group by eskd_group, place, characteristic, level
    ),

    levels as (
        select
            place,
            characteristic,
            level,
            count(mean) > 0 as is_measured,
            row_number() over (order by place, level = 'missing', level) as position
        from summaries
        group by place, characteristic, level
    ),

    -- A group in which nobody has a level has 0 of it.
    filled as (
        select
            everyone.eskd_group,
            levels.*,
            coalesce(own.patients, 0) as patients,
            cast(coalesce(own.patients, 0) as double) / everyone.patients as share,
            own.mean,
            greatest(own.mean_square - own.mean * own.mean, own.mean * 0) * own.patients / nullif(own.patients - 1, 0) as variance,
            own.lower_quartile,
            own.median,
            own.upper_quartile
        from summaries as everyone
        cross join levels
        left join summaries as own
            on everyone.eskd_group = own.eskd_group and levels.place = own.place and levels.level = own.level
        where everyone.place = 1
    )

    select
        {{ eskd.leading(by, 'eskd_groups') }}
        own.characteristic,
        own.level,
        cast(own.position as integer) as position,
        own.patients,
        case when not own.is_measured and own.place > 1 then 100 * own.share end as percentage,
        own.mean,
        sqrt(own.variance) as standard_deviation,
        own.lower_quartile,
        own.median,
        own.upper_quartile,
        case
            when own.eskd_group = 1 then null
            when own.is_measured then (own.mean - base.mean) / nullif(sqrt((own.variance + base.variance) / 2), 0)
            else (own.share - base.share)
                / nullif(sqrt((own.share * (1 - own.share) + base.share * (1 - base.share)) / 2), 0)
        end as standardised_difference
    from filled as own
    inner join filled as base on own.position = base.position and base.eskd_group = 1
    inner join eskd_groups on own.eskd_group = eskd_groups.eskd_group
    ) as result
{%- endmacro %}
