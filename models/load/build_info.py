"""One row per version and var of the build that loaded the files."""

from typing import Any

from eskd.steps.loading import describe_build


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    dbt.ref("manifest")
    return describe_build()
