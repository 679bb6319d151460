"""One row per feed and check. A failure stops the build before any model reads the feeds."""

from typing import Any

from eskd.steps.checking import check_inputs


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return check_inputs(session, dbt.ref("feed_profiles"))
