-- One row per group and day.

{{ eskd.survival_by(ref('NAME_spells'), by=['age_at_entry']) }}
