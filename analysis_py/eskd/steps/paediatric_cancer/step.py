"""The three outcomes, their covariates, and the long table of everything fitted for them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from eskd.base.errors import FitError
from eskd.base.sql import Connection
from eskd.stats.frames import Floats, as_frame
from eskd.steps.fitting import usable_terms
from eskd.steps.paediatric_cancer.contrasts import PERIODS, THERAPIES, pool_periods
from eskd.steps.paediatric_cancer.sample import Sample
from eskd.steps.paediatric_cancer.search import Search, Settings
from eskd.steps.study import COUNT, KEY, NUMBER, RATIO_COLUMNS, TEXT, StudyStep

_COLUMNS = {
    **dict.fromkeys(["part", "outcome", "model"], TEXT),
    **RATIO_COLUMNS,
    **dict.fromkeys(["stage", "decision", "reason", "test", "hypothesis", "characteristic"], TEXT),
    **dict.fromkeys(["patients", "at_risk", "fewest_events"], COUNT),
    **dict.fromkeys(["day", "degrees_of_freedom"], KEY),
    **dict.fromkeys(["largest_change", "chi_square"], NUMBER),
}

_REFERENCES = {
    "sex": "female",
    "race": "white",
    "primary_disease": "glomerulonephritis",
    "donor": "deceased",
    "dialysis_days": "0",
    "period": "D1",
    "cancer_before_onset": "no",
    "after_cancer": "no",
}
# The reference age group is the one that holds this age.
_REFERENCE_AGES = {"age_group": 5, "graft_age_group": 10}


@dataclass(frozen=True)
class _Outcome:
    """``cancers`` join the model after selection. Each of ``figures`` is a set of hazard curves."""

    name: str
    candidates: Sequence[str]
    cancers: Sequence[str] = ()
    figures: Sequence[Sequence[str]] = ()


_TRAITS = ("sex", "race", "primary_disease")
_OUTCOMES = (
    _Outcome(
        "cancer",
        ["cancer_before_onset", *_TRAITS, "age_group", "country", "era", "period"],
        figures=[["therapy"], ["age_group", "therapy"]],
    ),
    _Outcome(
        "graft_failure",
        ["graft_age_group", "dialysis_days", *_TRAITS, "country", "donor", "era"],
        cancers=["after_cancer"],
        figures=[["race"], ["era"], ["graft_age_group"]],
    ),
    _Outcome(
        "death",
        [*_TRAITS, "age_group", "era", "period"],
        cancers=["cancer_before_onset", "after_cancer"],
    ),
)


def fit_outcomes(
    session: Connection,
    settings: Settings,
    *,
    spells: DuckDBPyRelation,
    levels: DuckDBPyRelation,
    curves: DuckDBPyRelation,
    diagnoses: DuckDBPyRelation,
) -> pa.Table:
    """The relations are the models ``paediatric_<name>``. Hazards are on the days of the curves."""
    step = StudyStep(session, "paediatric_fits", _COLUMNS)
    ((unread,),) = diagnoses.filter("excluded_by = 'not_icd10'").count("*").fetchall()
    if unread:
        step.warn(
            f"{unread:,} cancer diagnoses in the cohort are left out of every table, because their "
            "codes are not ICD-10. Recode them, or blank them to count them at an unknown site."
        )
    ((uncoded,),) = diagnoses.filter("is_uncoded and excluded_by is null").count("*").fetchall()
    if uncoded:
        step.warn(
            f"{uncoded:,} cancer diagnoses in the cohort have no code, and count at an unknown "
            "site. Code any non-melanoma skin cancers among them C44, or they inflate the SIR."
        )
    days = as_frame(curves.project("day").distinct().order("day"))["day"].to_numpy(dtype=float)
    listed = as_frame(
        levels.project("characteristic, level, position").distinct().order("position")
    )
    orders = {name: list(group["level"]) for name, group in listed.groupby("characteristic")}
    orders |= {"period": list(PERIODS), "after_cancer": ["no", "yes"]}
    for outcome in _OUTCOMES:
        own = spells.filter(f"outcome = '{outcome.name}'")
        if own.limit(1).fetchall():
            with step.attempt(f"the final model of {outcome.name}"):
                sample = _sample(step, outcome, own, levels, orders)
                _analyse(Search(step, outcome.name, sample, settings), outcome, days)
    return step.finish()


def _analyse(search: Search, outcome: _Outcome, days: Floats) -> None:
    held = search.sample.rows.columns
    for covariate in (*outcome.cancers, *outcome.candidates, "therapy"):
        if covariate in held:
            with search.step.attempt(f"the model of {outcome.name} on {covariate} alone"):
                search.fit_alone(covariate)
    search.select([name for name in outcome.candidates if name in held])
    search.pool_equal_periods()
    search.add_cancers([name for name in outcome.cancers if name in held])
    search.finish()
    for by in outcome.figures:
        if all(name in held for name in by):
            with search.step.attempt(f"the hazard of {outcome.name} by {' and '.join(by)}"):
                search.draw_hazards(by, days)


def _sample(
    step: StudyStep,
    outcome: _Outcome,
    spells: DuckDBPyRelation,
    levels: DuckDBPyRelation,
    orders: dict[str, list[str]],
) -> Sample:
    """Every model of an outcome has the same patients: those with all its usable covariates."""
    wanted = [*outcome.cancers, *outcome.candidates]
    fixed = [name for name in wanted if name not in ("period", "after_cancer")]
    values = [
        f"max(nullif(level, 'unknown')) filter (characteristic = '{name}') as {name}"
        for name in fixed
    ]
    joined = spells.project("*, period_number as period").join(
        levels.aggregate(", ".join(["patient_id", *values]), "patient_id"), "patient_id"
    )
    rows = as_frame(
        joined.order("patient_id, entry_day").project("* exclude (patient_id, outcome)")
    )
    kept, lacking = usable_terms(step.session.from_df(rows), wanted, "(entry_day = 0)::int")
    if lacking:
        step.inform(f"the models of {outcome.name} leave out {', '.join(lacking)}.")
    is_complete = rows[kept].notna().all(axis=1)
    if incomplete := int((rows["entry_day"][~is_complete] == 0).sum()):
        missing = ", ".join(name for name in kept if rows[name].isna().any())
        step.warn(
            f"the models of {outcome.name} leave out {incomplete:,} patients who lack {missing}."
        )
    rows = rows[is_complete].reset_index(drop=True)
    if not rows["has_event"].any():
        raise FitError("There are no events.")

    # From the fifth on, odd periods are D3+ and even ones T3+.
    number = rows["period"].where(rows["period"] < 5, 6 - rows["period"] % 2)
    rows["period"] = np.array(PERIODS)[number - 1]
    sample = Sample(rows[["entry_day", "exit_day", "has_event"]].copy())
    for name in kept:
        if rows[name].nunique() > 1:
            sample.set_factor(name, rows[name], orders[name], _reference(name, orders[name]))
    if "period" in sample.rows and pd.Series(rows["period"].unique()).map(THERAPIES).nunique() > 1:
        pool_periods(sample, "therapy", THERAPIES)
    return sample


def _reference(covariate: str, order: list[str]) -> str:
    """The report's reference level, or its nearest kin. Blank if it has none here."""
    if covariate in _REFERENCE_AGES:
        age = _REFERENCE_AGES[covariate]
        reached = [level for level in order if int(re.split(r"\D", level)[0]) <= age]
        return reached[-1] if reached else ""
    if covariate == "era":
        return order[1]
    return _REFERENCES.get(covariate, "")
