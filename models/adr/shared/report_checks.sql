{% for name, published in {
    'adr_entry_delay_days': 90, 'adr_child_under_age': 20, 'adr_adult_age': 18,
    'adr_objective_under_age': 70, 'adr_readmission_older_age': 66,
    'adr_survival_oldest_age': 110, 'adr_graft_first_year': 1977
}.items() if var(name) != published %}
    union all
    {{ check_each(
        name, 'warn', 'years', 'true',
        'reports have another ' ~ name ~ ' than their titles and labels state. Say so when you publish'
    ) }}
{% endfor %}
