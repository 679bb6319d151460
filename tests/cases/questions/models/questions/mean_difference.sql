{{ eskd.restricted_mean_difference(ref('adults'), 1826) }}
