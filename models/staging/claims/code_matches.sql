-- One row per code that the claims use, list that holds it, and span of dates in which it does.
--
-- A range takes in the subcodes of both its ends. A range of numeric HCPCS codes does not take in
-- those that end in a letter, which are a series of their own. Where a list holds a code twice, the
-- spans are trimmed so that no claim matches twice.

with listed as (
    {% for seed in ['registry', 'diagnosis', 'care', 'access', 'service'] %}
        select * from {{ ref(seed ~ '_codes') }}
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
),

ranges as (
    select
        code_list,
        code_system,
        amount,
        {{ plain_code('code_system', 'first_code') }} as first_code,
        {{ plain_code('code_system', 'coalesce(last_code, first_code)') }} as last_code,
        coalesce(valid_from, cast('1850-01-01' as date)) as valid_from,
        coalesce(valid_to, cast('9998-12-31' as date)) as valid_to
    from listed
),

given as (
    {{ codes_on_claims() }}
),

used as (
    select
        code_system,
        code,
        {{ plain_code('code_system', 'code') }} as plain_code
    from given
    group by code_system, code
),

matched as (
    select
        used.code_system,
        used.code,
        ranges.code_list,
        ranges.amount,
        ranges.valid_to,
        greatest(ranges.valid_from, {{ add_days('max(ranges.valid_to) over (
            partition by used.code_system, used.code, ranges.code_list
            order by ranges.valid_from, ranges.valid_to, ranges.first_code
            rows between unbounded preceding and 1 preceding
        )', 1) }}) as valid_from
    from used
    inner join ranges
        on
            used.code_system = ranges.code_system
            and used.plain_code >= ranges.first_code
            and left(used.plain_code, length(ranges.last_code)) <= ranges.last_code
    where
        used.code_system <> 'hcpcs'
        or right(used.plain_code, 1) <= '9'
        or right(ranges.last_code, 1) > '9'
)

select
    code_system,
    code,
    code_list,
    valid_from,
    valid_to,
    amount
from matched
where valid_from <= valid_to
