-- One row per year in which a claim ends, and whether the claims of each main type cover all of it.
--
-- Claims are supplied for fewer years than a registry holds, and a rate for any other year would be
-- too low. A type covers a year if its claims end in both January and December, and the patients'
-- are not far fewer than in the year before or after. The vars, where set, say where the cover
-- starts and ends. Controls' claims may be supplied for other years, so they count only if the
-- patients have none at all.

{% set first, last = var('claims_first_year'), var('claims_last_year') %}
{% set types = ('inpatient', 'outpatient', 'carrier') %}

with counted as (
    select
        claims.claim_type,
        year(claims.through_date) as year,
        count(*) as claims,
        case
            when sum(count(known.patient_id)) over () > 0 then count(known.patient_id) else count(*)
        end as own_claims,
        min(month(claims.through_date)) as first_month,
        max(month(claims.through_date)) as last_month
    from {{ ref('stg_claims') }} as claims
    left join {{ ref('last_days') }} as known on claims.patient_id = known.patient_id
    group by claims.claim_type, year(claims.through_date)
),

judged as (
    select
        claim_type,
        year,
        claims,
        own_claims > 0
        {% for limit, sign, month, frame in [
            (first, '>=', 'first_month = 1', 'current row and 1 following'),
            (last, '<=', 'last_month = 12', '1 preceding and current row')
        ] %}
            {% if limit %}
                and year {{ sign }} {{ limit }}
            {% else %}
                and {{ month }}
                and own_claims >= {{ var('claims_year_share') }} * max(own_claims) over (
                    partition by claim_type order by year range between {{ frame }}
                )
            {% endif %}
        {% endfor %}
            as is_covered
    from counted
)

select
    cast(year as integer) as year,
    {% for type in types %}
        bool_or(claim_type = '{{ type }}' and is_covered) as has_{{ type }},
    {% endfor %}
    cast(sum(claims) as bigint) as claims,
    cast(sum(
        case when claim_type in {{ types }} and not is_covered then claims else 0 end
    ) as bigint) as uncovered_claims
from judged
group by year
