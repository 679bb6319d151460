"""One row per measure, recent year and state, with its rate adjusted by a Poisson model."""

from typing import Any

from eskd.steps.adr.state_rates import fit_state_rates


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return fit_state_rates(session, dbt.ref("rate_cells"), dbt.ref("population_cells"))
