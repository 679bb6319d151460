{# A query for the years of life that each stratum of a dated_cohort loses up to the horizon, against
   the general population: the area between expected survival and the Kaplan-Meier curve. The life
   table is taken as known, so the standard error is that of the restricted mean.

   Example: select * from years_lost('cohort', 'staging.stg_population_mortality', 3652)
   Reference: the life years difference of Manevski, Ruzic Gorenjec, Andersen and Pohar Perme (2022),
   which is relsurv::years(measure = "yd"). #}
{% macro years_lost(cohort, life_table, horizon) -%}
    with eskd_lost_people as (
        select *, case when died then 1 else 0 end as outcome
        from ({{ eskd.dated_cohort(cohort) }}) as people
        where {{ eskd.require(
            horizon ~ ' > 0 and ' ~ horizon ~ ' <= 50000', 'horizon must be a number of days above 0, and at most 50000.'
        ) }}
    ),

    eskd_lost_years as (
        select
            observed.stratum,
            {{ eskd.days_to_years('observed.mean_days') }} as observed_years,
            {{ eskd.days_to_years('observed.std_error') }} as std_error,
            expected.expected_years,
            observed.day,
            observed.patients,
            observed.events,
            coalesce(expected.fallback_patients, 0) as fallback_patients,
            observed.is_from_origin
        from ({{ eskd.restricted_mean('eskd_lost_people', horizon) }}) as observed
        left join ({{ eskd.expected_years('eskd_lost_people', life_table, horizon) }}) as expected
            on observed.stratum is not distinct from expected.stratum
    )

    select
        stratum,
        years_lost,
        std_error,
        {{ eskd.normal_limit('years_lost', 'std_error', 'lower') }} as lower,
        {{ eskd.normal_limit('years_lost', 'std_error', 'upper') }} as upper,
        observed_years, expected_years, day, patients, events, fallback_patients, is_from_origin
    from (select *, expected_years - observed_years as years_lost from eskd_lost_years) as differences
{%- endmacro %}

{# A query for the area under each stratum's expected survival, up to the horizon.

   Each patient has a match in the population, who enters on the same day and is followed to the horizon
   whatever becomes of the patient. With W the expected number of matches alive, the curve is W times a
   scale. The scale changes on each day of entry, so that the curve does not jump. If all enter on day 0
   the curve is their mean survival, which is Ederer I.

   The days of entry are numbered, and each starts a stretch. The area of a piece of follow-up has a
   closed form. It goes to the stretch in which the piece starts, and each day of entry within the piece
   then carries the rest forward. For that step, pieces with one rate are pooled as in net_survival, so
   the work grows at most with rates times days of entry. #}
{% macro expected_years(people, life_table, horizon) -%}
    {%- set pool = 'stratum, rate, base_day' -%}
    {%- set pool_so_far = eskd.over_rows_so_far('stretch', pool) -%}
    {%- set in_order = 'over (partition by stratum order by stretch)' -%}
    with eskd_matches as (
        select *, max(entry_day) over (partition by stratum) as last_entry
        from {{ people }}
        where entry_day < {{ horizon }}
    ),

    eskd_stretches as (
        select
            stratum,
            entry_day,
            count(*) as entrants,
            row_number() over (partition by stratum order by entry_day) as stretch,
            coalesce(lead(entry_day) over (partition by stratum order by entry_day) - 1, entry_day) as last_day
        from eskd_matches
        group by stratum, entry_day
    ),

    eskd_stretch_days as (
        select stratum, stretch, {{ eskd.each_integer('entry_day', 'last_day') }} as day from eskd_stretches
    ),

    eskd_match_pieces as (
        {{ eskd.pieces_to_horizon('eskd_matches', horizon) }}
    ),

    -- Within a piece, a match's survival is base * exp(-rate * years since base_day).
    eskd_match_survival as (
        select
            pieces.stratum, pieces.person, pieces.is_fallback, pieces.rate, pieces.base_day, pieces.end_day,
            starts.stretch as first_stretch,
            ends.stretch as last_stretch,
            exp(-pieces.hazard_before) * {{ eskd.years_alive('pieces.rate', 'pieces.end_day - pieces.start_day') }} as area,
            exp(pieces.rate * {{ eskd.days_to_years('pieces.start_day - pieces.base_day') }} - pieces.hazard_before) as base
        from (
            select
                *,
                start_day - start_day % 365 as base_day,
                {{ eskd.days_to_years(
                    eskd.exact_sum('rate * (end_day - start_day)', eskd.over_rows_so_far('start_day', 'person'))
                    ~ ' - rate * (end_day - start_day)'
                ) }} as hazard_before
            from ({{ eskd.with_population_rates('eskd_match_pieces', life_table) }}) as rated
        ) as pieces
        inner join eskd_stretch_days as starts
            on pieces.stratum is not distinct from starts.stratum and least(pieces.start_day, pieces.last_entry) = starts.day
        inner join eskd_stretch_days as ends
            on
                pieces.stratum is not distinct from ends.stratum
                and least(cast(floor(pieces.end_day) as integer), pieces.last_entry) = ends.day
    ),

    eskd_pool_changes as (
        select
            {{ pool }},
            stretch,
            sum(direction) as matches,
            sum({{ eskd.summable('direction * base') }}) as base,
            sum({{ eskd.summable('direction * base * ' ~ eskd.years_alive('rate', 'end_day - base_day')) }}) as area_from_base
        from (
            select pieces.*, direction, case direction when 1 then first_stretch else last_stretch end + 1 as stretch
            from eskd_match_survival as pieces
            cross join (values (1), (-1)) as directions (direction)
            where first_stretch < last_stretch
        ) as ends
        group by {{ pool }}, stretch
    ),

    eskd_pool_stretches as (
        select {{ pool }}, base, area_from_base, {{ eskd.each_integer('first_stretch', 'last_stretch') }} as stretch
        from (
            select
                {{ pool }},
                stretch as first_stretch,
                lead(stretch) over (partition by {{ pool }} order by stretch) - 1 as last_stretch,
                sum(matches) {{ pool_so_far }} as matches,
                cast(sum(base) {{ pool_so_far }} as double) as base,
                cast(sum(area_from_base) {{ pool_so_far }} as double) as area_from_base
            from eskd_pool_changes
        ) as spans
        where matches > 0
    ),

    eskd_carried as (
        select
            pools.stratum,
            pools.stretch,
            {{ eskd.exact_sum('base * exp(-rate * ' ~ eskd.days_to_years('entry_day - base_day') ~ ')') }} as alive,
            {{ eskd.exact_sum('area_from_base - base * ' ~ eskd.years_alive('rate', 'entry_day - base_day')) }} as area
        from eskd_pool_stretches as pools
        inner join eskd_stretches as stretches
            on pools.stratum is not distinct from stretches.stratum and pools.stretch = stretches.stretch
        group by pools.stratum, pools.stretch
    ),

    eskd_stretch_areas as (
        select
            stretches.stratum,
            stretches.stretch,
            stretches.entry_day,
            coalesce(carried.alive, 1) / (coalesce(carried.alive, 0) + stretches.entrants) as rescaling,
            started.area as started_area,
            coalesce(carried.area, 0) as carried_area
        from eskd_stretches as stretches
        inner join (
            select stratum, first_stretch, {{ eskd.exact_sum('area') }} as area
            from eskd_match_survival
            group by stratum, first_stretch
        ) as started on stretches.stratum is not distinct from started.stratum and stretches.stretch = started.first_stretch
        left join eskd_carried as carried
            on stretches.stratum is not distinct from carried.stratum and stretches.stretch = carried.stretch
    )

    select
        areas.stratum,
        {{ eskd.days_to_years('min(areas.entry_day)') }} + {{ eskd.exact_sum('areas.scaled_area') }} as expected_years,
        max(fallbacks.patients) as fallback_patients
    from (
        select
            *,
            {{ eskd.running_product('rescaling', eskd.over_rows_so_far('stretch', 'stratum')) }}
            * (started_area + carried_area - lead(carried_area, 1, 0e0) {{ in_order }}) as scaled_area
        from eskd_stretch_areas
    ) as areas
    left join (
        select stratum, count(distinct person) as patients from eskd_match_survival where is_fallback group by stratum
    ) as fallbacks on areas.stratum is not distinct from fallbacks.stratum
    group by areas.stratum
{%- endmacro %}

{# A query that cuts the time from each person's entry to the horizon at each 1 January and birthday.
   A piece runs from just after start_day to end_day. #}
{% macro pieces_to_horizon(people, horizon) -%}
    select *
    from (
        select
            person, stratum, country, sex, race, rate_origin, last_entry, year,
            year - year(birth_date) - 1 + had_birthday as age,
            greatest(case had_birthday when 0 then new_year else birthday end, entry_day) as start_day,
            least(case had_birthday when 0 then birthday else next_year end, cast({{ horizon }} as double)) as end_day
        from (
            select
                *,
                {{ eskd.days_between('origin_date', 'make_date(year, 1, 1)') }} as new_year,
                {{ eskd.days_between('origin_date', eskd.anniversary('birth_date', 'year')) }} as birthday,
                {{ eskd.days_between('origin_date', 'make_date(year + 1, 1, 1)') }} as next_year
            from (
                select *, {{ eskd.each_integer(
                    'year(' ~ eskd.add_days('origin_date', 'entry_day') ~ ')',
                    'year(' ~ eskd.add_days('origin_date', 'floor(' ~ horizon ~ ')') ~ ')'
                ) }} as year
                from {{ people }}
            ) as years
        ) as change_points
        cross join (values (0), (1)) as parts (had_birthday)
    ) as pieces
    where start_day < end_day
{%- endmacro %}

{# The mean years lived within some days at a constant rate. Near a rate of 0, its Taylor series serves. #}
{% macro years_alive(rate, days) -%}
    {%- set hazard = '(' ~ rate ~ ' * ' ~ eskd.days_to_years(days) ~ ')' -%}
    case
        when {{ hazard }} < 1e-5 then {{ eskd.days_to_years(days) }} * (1 - {{ hazard }} / 2)
        else (1 - exp(-{{ hazard }})) / {{ rate }}
    end
{%- endmacro %}
