{{ eskd.rates_by(ref('spells'), by=['year', 'age_group']) }}
