-- One row per claim, code list that it matches, and day of service.
--
-- A code counts if the list holds it on the claim's through date, as Medicare's own coding goes by
-- the day of discharge. A code with no day of its own is dated by the claim's start.

with given as (
    {{ codes_on_claims() }}
),

found as (
    select
        given.claim_id,
        claims.patient_id,
        claims.claim_type,
        matches.code_list,
        given.is_principal,
        given.units,
        given.units * matches.amount as amount,
        coalesce(given.service_date, claims.from_date) as service_date
    from given
    inner join {{ ref('code_matches') }} as matches
        on given.code_system = matches.code_system and given.code = matches.code
    inner join {{ ref('stg_claims') }} as claims on given.claim_id = claims.claim_id
    where claims.through_date between matches.valid_from and matches.valid_to
)

select
    claim_id,
    patient_id,
    claim_type,
    code_list,
    service_date,
    cast(sum({{ as_decimal('units', 3) }}) as double) as units,
    cast(sum({{ as_decimal('amount', 3) }}) as double) as amount,
    bool_or(is_principal is true) as is_principal
from found
group by claim_id, patient_id, claim_type, code_list, service_date
