"""One row per analysis, cohort, measure, period and group, with its model-based adjusted rate."""

from typing import Any

from eskd.steps.adr.hospital_rates import adjust_hospital_rates


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    weights = [float(weight) for weight in str(dbt.config.meta_get("weights")).split()]
    return adjust_hospital_rates(session, dbt.ref("hospital_cells"), weights)
