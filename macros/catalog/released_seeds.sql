{# The first release listed its items, layouts and sums in seeds. Programs may read those, and a workspace
   may have replaced one. So they remain, with no rows of their own, and a hook fills each from the results'
   YAML unless it was replaced. A new table needs no entry here. #}

{# Each seed of items, and the tables that it listed. The catalogues wait for these, so that a model that
   reads a catalogue finds them in it. #}
{% macro released_item_seeds() %}
    {{ return({
        'adr_access_items': ['access_rates'],
        'adr_care_items': ['anemia_trends', 'care_shares', 'preventive_care'],
        'adr_costs_items': ['payer_counts', 'spending', 'spending_trends'],
        'adr_countries_items': ['country_rates'],
        'adr_hospital_items': [
            'hospital_by_cause', 'hospital_comparisons', 'hospital_rates', 'hospital_trends'
        ],
        'adr_incidence_items': [
            'esrd_profiles', 'esrd_trends', 'form_answers', 'form_values', 'modality_outcomes',
            'patient_balance', 'population_counts'
        ],
        'adr_mortality_items': [
            'cross_classified_mortality', 'mortality_by_cause', 'mortality_comparisons',
            'prevalent_mortality', 'remaining_lifetimes'
        ],
        'adr_objectives_items': [
            'esrd_trends', 'objective_death_rates', 'objective_incidence', 'objective_shares'
        ],
        'adr_payers_items': ['payer_counts'],
        'adr_providers_items': [
            'facility_ratios', 'facility_terms', 'provider_care', 'provider_counts', 'provider_ratios'
        ],
        'adr_readmission_items': ['readmissions'],
        'adr_shared_items': ['report_settings', 'restrictions'],
        'adr_survival_items': ['survival_half_lives', 'survival_probabilities', 'survival_rates'],
        'adr_transplant_items': [
            'transplant_care', 'transplant_child_rates', 'transplant_details', 'transplant_mortality',
            'transplant_rates', 'transplant_trends', 'waitlist_access', 'waitlist_counts',
            'waitlist_mortality', 'waitlist_waits'
        ],
        'core_items': [
            'cohort_attrition', 'excess_mortality', 'excess_mortality_model', 'modality_flow',
            'mortality_model', 'new_patients', 'overview', 'patient_characteristics', 'survival_curves'
        ],
        'competing_risks_items': [
            'competing_attrition', 'competing_bounds', 'competing_functions', 'competing_groups',
            'competing_incidence', 'competing_proportionality', 'competing_ratio_pairs', 'competing_ratios',
            'competing_restrictions'
        ],
        'excess_mortality_items': [
            'excess_attrition', 'excess_characteristics', 'excess_covariates', 'excess_differences',
            'excess_fitted_rates', 'excess_lexis', 'excess_rates', 'excess_ratios', 'excess_subdivisions'
        ],
        'marginal_standardization_items': [
            'marginal_attrition', 'marginal_characteristics', 'marginal_comparisons', 'marginal_conditions',
            'marginal_covariates', 'marginal_decades', 'marginal_matching', 'marginal_mortality',
            'marginal_ratios'
        ],
        'paediatric_cancer_items': [
            'paediatric_attrition', 'paediatric_characteristics', 'paediatric_curves',
            'paediatric_hazard_ratios', 'paediatric_model_hazards', 'paediatric_mortality_rates',
            'paediatric_period_summary', 'paediatric_quartiles', 'paediatric_relative_survival',
            'paediatric_selection', 'paediatric_site_counts', 'paediatric_standardised_ratios',
            'paediatric_tests'
        ]
    }) }}
{% endmacro %}

{# The seeds that listed a table's items. #}
{% macro released_seeds_of(model) %}
    {% set seeds = [] %}
    {% for seed, tables in eskd.released_item_seeds().items() if model in tables %}
        {% do seeds.append(seed) %}
    {% endfor %}
    {{ return(seeds) }}
{% endmacro %}

{# Those that a workspace has replaced. `eskd build` marks them. #}
{% macro replaced_seeds() %}
    {% set replaced = [] %}
    {% for seed in eskd.released_item_seeds() | list + ['report_layouts', 'report_sums'] %}
        {% set node = graph.nodes.get('seed.eskd.' ~ seed) %}
        {% do replaced.extend([seed] if node and node.config.meta.get('is_replaced') else []) %}
    {% endfor %}
    {{ return(replaced) }}
{% endmacro %}

{# Statements that fill one of those seeds. A replaced report_layouts gains the tables that it lacks. #}
{% macro fill_released_seed(seed, relation) %}
    {% set is_filled = seed == 'report_sums' or seed in eskd.released_item_seeds() %}
    {% if execute and (seed == 'report_layouts' or is_filled and seed not in eskd.replaced_seeds()) %}
        {% set rows = eskd.declared_layouts() if seed == 'report_layouts'
            else eskd.declared_sums() if seed == 'report_sums'
            else eskd.declared_items(eskd.released_item_seeds()[seed]) | selectattr('seed', 'eq', seed) | list %}
        {% set columns = graph.nodes['seed.eskd.' ~ seed].columns | list %}
        {% if rows %}
            insert into {{ relation }} ({{ columns | join(', ') }})
            select * from ({{ eskd.values_of(rows, columns) }}) as declared
            {%- if seed == 'report_layouts' %}
            where table_name not in (select held.table_name from {{ relation }} as held)
            {%- endif %}
        {% endif %}
    {% endif %}
{% endmacro %}
