"""One row per input file. Building it loads the workspace's files into the schema `raw`."""

from typing import Any

from eskd.steps.loading import load_inputs


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    study_end = dbt.config.meta_get("study_end")
    if dbt.config.meta_get("is_on_spark"):
        from eskd.spark.loading import load_into_spark

        return load_inputs(session, load_into_spark, study_end)
    return load_inputs(session, study_end=study_end)
