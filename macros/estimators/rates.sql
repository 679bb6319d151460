{# A query that adds to rows of events and person_years their rate, with exact Poisson limits.

   Example: select * from rate_per_person_time('counts')
   Reference: R's poisson.test. #}
{% macro rate_per_person_time(counts, per=1000) -%}
    {{ eskd.poisson_rates(counts, 'person_years', per) }}
{%- endmacro %}

{# The same for rows of events and population. It also gives the binomial error and Wilson's limits,
   for events that a person can have only once. #}
{% macro rate_per_population(counts, per=1000) -%}
    {%- set share = 'case when events <= population then cast(events as double) / nullif(population, 0) end' -%}
    {%- set size = 'cast(nullif(population, 0) as double)' -%}
    {%- set z = eskd.deviate('upper') -%}
    {%- set variance = share ~ ' * (1 - ' ~ share ~ ') / ' ~ size -%}
    select
        {{ per }} * sqrt({{ variance }}) as binomial_std_error,
        {%- for side in ['lower', 'upper'] %}
        {{ per }} * abs(
            {{ share }} + power({{ z }}, 2) / (2 * {{ size }})
            + {{ eskd.deviate(side) }} * sqrt({{ variance }} + power({{ z }} / (2 * {{ size }}), 2))
        ) / (1 + power({{ z }}, 2) / {{ size }}) as wilson_{{ side }},
        {%- endfor %}
        rated.*
    from ({{ eskd.poisson_rates(counts, 'population', per) }}) as rated
{%- endmacro %}

{# New columns come first here and below, so that a column of the same name cannot pass for one. #}
{% macro poisson_rates(counts, denominator, per) -%}
    {%- set unit = 'cast(' ~ per ~ ' as double) / nullif(' ~ denominator ~ ', 0)' -%}
    select
        events * {{ unit }} as rate,
        sqrt(events) * {{ unit }} as std_error,
        {{ eskd.poisson_lower('events') }} * {{ unit }} as lower,
        {{ eskd.poisson_upper('events') }} * {{ unit }} as upper,
        given.*
    from {{ counts }} as given
    where {{ eskd.refuse(counts, eskd.count_faults('events', denominator)) }}
        and {{ eskd.require('not ' ~ eskd.is_missing(per) ~ ' and ' ~ per ~ ' > 0', 'per must be a number above 0.') }}
{%- endmacro %}

{# A query that adds to rows of observed and expected their ratio, with three kinds of limits. A null
   expected count means that there is no reference rate, and gives a null ratio.

   Example: select * from standardised_ratio('counts')
   Reference: R's poisson.test. #}
{% macro standardised_ratio(counts) -%}
    {%- set expected = 'cast(nullif(expected, 0) as double)' -%}
    select
        observed / {{ expected }} as ratio,
        {{ eskd.poisson_lower('observed') }} / {{ expected }} as exact_lower,
        {{ eskd.poisson_upper('observed') }} / {{ expected }} as exact_upper,
        {%- for side, shape in [('lower', 'observed'), ('upper', '(cast(observed as double) + 1)')] %}
        case when {{ shape }} = 0 then 0 else {{ shape }} * power(
            1 - 1 / (9e0 * {{ shape }}) + {{ eskd.deviate(side) }} / (3 * sqrt({{ shape }})), 3
        ) end / {{ expected }} as wilson_hilferty_{{ side }},
        {%- endfor %}
        {%- for side in ['lower', 'upper'] %}
        {{ eskd.log_normal_limit('observed', 'sqrt(observed)', side) }} / {{ expected }} as log_normal_{{ side }},
        {%- endfor %}
        given.*
    from {{ counts }} as given
    where {{ eskd.refuse(counts, eskd.count_faults('observed', 'expected', may_be_null=true)) }}
{%- endmacro %}

{% macro count_faults(count, denominator, may_be_null=false) %}
    {{ return([
        (
            eskd.is_not_count(count),
            'have null, negative or fractional ' ~ count ~ '. Give a whole count, and 0 for none.'
        ),
        (
            eskd.is_not_amount(denominator) ~ (' and ' ~ denominator ~ ' is not null' if may_be_null else ''),
            'have ' ~ ('' if may_be_null else 'null, ') ~ 'negative or infinite ' ~ denominator
            ~ '. Correct it, or leave the rows out.'
        ),
        (
            count ~ ' > 0 and ' ~ denominator ~ ' = 0',
            'have ' ~ count ~ ' above 0 but ' ~ denominator ~ ' of 0. Correct it, or pool the rows with others.'
        )
    ]) }}
{% endmacro %}

{# In a select list over categories: the directly standardised rate and its std_error. `total` is the
   weight of the whole standard. #}
{% macro weighted_rate(weight, total, rate, std_error) -%}
    {{ eskd.ordered_sum(weight ~ ' * ' ~ rate) }} / {{ total }} as rate,
    sqrt({{ eskd.ordered_sum('power(' ~ weight ~ ' * ' ~ std_error ~ ', 2)') }}) / {{ total }} as std_error
{%- endmacro %}

{# A query for each stratum's directly standardised rate, with log-normal limits. `rates` has stratum,
   category, rate and std_error, and `standard` has category and weight, on any scale. A stratum whose
   categories are not the standard's gets a reason and no rate.

   Example: select * from standardised_rate('rates', 'standard')
   Reference: rate in R's popEpi. #}
{% macro standardised_rate(rates, standard) -%}
    with eskd_category_rates as (
        select stratum, category, cast(rate as double) as rate, cast(std_error as double) as std_error
        from {{ rates }}
    ),

    eskd_weights as (
        select category, cast(weight as double) as weight from {{ standard }}
    ),

    whole as (
        select {{ eskd.ordered_sum('weight') }} as weight, count(case when weight > 0 then 1 end) as categories
        from eskd_weights
    ),

    sums as (
        select
            observed.stratum,
            {{ eskd.weighted_rate('weights.weight', 'nullif(whole.weight, 0)', 'observed.rate', 'observed.std_error') }},
            count(case when weights.weight > 0 then observed.rate end) as with_rate,
            count(case when weights.weight > 0 then observed.std_error end) as with_error,
            count(case when weights.weight is null then 1 end) as without_weight
        from eskd_category_rates as observed
        left join eskd_weights as weights on observed.category is not distinct from weights.category
        cross join whole
        group by observed.stratum, whole.weight
    ),

    judged as (
        select
            sums.stratum,
            sums.rate,
            case when sums.with_error = whole.categories then sums.std_error end as std_error,
            nullif(concat_ws(
                '; ',
                'no rate for ' || cast(nullif(whole.categories - sums.with_rate, 0) as string)
                    || ' of the ' || cast(whole.categories as string) || ' categories of the standard',
                'no weight in the standard for ' || cast(nullif(sums.without_weight, 0) as string)
                    || ' of the categories'
            ), '') as reason
        from sums
        cross join whole
        where {{ eskd.refuse_all([
            eskd.faulty_rows('eskd_category_rates', [(
                'rate is not null and ' ~ eskd.is_not_amount('rate')
                    ~ ' or std_error is not null and ' ~ eskd.is_not_amount('std_error'),
                'have a negative or infinite rate or std_error. Correct it, or make it null if it is unknown.'
            )]),
            eskd.faulty_rows('eskd_weights', [(
                eskd.is_not_amount('weight'),
                'of the standard have a null, negative or infinite weight. Give 0 to leave a category out.'
            )]),
            eskd.repeated_keys('eskd_category_rates', 'stratum, category', 'the rates'),
            eskd.repeated_keys('eskd_weights', 'category', 'the standard'),
            "select case when categories = 0 then 'The standard needs a weight above 0.' end as found from whole"
        ]) }}
    )

    select
        stratum,
        {%- for name, value in {
            'rate': 'judged.rate',
            'std_error': 'judged.std_error',
            'lower': eskd.log_normal_limit('judged.rate', 'judged.std_error', 'lower'),
            'upper': eskd.log_normal_limit('judged.rate', 'judged.std_error', 'upper')
        }.items() %}
        case when reason is null then {{ value }} end as {{ name }},
        {%- endfor %}
        case when reason is null then 'available' else 'not_available' end as status,
        reason
    from judged
{%- endmacro %}
