{{ eskd.years_lost(ref('adults'), ref('stg_population_mortality'), 1826) }}
