-- One row per characteristic, purpose, year, level and category of the general population.
--
-- USRDS 2014, "United States Census" and chapter 1's rate adjustments. The input may hold the same
-- people several times, divided in different ways. Each such way is a scheme, and a cell takes only
-- one scheme of each place and year. Sets of variables are sums of the bits below.

{% set age, sex, race, ethnicity = 8, 4, 2, 1 %}
{# What divides the population into a characteristic's levels, and what it is adjusted for. #}
{% set uses = {
    'all': (0, age + sex + race),
    'age_group': (age, sex + race),
    'child_age_group': (age, sex + race),
    'sex': (sex, age + race),
    'race': (race, age + sex),
    'ethnicity': (ethnicity, age + sex),
    'state': (0, age + sex + race),
    'rated_network': (0, age + sex + race)
} %}
{# Published totals and their parts are rounded separately. #}
{% set tolerance = 0.01 %}
{% set no_last_age = 999 %}
{% set scheme = 'country, written, year, divisions' %}

{% set levels_at = {} %}
{% for name, at in {
    'before': 'first_age - 1', 'first': 'first_age', 'last': 'last_age'
}.items() %}
    {% do levels_at.update({name: "case when characteristic = 'age_group' then "
        ~ report_age_group(at) ~ ' else ' ~ child_age_group(at) ~ ' end'}) %}
{% endfor %}

with places as (
    {{ population_places() }}
),

given as (
    select
        people.country,
        people.written,
        people.state,
        people.network,
        people.year,
        people.age,
        people.sex,
        people.race,
        people.hispanic,
        {{ as_decimal('people.population', 4) }} as population,
        case when people.sex <> 'all' then {{ sex }} else 0 end
        + case when people.race <> 'all' then {{ race }} else 0 end
        + case when people.hispanic <> 'all' then {{ ethnicity }} else 0 end as divisions
    from ({{ rated_population() }}) as people
),

youngest as (
    select min(age) as age from given
),

schemes as (
    select
        {{ scheme }},
        state,
        network,
        count(distinct age) as ages,
        count(distinct concat(sex, ' ', race, ' ', hispanic)) as subgroups,
        cast(sum(population) as double) as total
    from given
    group by {{ scheme }}, state, network
    having
        min(age) = (select youngest.age from youngest)
        and sum(population) > 0
        and (min(sex) = 'all' or min(sex) <> max(sex))
        and (min(hispanic) = 'all' or min(hispanic) <> max(hispanic))
),

measured as (
    select
        *,
        first_value(total) over (
            partition by country, state, year order by divisions & {{ race }}, divisions, written
        ) as whole
    from schemes
),

splits as (
    select {{ each_integer(0, 15) }} as split
),

-- A scheme that lists only some races serves only where rates are taken race by race.
offers as (
    select
        measured.*,
        splits.split
    from measured
    cross join splits
    where
        (
            (measured.divisions + case when measured.ages > 1 then {{ age }} else 0 end)
            & splits.split
        ) = splits.split
        and measured.total / measured.whole <= 1 + {{ tolerance }}
        and (
            measured.total / measured.whole >= 1 - {{ tolerance }}
            or (splits.split & {{ race }}) > 0
        )
),

picked as (
    {{ first_row_per(
        'offers', 'split, country, state, year',
        'case when split >= ' ~ age ~ ' then ages end desc, divisions, written'
    ) }}
),

countries as (
    select
        country,
        count(distinct nullif(state, 'all')) as states,
        bool_or(state = 'all') as has_nation
    from places
    group by country
),

-- The states stand for the nation if none is absent, and they add up to any total that it has.
nations as (
    select
        picked.split,
        picked.country,
        picked.year,
        bool_or(picked.state = 'all') as is_given,
        count(*) over (partition by picked.split, picked.year) as countries
    from picked
    inner join countries on picked.country = countries.country
    left join picked as nation
        on
            picked.country = nation.country and picked.year = nation.year
            and nation.state = 'all' and nation.split = 0
    group by picked.split, picked.country, picked.year, countries.states, countries.has_nation
    having bool_or(picked.state = 'all') or (
        count(*) = countries.states
        and (
            not countries.has_nation
            or abs({{ exact_sum('picked.whole') }} / max(nation.whole) - 1) <= {{ tolerance }}
        )
    )
),

network_states as (
    select
        state,
        network
    from places
    union distinct
    select
        state,
        {{ rated_network('state', 'network') }} as network
    from {{ ref('report_patients') }}
    where country = 'US' and lives_in_states
),

parts as (
    select
        picked.*,
        'nation' as reach,
        'all' as place
    from picked
    inner join nations
        on
            picked.split = nations.split and picked.country = nations.country
            and picked.year = nations.year and (picked.state = 'all') = nations.is_given
    where nations.countries = (select count(*) from countries)
    union all
    select
        *,
        'state' as reach,
        state as place
    from picked
    where state <> 'all'
    union all
    select
        picked.*,
        'rated_network' as reach,
        picked.network as place
    from picked
    where (
        select count(*) from picked as peers
        where
            peers.network = picked.network and peers.year = picked.year
            and peers.split = picked.split
    ) = (
        select nullif(count(*), 0) from network_states
        where network_states.network = picked.network
    )
),

uses (characteristic, reach, own, wanted) as (
    values
    {% for name, (own, wanted) in uses.items() %}
        (
            '{{ name }}', '{{ name if name in ("state", "rated_network") else "nation" }}',
            {{ own }}, {{ wanted }}
        ){{ ',' if not loop.last }}
    {% endfor %}
),

recorded as (
    select
        {% for column, bit in [('birth_date', age), ('sex', sex), ('race', race)] %}
            {{ '+' if not loop.first }} case when count({{ column }}) > 0 then {{ bit }} else 0 end
        {% endfor %} as divisions
    from {{ ref('report_patients') }}
),

standards as (
    select distinct
        split,
        year
    from parts
    where reach = 'nation'
),

-- Adjust for as much as the standard offers, and for states as much as all of them do.
candidates as (
    select
        uses.characteristic,
        uses.reach,
        uses.own,
        standards.split,
        case when uses.reach <> 'nation' then (
            select count(*) from parts
            where
                parts.reach = uses.reach and parts.split = standards.split
                and parts.year >= years.reference_year
        ) end as places
    from uses
    cross join recorded
    cross join {{ ref('report_years') }} as years
    inner join standards on years.reference_year = standards.year
    where (standards.split & (uses.wanted & recorded.divisions)) + uses.own = standards.split
),

adjustments as (
    {{ first_row_per('candidates', 'characteristic', 'places desc, split desc') }}
),

purposes as (
    select
        characteristic,
        'crude' as purpose,
        reach,
        own,
        own as split
    from uses
    {% for purpose, reach in {'adjusted': 'reach', 'standard': "'nation' as reach"}.items() %}
        union all
        select
            characteristic,
            '{{ purpose }}' as purpose,
            {{ reach }},
            own,
            split
        from adjustments
    {% endfor %}
),

-- Age groups need only one year's bands. An adjustment for age needs bands that all years share.
sources as (
    select
        purposes.characteristic,
        purposes.purpose,
        purposes.own,
        parts.place,
        parts.country,
        parts.written,
        parts.year,
        parts.divisions,
        parts.subgroups,
        purposes.split - purposes.own as adjusters,
        case
            when purposes.own = {{ age }} and purposes.purpose <> 'standard'
                then concat(purposes.purpose, parts.year)
            when purposes.split - purposes.own >= {{ age }} then 'shared'
        end as banding
    from purposes
    inner join parts on purposes.reach = parts.reach and purposes.split = parts.split
    cross join {{ ref('report_years') }} as years
    where purposes.purpose <> 'standard' or parts.year = years.reference_year
),

listed_ages as (
    select
        {{ scheme }},
        age,
        count(*) as subgroups
    from given
    group by {{ scheme }}, age
),

{% set same_scheme %}
    {% for column in scheme.split(', ') %}
        {{ 'and' if not loop.first }} sources.{{ column }} = listed.{{ column }}
    {% endfor %}
{% endset %}

shared_ages as (
    select
        sources.characteristic,
        sources.banding,
        listed.age
    from (
        select
            *,
            sum(subgroups) over (partition by characteristic, banding) as all_subgroups
        from sources
        where banding is not null
    ) as sources
    inner join listed_ages as listed on {{ same_scheme }}
    group by sources.characteristic, sources.banding, listed.age
    having
        sum(listed.subgroups) = max(sources.all_subgroups)
        or listed.age = (select youngest.age from youngest)
),

-- Narrower bands are joined into those of five years, up to 85.
bands as (
    select
        characteristic,
        banding,
        min(age) as first_age,
        coalesce(
            lead(min(age)) over (partition by characteristic, banding order by min(age)) - 1,
            {{ no_last_age }}
        ) as last_age
    from shared_ages
    group by characteristic, banding, least(floor(age / 5), 17)
),

-- An age group has a population only if one band begins with it and one ends with it.
nested as (
    select
        *,
        case
            when
                bool_or({{ levels_at.before }} is distinct from {{ levels_at.first }}) over in_group
                and bool_and({{ levels_at.last }} is not distinct from {{ levels_at.first }})
                    over in_group
                then {{ levels_at.first }}
        end as age_level
    from bands
    window in_group as (partition by characteristic, banding, {{ levels_at.first }})
),

each_age as (
    select
        *,
        {{ each_integer('first_age', 'least(last_age, 150)') }} as age
    from nested
),

labelled as (
    select
        sources.characteristic,
        sources.purpose,
        sources.year,
        listed.population,
        case
            when sources.purpose = 'standard' then 'all'
            when sources.own = {{ age }} then nested.age_level
            when sources.own = {{ sex }} then listed.sex
            when sources.own = {{ race }} then listed.race
            when sources.own = 0 then sources.place
            when listed.hispanic = 'yes' then 'hispanic'
            else 'non_hispanic'
        end as level,
        case when sources.banding = 'shared' then nested.first_age else 0 end as first_age,
        case
            when sources.banding = 'shared' then nested.last_age else {{ no_last_age }}
        end as last_age,
        case when (sources.adjusters & {{ sex }}) > 0 then listed.sex else 'all' end as sex,
        case when (sources.adjusters & {{ race }}) > 0 then listed.race else 'all' end as race
    from sources
    inner join given as listed on {{ same_scheme }}
    left join each_age as nested
        on
            sources.characteristic = nested.characteristic and sources.banding = nested.banding
            and least(listed.age, 150) = nested.age
)

select
    characteristic,
    purpose,
    year,
    level,
    cast(first_age as integer) as first_age,
    cast(nullif(last_age, {{ no_last_age }}) as integer) as last_age,
    sex,
    race,
    cast(sum(population) as double) as population
from labelled
where level is not null
group by characteristic, purpose, year, level, first_age, last_age, sex, race
having sum(population) > 0
