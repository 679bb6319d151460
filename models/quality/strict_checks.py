"""One row per check whose warning eskd.yml raises to a failure."""

from typing import Any

from eskd.steps.checking import list_strict_checks


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return list_strict_checks()
