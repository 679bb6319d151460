{# The columns by which survival is broken down or adjusted. #}
{% macro survival_characteristics() %}
    {{ return(['age_group', 'sex', 'race', 'ethnicity', 'cause', 'graft', 'modality']) }}
{% endmacro %}

{# The columns that identify one curve of `survival_crude`. #}
{% macro survival_curve_key() %}
    {{ return(['analysis', 'treatment', 'outcome', 'first_year', 'characteristic', 'level']) }}
{% endmacro %}

{# A query for a row per analysis, treatment and outcome. An outcome that the registry does not
   record has none, since it would seem never to happen. #}
{% macro survival_plans() -%}
    select plans.*
    from (
        select *, {{ eskd.each_element("split(outcomes, ' ')") }} as outcome
        from (
            select *, {{ eskd.each_element("split(treatments, ' ')") }} as treatment
            from {{ ref('survival_analyses') }}
        ) as treated
    ) as plans
    cross join (
        select
            {%- for input in ['deaths', 'graft_failures', 'death_causes'] %}
            bool_or(input_name = '{{ input }}' and is_available) as has_{{ input }}{{ ',' if not loop.last }}
            {%- endfor %}
        from {{ ref('available_inputs') }}
    ) as inputs
    where inputs.has_deaths and case
        when plans.outcome in ('graft_loss', 'graft_failure') then inputs.has_graft_failures
        else plans.outcome = 'death' or inputs.has_death_causes
    end
{%- endmacro %}

{# The days of follow-up that the report allows someone who entered on the last day of a year. #}
{% macro days_followed(year, follow_up_end) -%}
    {{ eskd.days_in('make_date(' ~ year ~ ', 12, 31)', follow_up_end) }}
{%- endmacro %}

{# A query for the crude and adjusted estimates of some measures side by side, with their labels.

   `other_events` is the sum of `guard` over the sister levels with fewer events. #}
{% macro survival_estimates(measures, guard) -%}
    select
        crude.*,
        {%- for column in ['estimate', 'lower', 'upper'] %}
        adjusted.{{ column }} as adjusted_{{ column }},
        {%- endfor %}
        adjusted.adjusted_for,
        adjusted.joined_levels,
        case when crude.pooled_years = 1 then crude.first_year end as year,
        case when crude.pooled_years > 1 then concat(crude.first_year, '-', crude.last_year) end as period,
        crude.other_events_so_far - crude.{{ guard }} as other_events
    from (
        select
            *,
            cast(sum({{ guard }}) {{ eskd.over_rows_so_far(
                guard ~ ', level', 'analysis, treatment, outcome, first_year, characteristic, day'
            ) }} as bigint) * cast(sign({{ guard }}) as bigint) as other_events_so_far
        from {{ ref('survival_crude') }}
        where measure in ('{{ measures | join("', '") }}')
    ) as crude
    left join {{ ref('survival_adjusted') }} as adjusted
        on {{ eskd.agree_in('crude', 'adjusted', eskd.survival_curve_key() + ['day']) }}
    where crude.survival is not null
{%- endmacro %}
