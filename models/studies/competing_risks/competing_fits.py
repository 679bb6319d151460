"""One row per ratio, proportionality test or predicted incidence of the study's models."""

from typing import Any

from eskd.steps.competing_risks import fit_models


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    cohort, groups = dbt.ref("competing_cohort"), dbt.ref("competing_groups")
    return fit_models(session, cohort, groups, dbt.ref("competing_curves"))
