-- One row per characteristic, purpose, year, level and category of the general population.
--
-- USRDS 2014, "United States Census" and chapter 1's rate adjustments. A `crude` cell is a level's
-- whole population. An `adjusted` one is a category of age, sex and race within it, and a
-- `standard` one is that category in the nation in the reference year. The macro
-- population_suppliers says which rows of the input are used.
--
-- With the var report_standard, rates that are adjusted for age take its weights instead. They are
-- then not adjusted for race, nor for sex unless it has weights for each.

{% set no_last_age = 999 %}
{% set named_standard = eskd.report_standard() %}
{% set same_scheme = eskd.agree_in('sources', 'listed', eskd.population_scheme()) %}

with {{ eskd.population_suppliers() }},

weights as (  -- noqa: ST03
    {{ eskd.weights_of(named_standard) }}
),

-- Each characteristic, the places that it needs, and the variable that gives its levels.
characteristics (characteristic, reach, variable) as (
    values
    ('all', 'nation', ''),
    ('age_group', 'nation', 'age'),
    ('child_age_group', 'nation', 'age'),
    ('sex', 'nation', 'sex'),
    ('race', 'nation', 'race'),
    ('ethnicity', 'nation', 'ethnicity'),
    ('state', 'state', ''),
    ('rated_network', 'rated_network', '')
),

recorded as (
    select
        count(birth_date) > 0 as has_ages,
        count(sex) > 0 as has_sexes,
        count(race) > 0 as has_races
    from {{ ref('report_patients') }}
),

-- A division holds the characteristic's own variable, and others that the patients have.
possible_adjustments as (
    select
        shown.*,
        divisions.*,
        case
            when shown.reach <> 'nation' then (
                select count(*) from suppliers
                where
                    suppliers.reach = shown.reach
                    and suppliers.division = divisions.division
                    and suppliers.year >= years.reference_year
            )
        end as places
    from characteristics as shown
    cross join divisions
    cross join recorded
    cross join {{ ref('report_years') }} as years
    where
        instr(divisions.division, shown.variable) > 0
        and (not divisions.by_age or recorded.has_ages or shown.variable = 'age')
        and (not divisions.by_sex or recorded.has_sexes or shown.variable = 'sex')
        and (not divisions.by_race or recorded.has_races or shown.variable = 'race')
        -- Nothing is adjusted for ethnicity, and its own rates are not adjusted for race.
        and divisions.by_ethnicity = (shown.variable = 'ethnicity')
        and not (divisions.by_ethnicity and divisions.by_race)
        {% if named_standard %}
            and (shown.variable = 'age' or (
                divisions.by_age
                and divisions.by_race = (shown.variable = 'race')
                and (
                    not divisions.by_sex or shown.variable = 'sex'
                    or (select bool_or(weights.is_by_sex) from weights)
                )
            ))
        {% endif %}
        -- The nation has it in the reference year, to serve as the standard.
        and exists (
            select 1 from suppliers as standard
            where
                standard.reach = 'nation'
                and standard.division = divisions.division
                {% if named_standard %}
                    and (standard.year = years.reference_year or shown.variable <> 'age')
                {% else %}
                    and standard.year = years.reference_year
                {% endif %}
        )
),

-- Adjust for as much as the standard offers, and for states as much as all of them do.
adjustments as (
    {{ first_row_per(
        'possible_adjustments', 'characteristic',
        'places desc, by_age desc, by_sex desc, by_race desc'
    ) }}
),

purposes as (
    select
        *,
        variable as division,
        'crude' as purpose
    from characteristics
    union all
    select
        adjustments.characteristic,
        case when kinds.purpose = 'standard' then 'nation' else adjustments.reach end as reach,
        adjustments.variable,
        adjustments.division,
        kinds.purpose
    from adjustments
    cross join (values ('adjusted'), ('standard')) as kinds (purpose)
),

sources as (
    select
        suppliers.*,
        purposes.characteristic,
        purposes.purpose,
        purposes.variable,
        -- Age groups need only one year's bands. An adjustment for age needs bands that all share.
        case
            when purposes.variable = 'age' and purposes.purpose <> 'standard'
                then concat(purposes.purpose, suppliers.year)
            when purposes.variable <> 'age' and suppliers.by_age then 'shared'
        end as banding
    from purposes
    inner join suppliers
        on purposes.reach = suppliers.reach and purposes.division = suppliers.division
    cross join {{ ref('report_years') }} as years
    where purposes.purpose <> 'standard' or suppliers.year = years.reference_year
),

-- The ages at which a band begins in every subgroup of every source.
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
    inner join given as listed on {{ same_scheme }}
    {% if named_standard %}
        where
            sources.banding <> 'shared' or listed.age = (select youngest.age from youngest)
            or listed.age in (select weights.first_age from weights)
    {% endif %}
    group by sources.characteristic, sources.banding, listed.age
    having count(*) = max(sources.all_subgroups) or listed.age = (select youngest.age from youngest)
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
    group by characteristic, banding, floor(least(age, 85) / 5)
),

grouped_bands as (
    select
        *,
        {{ eskd.age_level('first_age - 1') }} as group_before,
        {{ eskd.age_level('first_age') }} as first_group,
        {{ eskd.age_level('last_age') }} as last_group
    from bands
),

-- An age group has a population only if one band begins with it and one ends with it.
nested_bands as (
    select
        *,
        case
            when
                bool_or(group_before is distinct from first_group) over in_group
                and bool_and(last_group is not distinct from first_group) over in_group
                then first_group
        end as age_level
    from grouped_bands
    window in_group as (partition by characteristic, banding, first_group)
),

band_of_age as (
    select
        *,
        {{ each_integer('first_age', 'least(last_age, 150)') }} as age
    from nested_bands
),

categories as (
    select
        sources.characteristic,
        sources.purpose,
        sources.year,
        listed.population,
        case
            when sources.purpose = 'standard' then 'all'
            when sources.variable = 'age' then band.age_level
            when sources.variable = 'sex' then listed.sex
            when sources.variable = 'race' then listed.rated_race
            when sources.variable = '' then sources.place
            when listed.hispanic = 'yes' then 'hispanic'
            else 'non_hispanic'
        end as level,
        case when sources.banding = 'shared' then band.first_age else 0 end as first_age,
        case when sources.banding = 'shared' then band.last_age end as last_age,
        case
            when sources.by_sex and sources.variable <> 'sex' then listed.sex else 'all'
        end as sex,
        case
            when sources.by_race and sources.variable <> 'race' then listed.rated_race else 'all'
        end as race
    from sources
    inner join given as listed on {{ same_scheme }}
    left join band_of_age as band
        on
            sources.characteristic = band.characteristic
            and sources.banding = band.banding
            and least(listed.age, 150) = band.age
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
from categories
where level is not null
{% if named_standard %}
    and (purpose <> 'standard' or characteristic in ('age_group', 'child_age_group'))
{% endif %}
group by characteristic, purpose, year, level, first_age, last_age, sex, race
having sum(population) > 0
{% if named_standard %}
    union all
    {{ eskd.named_standard_cells('weights', 'bands', 'adjustments', no_last_age) }}
{% endif %}
