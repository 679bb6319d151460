{{ eskd.weighted_kaplan_meier(ref('weighted_adults')) }}
