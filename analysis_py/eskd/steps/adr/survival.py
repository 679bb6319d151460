"""The adjusted counterpart of each crude survival estimate in the annual report."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation

from eskd.base.sql import Connection
from eskd.stats.frames import as_frame
from eskd.steps.adr.survival_models import Models, fit_models
from eskd.steps.adr.survival_standardising import standardise
from eskd.steps.study import KEY, NUMBER, TEXT, StudyStep

_WORDS = {
    "age_group": "age",
    "sex": "sex",
    "race": "race",
    "ethnicity": "ethnicity",
    "cause": "primary cause",
    "graft": "first or later graft",
    "modality": "modality",
}
_COLUMNS = {
    **dict.fromkeys(["analysis", "treatment", "outcome", "characteristic", "level"], TEXT),
    **dict.fromkeys(["first_year", "day"], KEY),
    "measure": TEXT,
    **dict.fromkeys(["estimate", "std_error", "lower", "upper"], NUMBER),
    **dict.fromkeys(["adjusted_for", "joined_levels"], TEXT),
}
_CURVE = ("first_year", "last_year", "level")
_WANTED = ", ".join(
    ["analysis, treatment, outcome, characteristic, measure, from_day, day", *_CURVE]
)
_LEVELS = ", ".join(f"coalesce({name}, 'unknown') as {name}" for name in _WORDS)


def adjust_estimates(
    session: Connection,
    analyses: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    crude: DuckDBPyRelation,
    years: DuckDBPyRelation,
    min_events: int,
) -> pa.Table:
    """Each analysis has one set of models per treatment, outcome and characteristic."""
    step = StudyStep(session, "survival_adjusted", _COLUMNS)
    plans = {
        plan["analysis"]: plan
        for plan in pa.table(analyses.filter("covariates is not null")).to_pylist()
    }
    ((reference_year,),) = years.project("reference_year").fetchall()
    wanted = as_frame(crude.filter("survival is not null").project(_WANTED).order("all"))
    wanted = wanted[wanted["analysis"].isin(list(plans))]
    found, tally = [], Counter[str]()
    for _, of_analysis in wanted.groupby("analysis"):
        plan = plans[of_analysis["analysis"].iloc[0]]
        reference = _reference(cells, plan, reference_year)
        if reference.empty:
            tally["unreferenced"] += 1
            continue
        for (treatment, outcome), of_cohort in of_analysis.groupby(["treatment", "outcome"]):
            cohort = _cohort(cells, plan["cohort"], str(treatment), str(outcome))
            for _, rows in of_cohort.groupby("characteristic"):
                estimates, models = _adjust(rows, cohort, reference, plan, min_events)
                found.append(estimates)
                tally.update(fitted=1, reduced=bool(models.dropped))
    if found:
        step.add(wanted.join(pd.concat(found), how="inner"))
    if tally["unreferenced"]:
        step.warn(
            f"{tally['unreferenced']} analyses are not adjusted, since nobody is in their "
            "reference population. The var adr_reference_year chooses its year."
        )
    elif tally["reduced"]:
        step.inform(
            f"{tally['reduced']} of {tally['fitted']} models had too few events for every "
            "covariate. The column adjusted_for names those that were kept."
        )
    return step.finish()


def _adjust(
    rows: pd.DataFrame,
    cohort: pd.DataFrame,
    reference: pd.DataFrame,
    plan: Mapping[str, Any],
    min_events: int,
) -> tuple[pd.DataFrame, Models]:
    """Each period and level is a stratum, so that its estimate rests on its own events."""
    characteristic, years = rows["characteristic"].iloc[0], cohort["year"].to_numpy()
    curves = list(zip(*(rows[name].tolist() for name in _CURVE), strict=True))
    numbers = {curve: number for number, curve in enumerate(sorted(set(curves)))}
    strata = np.full(len(cohort), -1)
    for (first, last, level), number in numbers.items():
        has_level = characteristic == "all" or np.asarray(cohort[characteristic].array == level)
        strata[(years >= first) & (years <= last) & has_level] = number

    members = cohort.assign(stratum=strata)[strata >= 0]
    covariates = [name for name in plan["covariates"].split() if name != characteristic]
    spans = rows[["from_day", "day"]].to_numpy()
    days = np.unique(spans[:, 1]).tolist()
    ends = days if plan["is_piecewise"] else days[-1:]
    models = fit_models(members, reference, covariates, ends, min_events)
    own = np.array([numbers[curve] for curve in curves])
    estimates = standardise(models, own, spans, as_rates=plan["measure"] == "rate")
    described = {
        "adjusted_for": _in_words(models.covariates) or "nothing",
        "joined_levels": _in_words(models.joined) or "none",
    }
    return pd.DataFrame(estimates | described, rows.index), models


def _cohort(cells: DuckDBPyRelation, cohort: str, treatment: str, outcome: str) -> pd.DataFrame:
    own = _slice(cells, cohort=cohort, treatment=treatment, outcome=outcome)
    rows = own.project(f"year, exit_day, has_event, patients, {_LEVELS}").order("all")
    frame: pd.DataFrame = pa.table(rows).to_pandas(strings_to_categorical=True)
    return frame


def _reference(cells: DuckDBPyRelation, plan: Mapping[str, Any], last_year: int) -> pd.DataFrame:
    own = _slice(
        cells,
        cohort=plan["reference_cohort"],
        treatment=plan["reference_treatment"],
        outcome="death",
    ).filter(f"year between {last_year - plan['reference_years'] + 1} and {last_year}")
    counted = own.project(f"{_LEVELS}, patients").aggregate(
        f"{', '.join(_WORDS)}, sum(patients) as patients"
    )
    return as_frame(counted.order("all"))


def _slice(cells: DuckDBPyRelation, **labels: str) -> DuckDBPyRelation:
    for column, label in labels.items():
        cells = cells.filter(ColumnExpression(column) == ConstantExpression(label))
    return cells


def _in_words(covariates: Sequence[str]) -> str:
    return ", ".join(words for name, words in _WORDS.items() if name in covariates)
