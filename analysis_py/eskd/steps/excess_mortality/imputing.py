"""Multiple imputation of the covariates, on one row per patient."""

import pyarrow as pa
from duckdb import DuckDBPyRelation

from eskd.base.notes import Note
from eskd.base.sql import Connection
from eskd.stats.frames import as_frame
from eskd.stats.imputation import impute
from eskd.steps.reporting import record_notes
from eskd.steps.study import KEY, TEXT, StudyStep

COVARIATES = (
    "sex",
    "race_group",
    "income_quartile",
    "insurance",
    "primary_disease",
    "comorbidities",
)

# With constant hazards, the years on each therapy stand in for the cumulative hazard.
_PREDICTORS = {
    "age_at_start": "age_at_start",
    "age_squared": "(age_at_start - 50) ** 2",
    "first_service_year": "first_service_year",
    "died": "died",
    "dialysis_years": "dialysis_days / 365.25",
    "transplant_years": "transplant_days / 365.25",
    "log_days": "ln(dialysis_days + transplant_days)",
}

# Chains of a few categories, each mostly observed, settle within a pass or two.
_PASSES = 5

_LISTS = {
    "income_quartile": "a zip code that zip_income",
    "insurance": "a payer that the seed excess_insurance_groups",
    "primary_disease": "a cause that the seed primary_cause_codes or excess_disease_groups",
}


def used_covariates(covariates: DuckDBPyRelation) -> list[str]:
    used = covariates.filter("handling in ('complete', 'imputed')").order("position")
    return [name for (name,) in used.project("covariate").fetchall()]


def impute_covariates(
    session: Connection,
    cohort: DuckDBPyRelation,
    covariates: DuckDBPyRelation,
    *,
    imputations: int,
    seed: int,
) -> pa.Table:
    """Only the patients who lack a covariate that the models use are returned."""
    columns = {"imputation": KEY, "patient_id": TEXT, **dict.fromkeys(COVARIATES, TEXT)}
    step = StudyStep(session, "excess_imputations", columns)
    tallies = as_frame(covariates.order("position"))
    for row in tallies[tallies["unlisted_patients"] > 0].itertuples():
        # A registry with zip codes and no incomes lacks an input, which the fits report.
        if (row.covariate, row.handling) != ("income_quartile", "absent"):
            step.warn(
                f"{row.unlisted_patients:,} of {row.patients:,} patients have "
                f"{_LISTS[row.covariate]} does not list, so their {row.covariate} is missing. "
                f"See unlisted_{row.covariate} in studies.excess_cohort."
            )
    if not (tallies["handling"] == "imputed").any():
        nothing = Note(f"{step.model}: no covariate needs imputing.", "pass")
        record_notes(session, step.model, [nothing, *step.notes])
        return pa.schema(columns).empty_table()

    used = used_covariates(covariates)
    predictors = [f"({sql})::double as {name}" for name, sql in _PREDICTORS.items()]
    patients = as_frame(
        cohort.filter("excluded_by is null")
        .project(", ".join(["patient_id", *COVARIATES, *predictors]))
        .order("patient_id")
    )
    has_gap = patients[used].isna().any(axis="columns")
    with step.attempt("The imputation model"):
        completed = impute(
            patients,
            used,
            predictors=list(_PREDICTORS),
            categorical=[],
            imputations=imputations,
            seed=seed,
            iterations=_PASSES,
        )
        for number, frame in enumerate(completed, start=1):
            step.add(frame[has_gap], imputation=number)
    return step.finish()
