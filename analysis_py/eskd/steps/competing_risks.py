"""The cause-specific and subdistribution models of the study of competing risks.

Each characteristic is fitted alone, as in the supplement's program, and then with the others. Only
a fit of one alone predicts incidence, since it describes the same patients as the observed curves.
Ties are Breslow's in both kinds of model, so that their ratios differ only by the competing event.
"""

from collections.abc import Hashable
from dataclasses import dataclass, field

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from eskd.base.sql import Connection
from eskd.stats.cause_specific import cause_specific_incidence
from eskd.stats.cox import cox
from eskd.stats.cox_fit import CoxFit
from eskd.stats.fine_gray import FineGrayFit, fine_gray
from eskd.stats.frames import as_frame
from eskd.steps.fitting import require_estimates, usable_terms
from eskd.steps.levels import factor_type
from eskd.steps.study import COUNT, KEY, NUMBER, RATIO_COLUMNS, TEXT, StudyStep, ratio_rows

_COLUMNS = {
    **dict.fromkeys(["part", "setting", "event", "method", "adjustment"], TEXT),
    "patients": COUNT,
    **RATIO_COLUMNS,
    "chi_square": NUMBER,
    "degrees_of_freedom": KEY,
    "day": KEY,
    "incidence": NUMBER,
}


def fit_models(
    session: Connection,
    cohort: DuckDBPyRelation,
    groups: DuckDBPyRelation,
    curves: DuckDBPyRelation,
) -> pa.Table:
    """``part`` says whether a row is a ``ratio``, a ``test`` or an ``incidence``."""
    step = StudyStep(session, "competing_fits", _COLUMNS)
    levels = as_frame(groups.filter("characteristic <> 'all'").order("position"))
    tabulated = as_frame(curves.project("setting, cause, event, day").distinct().order("all"))
    for name, own in tabulated.groupby("setting"):
        own_levels = levels[levels["setting"] == name]
        setting = _Setting(
            step,
            str(name),
            events=dict(zip(own["cause"], own["event"], strict=True)),
            days=sorted(set(own["day"])),
            references=dict(own_levels.query("is_reference")[["characteristic", "level"]].values),
        )
        members = cohort.filter(f"setting = '{name}' and excluded_by is null")
        setting.fit_all(members, list(own_levels["characteristic"].unique()))
    return step.finish()


