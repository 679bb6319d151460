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
    with eskd_followed as (
        {{ eskd.followed_to_horizon(people, horizon) }}
    ),

    eskd_life_cells as (
        {{ eskd.life_cells('eskd_followed', life_table) }}
    ),

    eskd_matches as (
        {{ eskd.population_matches('eskd_followed', 'eskd_life_cells', life_table) }}
    ),

    eskd_stretches as (
        select
            stratum,
            entry_day,
            count(*) as entrants,
            count(case when has_fallback then 1 end) as fallback_patients,
            row_number() over (partition by stratum order by entry_day) as stretch,
            coalesce(lead(entry_day) over (partition by stratum order by entry_day) - 1, entry_day) as last_day
        from eskd_matches
        group by stratum, entry_day
    ),

    eskd_stretch_days as (
        select stratum, stretch, {{ eskd.each_integer('entry_day', 'last_day') }} as day from eskd_stretches
    ),

    -- Within a piece, a match's survival is base * exp(-rate * years since base_day).
    eskd_match_pieces as (
        select
            pieces.stratum, pieces.rate, pieces.base_day, pieces.end_day,
            starts.stretch as first_stretch,
            ends.stretch as last_stretch,
            pieces.survival * {{ eskd.years_alive('pieces.rate', 'pieces.end_day - pieces.start_day') }} as area,
            pieces.survival * exp(pieces.rate * {{ eskd.days_to_years('pieces.start_day - pieces.base_day') }}) as base
        from (
            select *, start_day - start_day % 365 as base_day
            from ({{ eskd.match_pieces('eskd_matches', 'eskd_life_cells', horizon) }}) as cut
        ) as pieces
        inner join eskd_stretch_days as starts
            on pieces.stratum is not distinct from starts.stratum and least(pieces.start_day, pieces.last_entry) = starts.day
        inner join eskd_stretch_days as ends
            on
                pieces.stratum is not distinct from ends.stratum
                and least(cast(floor(pieces.end_day) as integer), pieces.last_entry) = ends.day
    ),

    -- A piece joins its pool in the stretch after its first, and leaves it in that after its last.
    eskd_pool_changes as (
        select
            {{ pool }},
            stretch,
            sum({{ eskd.summable('case direction when 1 then area else 0 end') }}) as started_area,
            sum(change) as matches,
            sum({{ eskd.summable('change * base') }}) as base,
            sum({{ eskd.summable('change * base * ' ~ eskd.years_alive('rate', 'end_day - base_day')) }}) as area_from_base
        from (
            select
                pieces.*,
                direction,
                case when first_stretch < last_stretch then direction else 0 end as change,
                case direction when 1 then first_stretch else last_stretch end + 1 as stretch
            from eskd_match_pieces as pieces
            cross join (values (1), (-1)) as directions (direction)
        ) as ends
        where direction = 1 or change = -1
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
            stretches.fallback_patients,
            coalesce(carried.alive, 1) / (coalesce(carried.alive, 0) + stretches.entrants) as rescaling,
            started.area as started_area,
            coalesce(carried.area, 0) as carried_area
        from eskd_stretches as stretches
        inner join (
            select stratum, stretch - 1 as stretch, cast(sum(started_area) as double) as area
            from eskd_pool_changes
            group by stratum, stretch
        ) as started on stretches.stratum is not distinct from started.stratum and stretches.stretch = started.stretch
        left join eskd_carried as carried
            on stretches.stratum is not distinct from carried.stratum and stretches.stretch = carried.stretch
    )

    select
        stratum,
        {{ eskd.days_to_years('min(entry_day)') }} + {{ eskd.exact_sum('scaled_area') }} as expected_years,
        cast(sum(fallback_patients) as bigint) as fallback_patients
    from (
        select
            *,
            {{ eskd.running_product('rescaling', eskd.over_rows_so_far('stretch', 'stratum')) }} * (
                started_area + carried_area - lead(carried_area, 1, 0e0) over (partition by stratum order by stretch)
            ) as scaled_area
        from eskd_stretch_areas
    ) as areas
    group by stratum
{%- endmacro %}

{# The mean years lived within some days at a constant rate. Near a rate of 0, its Taylor series serves. #}
{% macro years_alive(rate, days) -%}
    {%- set hazard = '(' ~ rate ~ ' * ' ~ eskd.days_to_years(days) ~ ')' -%}
    case
        when {{ hazard }} < 1e-5 then {{ eskd.days_to_years(days) }} * (1 - {{ hazard }} / 2)
        else (1 - exp(-{{ hazard }})) / {{ rate }}
    end
{%- endmacro %}
