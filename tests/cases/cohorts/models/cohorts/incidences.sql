{{ eskd.incidence_by(ref('spells'), by=['sex'], events=['transplant', 'death']) }}
