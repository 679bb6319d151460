"""One row per result of the three outcomes' Cox models. The models beside it each take one part."""

from typing import Any

from eskd.steps.paediatric_cancer.search import Settings
from eskd.steps.paediatric_cancer.step import fit_outcomes


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    settings = Settings(
        entry=float(dbt.config.meta_get("entry_level")),
        stay=float(dbt.config.meta_get("stay_level")),
        confounding=float(dbt.config.meta_get("confounding_share")),
        proportionality=float(dbt.config.meta_get("proportionality_level")),
        bandwidth=float(dbt.config.meta_get("bandwidth_days")),
    )
    return fit_outcomes(
        session,
        settings,
        covariates=dbt.ref("eskd", "paediatric_covariates"),
        spells=dbt.ref("paediatric_spells"),
        levels=dbt.ref("paediatric_levels"),
        curves=dbt.ref("paediatric_curves"),
        diagnoses=dbt.ref("paediatric_diagnoses"),
    )
