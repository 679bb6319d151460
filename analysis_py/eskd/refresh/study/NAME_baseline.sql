-- One row per group, characteristic and level.

{{ eskd.baseline_table(
    ref('NAME_spells'), by=['age_at_entry'], columns=['age_at_start', 'sex', 'primary_cause_group']
) }}
