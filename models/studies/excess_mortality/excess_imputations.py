"""One row per imputation and patient who lacks a covariate, with the gaps filled."""

from typing import Any

from eskd.steps.excess_mortality.imputing import impute_covariates


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return impute_covariates(
        session,
        dbt.ref("excess_cohort"),
        dbt.ref("excess_covariates"),
        imputations=int(dbt.config.meta_get("imputations")),
        seed=int(dbt.config.meta_get("seed")),
    )
