"""One row per Poisson model of the study and year group: its standardised mortality."""

from typing import Any

from eskd.steps.marginal_standardization import standardize


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return standardize(
        session,
        cells=dbt.ref("marginal_cells"),
        standard=dbt.ref("marginal_standard_population"),
        covariates=dbt.ref("marginal_covariates"),
        conditions=dbt.ref("marginal_conditions"),
        entrants=dbt.ref("marginal_entrants"),
        central_age=int(dbt.config.meta_get("central_age")),
        min_events=int(dbt.config.meta_get("min_events")),
    )
