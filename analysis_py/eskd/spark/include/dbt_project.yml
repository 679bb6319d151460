name: dbt_eskd_spark
config-version: 2
macro-paths: [macros]
