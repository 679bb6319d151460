-- One row per restriction that a cohort of the report may have.
--
-- Those on residence and race apply only to patients in the US. A registry that has none is told
-- so, and not of the US's states and races.

{% for flag, (wording, elsewhere) in {
    'lives_in_states': (
        'Not known to live in the 50 states or the District of Columbia',
        'Place of residence, narrow rule'
    ),
    'lives_in_states_or_territories': (
        'Not known to live in the 50 states, the District of Columbia or a US territory',
        'Place of residence, wide rule'
    ),
    'has_main_race': ('Race unknown, or not White, Black, Native American or Asian', 'Race'),
    'has_age_and_sex': ('Age or sex unknown', none)
}.items() %}
    select
        {{ loop.index }} as position,
        {% if elsewhere %}
            case
                when count_if(country = 'US') = 0
                    then '{{ elsewhere }} (not applied in this registry)'
                {% if flag == 'has_main_race' %}
                    when count_if(race = 'pacific_islander') > 0
                        then '{{ wording | replace(" or Asian", ", Asian or Pacific Islander") }}'
                {% endif %}
                else '{{ wording }}'
            end as criterion,
        {% else %}
            '{{ wording }}' as criterion,
        {% endif %}
        count(*) as patients,
        count(case when not {{ flag }} then 1 end) as left_out
    from {{ ref('report_patients') }}
    {% if not loop.last %}union all{% endif %}
{% endfor %}
