eskd:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      # `eskd build` sets ESKD_WAREHOUSE, to build aside and publish only on success.
      path: "{{ env_var('ESKD_WAREHOUSE', env_var('ESKD_WORKSPACE', 'demo') ~ '/warehouse.duckdb') }}"
      # DuckDB spreads each model over every core, so one model at a time saves memory at no cost.
      threads: 1
      plugins:
        - module: eskd.workspace.dbt_plugin
    # docs/spark.md says how to use it. The type is dbt-spark's, extended to run Python models.
    spark:
      type: eskd_spark
      method: session
      host: "{{ env_var('ESKD_SPARK_MASTER', 'local') }}"
      catalog: "{{ env_var('ESKD_SPARK_CATALOG', '') }}"
      schema: main
      threads: 1
