"""One row per Poisson model of the study and level of a covariate."""

from typing import Any

from eskd.steps.marginal_standardization import fit_ratios


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return fit_ratios(session, dbt.ref("marginal_cells"), int(dbt.config.meta_get("central_age")))
