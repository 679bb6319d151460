{{ eskd.restricted_mean(ref('adults'), 1826) }}
