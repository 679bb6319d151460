{# A query for the crude and adjusted rates, per so many person-years, of some rows of hospital_cells:
   in all and by each of the characteristics that someone has.

   Stays cluster in patients, so the error is from the spread of patients' counts about the rate. It is
   never taken as less than the Poisson error. #}
{% macro hospital_estimates(cells, characteristics, per) -%}
    {%- set keys = ['analysis', 'cohort', 'year', 'measure', 'characteristic', 'level'] -%}
    select
        crude.*,
        {{ per }} * fits.model_rate as adjusted_rate,
        {{ per }} * fits.model_std_error as adjusted_std_error,
        {%- for side in ['lower', 'upper'] %}
        {{ eskd.log_normal_limit('crude.rate', 'crude.std_error', side) }} as rate_{{ side }},
        {{ per }} * {{ eskd.log_normal_limit('fits.model_rate', 'fits.model_std_error', side) }} as adjusted_rate_{{ side }},
        {%- endfor %}
        fits.adjusted_for
    from (
        select
            {{ keys | join(', ') }}, period, position, patients, admissions, events,
            {{ eskd.days_to_years('person_days') }} as person_years,
            {{ per }} * events / {{ eskd.days_to_years('nullif(person_days, 0)') }} as rate,
            {{ per }} * sqrt(greatest(
                events, events_squared - 2 * daily * events_by_days + daily * daily * days_squared
            )) / {{ eskd.days_to_years('nullif(person_days, 0)') }} as std_error
        from (
            select
                {{ keys | join(', ') }}, period, position,
                {%- for name in [
                    'patients', 'admissions', 'events', 'person_days', 'events_squared', 'events_by_days', 'days_squared'
                ] %}
                cast(sum({{ name }}) as bigint) as {{ name }},
                {%- endfor %}
                cast(sum(events) as double) / nullif(sum(person_days), 0) as daily,
                {{ eskd.is_recorded_in('analysis, year') }} as is_recorded
            from ({{ eskd.with_levels(cells, characteristics) if characteristics else
                "select *, 'all' as characteristic, 'all' as level, 0 as position from " ~ cells }}) as by_level
            group by {{ keys | join(', ') }}, period, position
        ) as summed
        where is_recorded
    ) as crude
    left join {{ ref('smoothed_admissions') }} as fits
        on {{ eskd.agree_in('crude', 'fits', keys) }}
{%- endmacro %}

{# In a select list: a measure such as with_sepsis as its cause, and the diagnoses that were searched. #}
{% macro hospital_cause_columns() -%}
    regexp_replace(measure, '^with_', '') as measure,
    case when left(measure, 5) = 'with_' then 'any_diagnosis' else 'principal_diagnosis' end as diagnoses
{%- endmacro %}

{# In a select list: what hospital_estimates gives. #}
{% macro hospital_rate_columns(adjusted=true) -%}
    person_years, rate, std_error, rate_lower, rate_upper
    {%- if adjusted %}, adjusted_rate, adjusted_std_error, adjusted_rate_lower, adjusted_rate_upper, adjusted_for{% endif %}
{%- endmacro %}
