-- One row per kind of dialysis, event of access, year and level of a characteristic.
--
-- USRDS 2014, tables L.1 to L.8. An event that nobody had in a year has no rows for it, since it
-- may not have been supplied.

{% set traits = ['age_group', 'sex', 'race', 'ethnicity', 'main_cause'] %}
{% set row = [
    'modality_group', 'kind', 'event', 'event_position', 'year', 'characteristic', 'level', 'position'
] %}

with followed as (
    select
        years.*,
        {{ report_age_group('years.age') }} as age_group,
        patients.{{ traits[1:] | join(', patients.') }}
    from {{ ref('access_follow_up') }} as years
    inner join {{ ref('report_patients') }} as patients on years.patient_id = patients.patient_id
),

listed as (
    select given.* from (
        values
        {% for name, (kind, modalities) in access_events().items() %}
            {% set outer = loop %}
            {% for modality in modalities %}
                {{ ',' if not (outer.first and loop.first) }}
                ('{{ modality }}', '{{ kind }}', '{{ name }}', {{ outer.index }})
            {% endfor %}
        {% endfor %}
    ) as given (modality_group, kind, event, event_position)
),

cells as (
    select
        listed.*,
        followed.year,
        followed.{{ traits | join(', followed.') }},
        sum(followed.person_days) as person_days,
        sum(case listed.event
            {% for name in access_events() %}
                when '{{ name }}' then followed.{{ name }}
            {% endfor %}
        end) as events
    from followed
    inner join listed on followed.modality_group = listed.modality_group
    group by all
),

levels as (
    {{ recorded_levels('cells', traits) }}
)

select {{ all_columns_but('rated', 'is_recorded') }}
from ({{ eskd.rates_of_cells('levels', row, 'events', per=1, also={
    'is_recorded': 'max(sum(events)) over (partition by event, year) > 0',
    'is_last_year': 'year = max(year) over ()'
}) }}) as rated
where rated.is_recorded
