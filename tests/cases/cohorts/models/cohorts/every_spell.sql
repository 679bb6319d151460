{% set everything = ['modality_change', 'lost', 'recovered', 'discontinued', 'graft_failure', 'transplant'] %}
{% for name, arguments in {
    'default': {},
    'nothing': {'ends_at': []},
    'everything': {'ends_at': everything},
    'capped': {'ends_at': everything, 'max_days': 10},
    'closed': {'ends_at': everything, 'max_days': 14, 'until': 'closing_date'},
    'graft_failure': {'ends_at': 'graft_failure'},
    'modality_change': {'ends_at': ['modality_change']},
}.items() %}
select '{{ name }}' as variant, patient_id, days_later, entry_day, exit_day, exit_reason
from ({{ eskd.follow(ref('origins'), **arguments) }}) as spells
{{ 'union all' if not loop.last }}
{% endfor %}
