-- One row per population and covariate: whether the study can adjust for it, and if not, why.
--
-- Missing is not zero. `comorbidities` has rows only for what people have, so a group that nobody
-- has was not recorded. Nor was a covariate that a year group lacks altogether, where the
-- population's share would give it to ten people or more. Controls are standardised to patients, so
-- they can be adjusted only for what the patients are.

{% set max_missing_share = var('marginal_standardization_missing_share') %}
{% set min_expected = 10 %}

with tallies as (
    {% for name in marginal_covariate_names() %}
        select
            population,
            year_group,
            '{{ name }}' as covariate,
            {{ loop.index }} as position,
            count(*) as patients,
            count(nullif(cast({{ name }} as string), 'no')) as recorded,
            count(*) - count({{ name }}) as missing
        from {{ ref('marginal_entrants') }}
        where excluded_by is null
        group by population, year_group
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
),

expectations as (
    select
        *,
        cast(patients as double) * sum(recorded) over (partition by population, covariate)
        / sum(patients) over (partition by population, covariate) as expected
    from tallies
),

judged as (
    select
        population,
        covariate,
        position,
        cast(sum(patients) as bigint) as patients,
        cast(sum(recorded) as bigint) as recorded,
        case
            when sum(recorded) = 0 then 'recorded for nobody'
            when sum(missing) > {{ max_missing_share }} * sum(patients) then 'too often missing'
            when bool_or(recorded = 0 and expected >= {{ min_expected }})
                then 'not recorded in every year group'
        end as own_reason
    from expectations
    group by population, covariate, position
)

select
    judged.population,
    judged.covariate,
    judged.position,
    judged.patients,
    judged.recorded,
    judged.own_reason is null and usable.covariate is not null as is_used,
    coalesce(
        judged.own_reason, case when usable.covariate is null then 'the patients lack it' end
    ) as reason
from judged
left join judged as usable
    on
        judged.covariate = usable.covariate
        and usable.population = 'patients'
        and usable.own_reason is null
