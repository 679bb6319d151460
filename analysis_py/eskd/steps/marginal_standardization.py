"""Poisson models of death by year group, and their mortality in the standard population."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from eskd.base.errors import FitError
from eskd.base.sql import Connection
from eskd.stats.frames import as_frame
from eskd.stats.poisson import poisson
from eskd.stats.rate_fit import RateFit
from eskd.stats.result import wald_table
from eskd.stats.sandwich import cell_residuals, sandwich
from eskd.stats.standardization import marginal_standardize
from eskd.steps.fitting import require_estimates
from eskd.steps.study import NUMBER, RATIO_COLUMNS, TEXT, StudyStep, ratio_rows

COVARIATES = ("age", "sex", "diabetes", "vascular", "non_vascular")
# The share of the standard population that may lie outside a model's ages without a warning.
MAX_EXTRAPOLATED_SHARE = 0.02

_LABELS = ("analysis", "measure", "population")


def fit_ratios(session: Connection, cells: DuckDBPyRelation, central_age: int) -> pa.Table:
    """The ratios of each model in ``marginal_cells``, against its earliest year group."""
    step = StudyStep(session, "marginal_ratios", dict.fromkeys(_LABELS, TEXT) | RATIO_COLUMNS)
    age_levels = {"age": f"per year, at {central_age}", "age_squared": "per year squared"}
    for labels, rows in _samples(with_age_terms(as_frame(cells.order("all")), central_age)):
        with step.attempt(_name(labels)):
            fit = fit_cells(rows, _recorded(rows))
            for note in fit.notes:
                if "has only one level" not in note:
                    step.warn(f"{_name(labels)}: {note}")
            ratios = ratio_rows(fit, rows["deaths"])
            step.add(ratios.replace({"level": age_levels}), **labels)
    return step.finish()


def standardize(
    session: Connection,
    *,
    cells: DuckDBPyRelation,
    standard: DuckDBPyRelation,
    covariates: DuckDBPyRelation,
    conditions: DuckDBPyRelation,
    entrants: DuckDBPyRelation,
    central_age: int,
    min_events: int,
) -> pa.Table:
    """Each model's deaths per 100 units in the standard population, by year group.

    Where controls lack a covariate, the patients are standardised a second time without it, so that
    like can be compared with like. The notes on the study's inputs are left here too.
    """
    columns = dict.fromkeys([*_LABELS, "year_group", "method", "adjusted_for"], TEXT)
    step = StudyStep(
        session, "marginal_standardized", columns | {"estimate": NUMBER, "std_error": NUMBER}
    )
    counted = standard.aggregate(f"{', '.join(COVARIATES)}, count(*) as patients")
    everyone, target = (
        with_age_terms(as_frame(rows.order("all")), central_age) for rows in (cells, counted)
    )
    _note_inputs(step, covariates, conditions, entrants)
    _note_gaps(step, everyone, covariates)

    controls = everyone[everyone["population"] == "controls"]
    for labels, rows in _samples(everyone):
        methods = {"standardized": _recorded(rows)}
        if len(controls) and _recorded(controls) != _recorded(rows):
            methods["standardized_as_controls"] = _recorded(controls)
        for method, names in methods.items():
            if names:
                with step.attempt(_name(labels)):
                    found = _standardized(step, labels, rows, target, names, min_events)
                    step.add(found, method=method, adjusted_for=", ".join(names), **labels)
    return step.finish()


def fit_cells(cells: pd.DataFrame, covariates: Sequence[str]) -> RateFit:
    """The Poisson model of these cells, with the HC0 errors of one row per person.

    Raises FitError if there are too few deaths, or the fit does not converge.
    """
    terms = ["age + age_squared" if name == "age" else name for name in covariates]
    fit = poisson(cells, " + ".join(["year_group", *terms]), events="deaths", exposure="units")
    require_estimates(fit)

    matrix, rates = fit.encode_rates(cells)
    sums = cells[["deaths", "death_units", "squared_units"]].to_numpy(float).T
    robust = sandwich(fit.working_covariance, matrix * cell_residuals(rates, *sums)[:, None])
    covariance = fit.covariance.where(fit.covariance.isna(), robust)
    estimates = fit.coefficients["estimate"].to_numpy()
    return replace(
        fit,
        method=f"{fit.method} with robust errors",
        coefficients=wald_table(fit.design.names, estimates, np.sqrt(np.diag(covariance))),
        covariance=covariance,
        working_covariance=robust,
    )


def _standardized(
    step: StudyStep,
    labels: dict[str, str],
    cells: pd.DataFrame,
    target: pd.DataFrame,
    covariates: Sequence[str],
    min_events: int,
) -> pd.DataFrame:
    """A year group has no row if it has no deaths, or the model does not determine its rate."""
    factors = [name for name in covariates if name != "age"]
    for name in factors:
        if unseen := sorted(set(target[name]) - set(cells[name])):
            raise FitError(f"Nobody in it has {name} = {unseen[0]}, which the standard needs.")
    fit = fit_cells(cells, covariates)
    result = marginal_standardize(
        fit,
        target,
        {"year_group": sorted(set(cells["year_group"]))},
        weights="patients",
        scale=100,
    )
    rates = result.rates.rename(columns={"rate": "estimate"})

    cautions = []
    if lacking := list(rates.loc[~(rates["estimate"] > 0), "year_group"]):
        cautions.append(f"too few deaths to standardise {', '.join(lacking)}.")
    # Robust errors run too small at a level with few deaths.
    sparse = [
        f"{name} = {level}"
        for name in ["year_group", *factors]
        for level, deaths in cells.groupby(name)["deaths"].sum().items()
        if deaths < min_events and level not in lacking
    ]
    if sparse:
        cautions.append(
            f"under {min_events} deaths at {', '.join(sparse)}: limits may be too narrow."
        )
    if "age" in covariates:
        is_outside = ~target["age"].between(cells["age"].min(), cells["age"].max())
        share = np.average(is_outside, weights=target["patients"])
        if share > MAX_EXTRAPOLATED_SHARE:
            cautions.append(f"{share:.0%} of the standard population lies outside its ages.")
    if labels["measure"] == "risk" and (rates["estimate"] > 100).any():
        cautions.append("a standardised risk is over 100%, so the log link does not suit the data.")
    for caution in cautions:
        step.warn(f"{_name(labels)}: {caution}")
    return rates[rates["estimate"] > 0]


def _note_inputs(
    step: StudyStep,
    covariates: DuckDBPyRelation,
    conditions: DuckDBPyRelation,
    entrants: DuckDBPyRelation,
) -> None:
    unused = as_frame(covariates.filter("not is_used").order("position"))
    for (population, reason), rows in unused.groupby(["population", "reason"]):
        step.warn(f"{population} are not adjusted for {', '.join(rows['covariate'])} ({reason}).")
    unknown = conditions.filter("comorbidity_group = 'unknown'").project("condition").distinct()
    if names := len(unknown):
        step.warn(
            f"the seed marginal_condition_groups lacks {names:,} of the conditions' names, which "
            "count in no comorbidity group. studies.marginal_conditions lists them."
        )
    if clashes := len(entrants.filter("excluded_by = 'shared_id'")):
        step.warn(
            f"{clashes:,} of the controls are left out for having the id of a patient with another "
            "sex or birth date. Their comorbidities count as that patient's: give them other ids."
        )


def _note_gaps(step: StudyStep, cells: pd.DataFrame, covariates: DuckDBPyRelation) -> None:
    """Name the figures that are absent or partial, for want of controls, deaths or follow-up."""

    def groups(measure: str, population: str) -> set[str]:
        chosen = (cells["measure"] == measure) & (cells["population"] == population)
        return set(cells.loc[chosen, "year_group"])

    patients, controls = groups("rate", "patients"), groups("rate", "controls")
    if not controls and len(covariates.filter("population = 'controls'")):
        step.warn("no control has a death_date, so their mortality is not available.")
    if controls and (alone := sorted(patients - controls)):
        step.warn(f"there are no controls to compare with in {', '.join(alone)}.")
    if recent := sorted(patients - groups("risk", "patients")):
        step.inform(
            f"the study ends too soon for a risk in {', '.join(recent)}. The rate there rests on "
            "the earlier part of follow-up."
        )


def _samples(cells: pd.DataFrame) -> Iterator[tuple[dict[str, str], pd.DataFrame]]:
    for labels, rows in cells.groupby(list(_LABELS)):
        yield dict(zip(_LABELS, labels, strict=True)), rows.reset_index(drop=True)


def _recorded(cells: pd.DataFrame) -> list[str]:
    return [name for name in COVARIATES if cells[name].notna().any()]


def with_age_terms(rows: pd.DataFrame, central_age: int) -> pd.DataFrame:
    age = rows["age"].astype("float64") - central_age
    return rows.assign(age=age, age_squared=age**2)


def _name(labels: dict[str, str]) -> str:
    return "the {measure} model of {analysis} {population}".format(**labels)
