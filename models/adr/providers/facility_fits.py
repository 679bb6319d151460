"""One row per term of each two-stage model, and per facility and year with its expected events."""

from typing import Any

from eskd.steps.adr.facility_fits import fit_facilities


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return fit_facilities(
        session,
        dbt.ref("eskd", "facility_covariates"),
        dbt.ref("facility_spells"),
        dbt.ref("facility_patients"),
        young_age=int(dbt.config.meta_get("young_age")),
        old_age=int(dbt.config.meta_get("old_age")),
        conditions=int(dbt.config.meta_get("conditions")),
        min_events=int(dbt.config.meta_get("min_events")),
    )
