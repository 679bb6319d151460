{# A query for the population rate of each country, sex, race, year and age in `cells` that has one.

   The life table is narrowed a step at a time: to the race, else `all`; to the nearest year, the
   earlier of two; to the band that holds the age. Below its first band there is no rate. #}
{% macro look_up_population_rates(cells, life_table) -%}
    with eskd_needed as (
        select distinct country, sex, race, year, age from {{ cells }}
    ),

    eskd_bands as (
        select
            country, sex, race, year, age, rate,
            lead(age) over (partition by country, sex, race, year order by age) as next_age
        from {{ life_table }}
    ),

    options as (
        select
            needed.*,
            tables_held.race as table_race,
            tables_held.year as table_year,
            (tables_held.race is distinct from needed.race) as is_race_fallback
        from (select distinct country, sex, race, year from eskd_needed) as needed
        inner join (select distinct country, sex, race, year from eskd_bands) as tables_held
            on
                needed.country = tables_held.country
                and needed.sex = tables_held.sex
                and (needed.race = tables_held.race or tables_held.race = 'all')
    ),

    chosen as (
        {{ eskd.first_row_per(
            'options',
            'country, sex, race, year',
            'is_race_fallback, abs(' ~ eskd.widened('table_year') ~ ' - year), table_year'
        ) }}
    )

    select
        chosen.country,
        chosen.sex,
        chosen.race,
        chosen.year,
        needed.age,
        bands.rate,
        chosen.is_race_fallback,
        chosen.table_year <> chosen.year as is_year_fallback,
        bands.next_age is null and needed.age > bands.age as is_age_fallback
    from chosen
    inner join eskd_needed as needed
        on
            chosen.country = needed.country
            and chosen.sex = needed.sex
            and chosen.race is not distinct from needed.race
            and chosen.year = needed.year
    inner join eskd_bands as bands
        on
            chosen.country = bands.country
            and chosen.sex = bands.sex
            and chosen.table_race = bands.race
            and chosen.table_year = bands.year
            and needed.age >= bands.age
            and (bands.next_age is null or needed.age < bands.next_age)
{%- endmacro %}

{# A query that checks a cohort for comparison with the population. origin_date is day 1. Each row
   gets a number, which tells its pieces from those of others and decides nothing else. #}
{% macro dated_cohort(cohort, more_faults=[]) -%}
    select
        row_number() over (
            order by stratum, country, sex, race, birth_date, origin_date, entry_day, exit_day, outcome
        ) as person,
        stratum,
        country,
        sex,
        race,
        cast(birth_date as date) as birth_date,
        cast(origin_date as date) as origin_date,
        cast(floor(entry_day) as integer) as entry_day,
        cast(floor(exit_day) as integer) as exit_day,
        cast(outcome as double) > 0 as died
    from {{ cohort }}
    where {{ eskd.refuse(cohort, eskd.period_faults() + [
        (
            'entry_day < 0 or entry_day <> floor(entry_day) or exit_day <> floor(exit_day)',
            'have a negative or fractional day. Count whole days from origin_date.'
        ),
        (
            'not coalesce(birth_date <= origin_date, false)',
            'lack a birth_date on or before an origin_date. Correct the dates, or leave the rows out.'
        )
    ] + more_faults) }}
{%- endmacro %}

{# A query that adds `rate` and is_fallback to pieces of a dated_cohort that have a year and an age.
   It stops if a patient has no rate, since leaving them out would change the cohort unseen. #}
{% macro with_population_rates(pieces, life_table) -%}
    with eskd_rated_pieces as (
        select
            pieces.*,
            cast(found.rate as double) as rate,
            found.is_race_fallback or found.is_year_fallback or found.is_age_fallback as is_fallback
        from {{ pieces }} as pieces
        left join ({{ eskd.look_up_population_rates(pieces, life_table) }}) as found
            on
                pieces.country = found.country
                and pieces.sex = found.sex
                and pieces.race is not distinct from found.race
                and pieces.year = found.year
                and pieces.age = found.age
    )

    select *
    from eskd_rated_pieces
    where {{ eskd.refuse_all([
        eskd.faulty_rows(life_table, [(
            eskd.is_not_amount('rate') ~ ' or rate > 20 or year is null or age is null',
            'of the life table lack a year, an age or a rate from 0 to 20. Give deaths per person-year.'
        )]),
        eskd.repeated_keys(life_table, 'country, sex, race, year, age', 'the life table'),
        eskd.faulty_rows('(select distinct person from eskd_rated_pieces where rate is null) as unrated', [(
            'true',
            'of the cohort have no population rate for their country, sex and age. Add the rates, or leave the rows out.'
        )])
    ]) }}
{%- endmacro %}

{# The condition that joins cells to the rows of look_up_population_rates. #}
{% macro has_rate_of(cells, rates) -%}
    {{ cells }}.country = {{ rates }}.country
    and {{ cells }}.sex = {{ rates }}.sex
    and {{ cells }}.race is not distinct from {{ rates }}.race
    and {{ cells }}.year = {{ rates }}.year
    and {{ cells }}.age = {{ rates }}.age
{%- endmacro %}
