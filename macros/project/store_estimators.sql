{# Every public estimator: the relations it takes, its other arguments with any default, and the
   columns by which its stored form is sorted. #}
{% macro estimators() %}
    {{ return({
        'kaplan_meier': (['cohort'], [], 'stratum, day'),
        'kaplan_meier_at': (['cohort'], ['days'], 'stratum, day'),
        'survival_quartiles': (['cohort'], [], 'stratum, probability'),
        'log_rank': (['cohort'], [], 'stratum'),
        'cumulative_incidence': (['cohort'], [], 'stratum, cause, day'),
        'cumulative_incidence_at': (['cohort'], ['days'], 'stratum, cause, day'),
        'smoothed_hazard': (['cohort'], ['bandwidth', 'days'], 'stratum, day'),
        'conditional_half_life': (['cohort'], ['from_day', 'to_day := null'], 'stratum'),
        'expected_lifetime': (['rates'], [], 'stratum, age'),
        'relative_survival': (['intervals'], [], 'stratum, follow_up_year'),
        'ederer_ii': (['cohort', 'life_table'], [], 'stratum, follow_up_year'),
        'net_survival': (['cohort', 'life_table'], [], 'stratum, day'),
        'rate_per_person_time': (['counts'], ['per := 1000'], none),
        'rate_per_population': (['counts'], ['per := 1000'], none),
        'standardised_rate': (['rates', 'standard'], [], 'stratum'),
        'standardised_ratio': (['counts'], [], none),
        'chi_square_tail': (['statistics'], [], 'degrees_of_freedom, chi_square'),
        'lexis_split': (['intervals'], ['origin', 'scale', 'breaks'], none),
        'split_at_changes': (['intervals', 'changes'], [], none)
    }) }}
{% endmacro %}

{# Stores each estimator in a DuckDB warehouse as a table macro that takes its relations by name.

   They are looked up outside the estimator's query, where none of its CTEs can hide a view of the same
   name. DuckDB puts an argument in the place of any column of the same name, so no estimator has such
   a column. An argument cannot be an expression on a row, so `origin` names a column. #}
{% macro store_estimators() %}
    {% if eskd.has_warehouse() %}
        {% for name, (relations, arguments, order) in eskd.estimators().items() %}
            {%- set values = [] %}
            create or replace macro main.{{ name }}({{ (relations + arguments) | join(', ') }}) as table
            with
            {%- for relation in relations %}
                {%- do values.append('eskd_given_' ~ relation) %}
                {{ values[-1] }} as not materialized (select * from query_table({{ relation }})){{ ',' if not loop.last }}
            {%- endfor %}
            {%- for argument in arguments %}
                {%- do values.append('columns([origin])' if argument == 'origin' else argument.split() | first) %}
            {%- endfor %}
            select * from ({{ eskd[name](*values) }}){{ ' order by ' ~ order if order }};
        {% endfor %}
    {% endif %}
{% endmacro %}
