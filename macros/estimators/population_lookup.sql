{# The Hispanic origin that chooses a year's population rate. The series by origin serve from 2015. #}
{% macro rate_origin(hispanic, year) -%}
    case when {{ year }} >= 2015 then {{ hispanic }} end
{%- endmacro %}

{# As split_by_year_and_age, for cells that will be given a rate. The relation has each patient's
   `hispanic` as rate_origin, which then divides only the cells of years in which it matters. #}
{% macro split_for_rates(relation, columns, origin='first_service_date', event='death_date') -%}
    {%- set kept_origin = eskd.rate_origin('by_origin.rate_origin', 'by_origin.year') -%}
    select
        {{ eskd.leading(columns) }}
        year,
        age,
        follow_up_year,
        cast(sum(person_days) as bigint) as person_days,
        cast(sum(deaths) as bigint) as deaths,
        {{ kept_origin }} as rate_origin
    from ({{ eskd.split_by_year_and_age(relation, columns + ['rate_origin'], origin, event) }}) as by_origin
    group by {{ eskd.leading(columns) }}year, age, follow_up_year, {{ kept_origin }}
{%- endmacro %}

{# A query for the population rate of each country, sex, race, rate_origin, year and age in `cells` that
   has one.

   The life table is narrowed a step at a time: to a series; to its nearest year, the earlier of two; to
   the band that holds the age. Below its first band there is no rate. A series by Hispanic origin serves
   no year before its first. A race that is itself labelled `hispanic` counts as that origin. #}
{% macro look_up_population_rates(cells, life_table) -%}
    with eskd_needed as (
        select distinct country, sex, race, rate_origin, year, age from {{ cells }}
    ),

    eskd_bands as (
        select
            country, sex, race, year, age, rate,
            lead(age) over (partition by country, sex, race, year order by age) as next_age
        from {{ life_table }}
        where country in (select eskd_needed.country from eskd_needed)
    ),

    tables_held as (
        select
            *,
            min(year) over (partition by country, sex, race) as first_year,
            max(year) over (partition by country, sex, race) as last_year
        from (select distinct country, sex, race, year from eskd_bands) as held
    ),

    kinds as (
        select distinct
            country, sex, race, rate_origin, year,
            {{ eskd.rate_origin(
                "case when rate_origin = 'yes' or race = 'hispanic' then 'hispanic_any_race' else 'non_hispanic_' || race end",
                'year'
            ) }} as origin_series
        from eskd_needed
    ),

    options as (
        select
            kinds.*,
            tables_held.race as table_race,
            tables_held.year as table_year,
            case
                -- The series of a stated origin comes first, and then that of the race while it lasts.
                when tables_held.race = kinds.origin_series and kinds.rate_origin in ('yes', 'no') then 1
                when tables_held.race = kinds.race and kinds.year <= tables_held.last_year then 2
                -- With no origin stated, the non-Hispanic series takes over.
                when tables_held.race = kinds.origin_series then 3
                when tables_held.race = kinds.race then 4
                else 5
            end as preference
        from kinds
        inner join tables_held on kinds.country = tables_held.country and kinds.sex = tables_held.sex
        where
            tables_held.race in (kinds.race, 'all')
            or (tables_held.race = kinds.origin_series and kinds.year >= tables_held.first_year)
    ),

    chosen as (
        {{ eskd.first_row_per(
            'options',
            'country, sex, race, rate_origin, year',
            'preference, abs(' ~ eskd.widened('table_year') ~ ' - year), table_year'
        ) }}
    )

    select
        chosen.country,
        chosen.sex,
        chosen.race,
        chosen.year,
        needed.age,
        bands.rate,
        chosen.table_race = 'all' and (chosen.race is distinct from 'all') as is_race_fallback,
        chosen.table_year <> chosen.year as is_year_fallback,
        bands.next_age is null and needed.age > bands.age as is_age_fallback,
        chosen.rate_origin
    from chosen
    inner join eskd_needed as needed
        on
            chosen.country = needed.country
            and chosen.sex = needed.sex
            and chosen.race is not distinct from needed.race
            and chosen.rate_origin is not distinct from needed.rate_origin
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
   gets a number, which tells its pieces from those of others and decides nothing else.

   The column `hispanic` is optional. The join to no rows adds it as null, if the cohort lacks it. #}
{% macro dated_cohort(cohort, more_faults=[]) -%}
    select
        row_number() over (
            order by stratum, country, sex, race, hispanic, birth_date, origin_date, entry_day, exit_day, outcome
        ) as person,
        stratum,
        country,
        sex,
        race,
        case
            when lower(cast(hispanic as string)) in ('yes', 'true', '1') then 'yes'
            when lower(cast(hispanic as string)) in ('no', 'false', '0') then 'no'
        end as rate_origin,
        cast(birth_date as date) as birth_date,
        cast(origin_date as date) as origin_date,
        cast(floor(entry_day) as integer) as entry_day,
        cast(floor(exit_day) as integer) as exit_day,
        cast(outcome as double) > 0 as died
    from (select * from {{ cohort }}) as given
    natural left join (select stratum, cast(null as string) as hispanic from {{ cohort }} where false) as no_rows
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
        {{ eskd.join_population_rates(pieces, life_table) }}
    )

    select *
    from eskd_rated_pieces
    where {{ eskd.refuse_rates(life_table, '(select distinct person from eskd_rated_pieces where rate is null) as unrated') }}
{%- endmacro %}

{# The same with no check. A rate that is not found is null. #}
{% macro join_population_rates(cells, life_table) -%}
    select
        cells.*,
        cast(found.rate as double) as rate,
        found.is_race_fallback or found.is_year_fallback or found.is_age_fallback as is_fallback
    from {{ cells }} as cells
    left join ({{ eskd.look_up_population_rates(cells, life_table) }}) as found
        on {{ eskd.has_rate_of('cells', 'found') }}
{%- endmacro %}

{# A condition, as of `refuse`, that the life table is sound and that `unrated` has no patient. #}
{% macro refuse_rates(life_table, unrated) -%}
    {{ eskd.refuse_all([
        eskd.faulty_rows(life_table, [(
            eskd.is_not_rate('rate') ~ ' or year is null or age is null',
            'of the life table lack a year, an age or a rate from 0 to 20. Give deaths per person-year.'
        )]),
        eskd.repeated_keys(life_table, 'country, sex, race, year, age', 'the life table'),
        eskd.faulty_rows(unrated, [(
            'true',
            'of the cohort have no population rate for their country, sex and age. Add the rates, or leave the rows out.'
        )])
    ]) }}
{%- endmacro %}

{% macro is_not_rate(rate) -%}
    ({{ eskd.is_not_amount(rate) }} or {{ rate }} > 20)
{%- endmacro %}

{# The condition that joins cells to the rows of look_up_population_rates. #}
{% macro has_rate_of(cells, rates) -%}
    {{ cells }}.country = {{ rates }}.country
    and {{ cells }}.sex = {{ rates }}.sex
    and {{ cells }}.race is not distinct from {{ rates }}.race
    and {{ cells }}.rate_origin is not distinct from {{ rates }}.rate_origin
    and {{ cells }}.year = {{ rates }}.year
    and {{ cells }}.age = {{ rates }}.age
{%- endmacro %}
