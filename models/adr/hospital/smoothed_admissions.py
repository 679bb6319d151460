"""One row per analysis, cohort, measure, period and group, with its model-based adjusted rate."""

from typing import Any

from eskd.steps.adr.hospital_rates import adjust_hospital_rates
from eskd.steps.adr.shared.rate_model import Smoothing


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    weights = [float(weight) for weight in str(dbt.config.meta_get("weights")).split()]
    smoothing = Smoothing(weights, int(dbt.config.meta_get("min_events")))
    analyses, cells = dbt.ref("eskd", "hospital_analyses"), dbt.ref("hospital_cells")
    return adjust_hospital_rates(session, analyses, cells, smoothing)
