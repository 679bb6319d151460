"""One row per term of each two-stage model, and per facility and year with its expected events."""

from typing import Any

from eskd.steps.adr.facility_fits import fit_facilities


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return fit_facilities(session, dbt.ref("facility_spells"), dbt.ref("facility_patients"))
