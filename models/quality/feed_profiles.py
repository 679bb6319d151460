"""One row per feed and figure of its profile."""

from typing import Any

from eskd.steps.checking import profile_inputs


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    dbt.ref("manifest")
    if dbt.config.meta_get("is_on_spark"):
        from eskd.spark.loading import profile_on_spark

        return profile_inputs(session, profile_on_spark)
    return profile_inputs(session)
