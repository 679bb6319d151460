-- One row per calendar year.

{{ eskd.rates_by(ref('NAME_spells'), by=['year']) }}
