{{ eskd.survival_by(ref('spells'), by=['sex'], events=['death', 'transplant']) }}
