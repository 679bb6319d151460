"""One row per feed and check. A failure stops the build before any model reads the feeds."""

from typing import Any

from eskd.steps.checking import check_inputs


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    profiles = dbt.ref("feed_profiles")
    if dbt.config.meta_get("is_on_spark"):
        from eskd.spark.loading import read_on_spark

        return check_inputs(session, profiles, lambda query: read_on_spark(session, query))
    return check_inputs(session, profiles)
