{# Every public estimator: the relations it takes, its other arguments with any default, the columns
   by which its stored form is sorted, and its comment. #}
{% macro estimators() %}
    {{ return({
        'kaplan_meier': (['cohort'], [], 'stratum, day',
            'Kaplan-Meier survival and the Nelson-Aalen hazard on each exit day.'),
        'kaplan_meier_at': (['cohort'], ['days'], 'stratum, day',
            'Kaplan-Meier survival and the numbers at risk on chosen days.'),
        'weighted_kaplan_meier': (['cohort'], [], 'stratum, day',
            'Weighted Kaplan-Meier survival on each exit day, with robust standard errors.'),
        'restricted_mean': (['cohort'], ['horizon'], 'stratum',
            'The mean days without an event, up to a horizon.'),
        'restricted_mean_difference': (['cohort'], ['horizon', 'reference := null'], 'stratum',
            'The restricted mean of each stratum, less that of a reference stratum.'),
        'survival_quartiles': (['cohort'], [], 'stratum, probability',
            'The days by which a quarter, a half and three quarters have had the event.'),
        'log_rank': (['cohort'], [], 'stratum',
            'The log-rank test that the strata have the same survival.'),
        'cumulative_incidence': (['cohort'], [], 'stratum, cause, day',
            'The Aalen-Johansen incidence of each cause on each exit day.'),
        'cumulative_incidence_at': (['cohort'], ['days'], 'stratum, cause, day',
            'The Aalen-Johansen incidence of each cause on chosen days.'),
        'smoothed_hazard': (['cohort'], ['bandwidth', 'days'], 'stratum, day',
            'The kernel-smoothed hazard on chosen days.'),
        'conditional_half_life': (['cohort'], ['from_day', 'to_day := null'], 'stratum',
            'The median further survival of those who reach a day.'),
        'expected_lifetime': (['rates'], [], 'stratum, age',
            'The expected remaining lifetime, from death rates by age.'),
        'relative_survival': (['intervals'], [], 'stratum, follow_up_year',
            'Observed over expected survival, from the intervals of a life table.'),
        'ederer_ii': (['cohort', 'life_table'], [], 'stratum, follow_up_year',
            'Relative survival by the Ederer II method.'),
        'net_survival': (['cohort', 'life_table'], [], 'stratum, day',
            'Net survival by the Pohar Perme method.'),
        'years_lost': (['cohort', 'life_table'], ['horizon'], 'stratum',
            'The years of life lost against the general population, up to a horizon.'),
        'rate_per_person_time': (['counts'], ['per := 1000'], none,
            'Events per person-years, with exact Poisson confidence intervals.'),
        'rate_per_population': (['counts'], ['per := 1000'], none,
            'Events per population, with Poisson and Wilson confidence intervals.'),
        'standardised_rate': (['rates', 'standard'], [], 'stratum',
            'The directly standardised rate of each stratum.'),
        'standardised_ratio': (['counts'], [], none,
            'Observed over expected events, with confidence intervals.'),
        'annual_percent_change': (['rates'], [], 'stratum',
            'The annual percent change of a rate, by least squares on its logarithm.'),
        'weighted_annual_percent_change': (['rates'], [], 'stratum',
            'The annual percent change of a rate, with each year weighted by its precision.'),
        'funnel_limits': (['counts'], [], none,
            'Observed over expected events by centre, with control limits, plain and widened for overdispersion.'),
        'funnel_limits_of_shares': (['counts'], [], none,
            'The share of patients with an event by centre, with control limits, plain and widened for overdispersion.'),
        'chi_square_tail': (['statistics'], [], 'degrees_of_freedom, chi_square',
            'The p-value of a chi-square statistic.'),
        'lexis_split': (['intervals'], ['origin', 'scale', 'breaks'], none,
            'Time at risk, cut at the breaks of a time scale.'),
        'split_at_changes': (['intervals', 'changes'], [], none,
            'Time at risk, cut where a covariate changes.')
    }) }}
{% endmacro %}

{# Stores each estimator in a DuckDB warehouse as a table macro that takes its relations by name.

   They are looked up outside the estimator's query, where none of its CTEs can hide a view of the same
   name. DuckDB puts an argument in the place of any column of the same name, so no estimator has such
   a column, but in its last select list. An argument cannot be an expression on a row, so `origin` names
   a column. `reference` is marked as SQL, since in a model it is a stratum's own text. #}
{% macro store_estimators() %}
    {% if eskd.has_warehouse() %}
        {% for name, (relations, arguments, order, comment) in eskd.estimators().items() %}
            {%- set values = [] %}
            create or replace macro main.{{ name }}({{ (relations + arguments) | join(', ') }}) as table
            with
            {%- for relation in relations %}
                {%- do values.append('eskd_given_' ~ relation) %}
                {{ values[-1] }} as not materialized (select * from query_table({{ relation }})){{ ',' if not loop.last }}
            {%- endfor %}
            {%- for argument in arguments %}
                {%- set word = argument.split() | first %}
                {%- do values.append({'origin': 'columns([origin])', 'reference': {'sql': word} }.get(word, word)) %}
            {%- endfor %}
            select * from ({{ eskd[name](*values) }}){{ ' order by ' ~ order if order }};
            comment on macro table main.{{ name }} is '{{ comment }}';
        {% endfor %}
        {% for side in ['lower', 'upper'] %}
            create or replace macro main.poisson_{{ side }}(events) as ({{ eskd['poisson_' ~ side]('events') }});
            comment on macro main.poisson_{{ side }} is 'The {{ side }} end of the exact 95% confidence interval of a count.';
        {% endfor %}
    {% endif %}
{% endmacro %}
