"""One row per crude estimate that could be adjusted, with its Cox-standardised counterpart."""

from typing import Any

from eskd.steps.adr.survival import adjust_estimates


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    analyses, cells = dbt.ref("survival_analyses"), dbt.ref("survival_cells")
    crude, years = dbt.ref("survival_crude"), dbt.ref("report_years")
    min_events = int(dbt.config.meta_get("min_events"))
    return adjust_estimates(session, analyses, cells, crude, years, min_events)
