"""One row per model and relative excess risk."""

from typing import Any

from eskd.steps.excess_mortality.models import fit_models


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return fit_models(
        session,
        dbt.ref("excess_model_cells"),
        dbt.ref("excess_covariates"),
        dbt.ref("excess_years"),
        dbt.ref("eskd", "excess_reference_levels"),
    )