@dataclass(frozen=True)
class _Setting:
    """``events`` names the causes that occur. ``references`` has the characteristics that vary."""

    step: StudyStep
    name: str
    events: dict[int, str]
    days: list[int]
    references: dict[str, str]
    # Rows by part, and by event, method, adjustment and formula. Joining them at once is quickest.
    found: dict[str, dict[tuple[str, ...], pd.DataFrame]] = field(
        default_factory=lambda: {"ratio": {}, "test": {}, "incidence": {}}
    )

    def fit_all(self, members: DuckDBPyRelation, characteristics: list[str]) -> None:
        kept, lacking = usable_terms(members, characteristics)
        if lacking:
            self.step.warn(f"the adjusted {self.name} models leave out {', '.join(lacking)}.")
        if len(self.events) < 2:
            (event,) = self.events.values()
            self.step.warn(
                f"{event} is the only event in the {self.name} cohort, so the two kinds of model "
                "agree. If the other event happens but is not recorded, incidence is overstated."
            )
        columns = ", ".join(["exit_day", "outcome", *self.references])
        table = members.project(columns).order("all").to_arrow_table()
        data = table.to_pandas(strings_to_categorical=True)
        for characteristic in self.references:
            self._fit(data, [characteristic], "unadjusted")
        if kept:
            self._fit(data, kept, "adjusted")
        for part, shape in {"ratio": pd.DataFrame, "test": _tests, "incidence": _curves}.items():
            if tables := self.found[part]:
                joined = pd.concat(tables, names=["event", "method", "adjustment", "formula"])
                rows = shape(joined.reset_index())
                self.step.add(rows, part=part, setting=self.name, position=range(len(rows)))

    def _fit(self, everyone: pd.DataFrame, terms: list[str], adjustment: str) -> None:
        formula = " + ".join(terms)
        data = everyone[["exit_day", "outcome", *terms]].dropna().reset_index(drop=True)
        if left_out := len(everyone) - len(data):
            self.step.warn(
                f"the {adjustment} {self.name} models on {formula} leave out {left_out:,} of "
                f"{len(everyone):,} patients for a missing value."
            )
        for term in terms:
            patients = data[term].astype(str).value_counts().sort_index()
            data[term] = data[term].astype(factor_type(patients, [], self.references[term]))

        cox_fits: dict[Hashable, CoxFit] = {}
        for cause, event in self.events.items():
            data["has_event"] = data["outcome"] == cause
            for method in ("cause_specific", "subdistribution"):
                what = f"The {adjustment} {method} model of {event} ({self.name}) on {formula}"
                with self.step.attempt(what):
                    fit = _fit_hazard(data, formula, method, cause)
                    for note in fit.notes:
                        self.step.warn(f"{what}: {note}")
                    key = event, method, adjustment, formula
                    ratios = ratio_rows(fit, data["has_event"])
                    self.found["ratio"][key] = ratios.assign(patients=fit.rows)
                    tests = fit.proportional_hazards_test("log")
                    self.found["test"][key] = tests.assign(patients=fit.rows, events=fit.events)
                    if isinstance(fit, CoxFit):
                        cox_fits[cause] = fit
                    elif adjustment == "unadjusted":
                        levels = _each_level(data[formula])
                        curves = fit.predict_incidence(levels, self.days, std_errors=False)
                        self.found["incidence"][key] = curves

        # Incidence needs the hazard of every event that these patients have.
        has_all = set(cox_fits) == set(data["outcome"].unique()) - {0}
        if adjustment == "unadjusted" and cox_fits and has_all:
            self._predict_from_causes(cox_fits, data[formula])

    def _predict_from_causes(self, fits: dict[Hashable, CoxFit], values: pd.Series) -> None:
        levels = _each_level(values)
        forms = {
            "cause_specific": cause_specific_incidence(fits, levels, self.days, std_errors=False),
            "cause_specific_as_printed": cause_specific_incidence(
                fits, levels, self.days, method="exponential", std_errors=False
            ),
        }
        for method, curves in forms.items():
            for cause, event in self.events.items():
                key = event, method, "unadjusted", str(values.name)
                self.found["incidence"][key] = curves[curves["cause"] == cause]


def _tests(rows: pd.DataFrame) -> pd.DataFrame:
    """With one covariate, the global test would repeat its own."""
    is_global = rows["term"] == "GLOBAL"
    named = rows.assign(
        covariate=rows["term"].mask(is_global, "all"), degrees_of_freedom=rows["df"]
    )
    return named[rows["p_value"].notna() & ~(is_global & (rows["adjustment"] == "unadjusted"))]


def _curves(rows: pd.DataFrame) -> pd.DataFrame:
    names = {"formula": "covariate", "row": "level", "time": "day"}
    return rows.dropna(subset="incidence").rename(columns=names)


def _fit_hazard(data: pd.DataFrame, formula: str, method: str, cause: int) -> CoxFit | FineGrayFit:
    fit: CoxFit | FineGrayFit
    if method == "cause_specific":
        fit = cox(data, formula, time="exit_day", event="has_event", ties="breslow")
    else:
        fit = fine_gray(data, formula, time="exit_day", event="outcome", cause=cause)
    require_estimates(fit, "events")
    return fit


def _each_level(values: pd.Series) -> pd.DataFrame:
    """A row to predict for at each level, labelled by it."""
    levels = list(values.cat.categories)
    return pd.DataFrame({values.name: levels}, index=levels)
