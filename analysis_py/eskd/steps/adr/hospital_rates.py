"""The adjusted rates of admissions and hospital days of USRDS 2014: which models, of which rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa

from eskd.base.errors import FitError
from eskd.base.sql import Connection
from eskd.stats.frames import as_frame
from eskd.stats.threads import one_thread
from eskd.steps.adr.hospital_model import HospitalModel, Rows
from eskd.steps.adr.mortality_cells import first_number
from eskd.steps.adr.rate_smoothing import Factor, Outcomes, Smoothing
from eskd.steps.seed_rows import SeedRow, seed_rows
from eskd.steps.study import KEY, NUMBER, TEXT, StudyStep

COLUMNS = {
    **dict.fromkeys(["analysis", "cohort", "measure"], TEXT),
    "year": KEY,
    **dict.fromkeys(["characteristic", "level"], TEXT),
    **dict.fromkeys(["model_rate", "model_std_error"], NUMBER),
    **dict.fromkeys(["adjusted_for", "terms"], TEXT),
}

_ORDERED = ("age_group", "age_band", "quarter")
_FACTORS = (*_ORDERED, "sex", "race", "cause", "ethnicity", "modality")
_SUMS = ("admissions", "events", "events_squared", "events_by_days", "person_days", "days_squared")
_CHILDREN = "child_quarters"
_DAYS_IN_YEAR = 365.25


@dataclass(frozen=True)
class _Model:
    covariates: Sequence[str]
    is_yearly: bool
    reference_cohort: str | None


def _models(plans: Sequence[SeedRow], years_back: int) -> dict[_Model, list[str]]:
    """Each model of a year, with what it gives rates by."""
    models: dict[_Model, list[str]] = {}
    for plan in plans:
        covariates = plan.words("covariates", _FACTORS)
        if plan["last_years"] is None or years_back < plan["last_years"]:
            model = _Model(covariates, plan["is_yearly"], plan["reference_cohort"])
            models.setdefault(model, []).extend(plan.words("characteristics", ["all", *covariates]))
    return models


def adjust_hospital_rates(
    session: Connection,
    analyses: duckdb.DuckDBPyRelation,
    cells: duckdb.DuckDBPyRelation,
    smoothing: Smoothing,
) -> pa.Table:
    """The relations are hospital_analyses and hospital_cells. Rates are per person-year."""
    step = StudyStep(session, "smoothed_admissions", COLUMNS)
    modelled = cells.join(analyses, "analysis", how="semi")
    # In a fixed order, so that sums of floats are the same on every build.
    rows = as_frame(modelled.order("cell"))
    if rows.empty:
        return step.finish()
    fits = _Fits(rows, seed_rows("hospital_analyses", analyses), smoothing)
    with one_thread():
        found = [row for series in fits.series for row in fits.rates(*series)]
    if found:
        step.add(pd.DataFrame(found))
    step.inform(f"Of the models, {fits.outcomes or 'none had a reference population'}.")
    return step.finish()


class _Fits:
    def __init__(self, rows: pd.DataFrame, plans: Sequence[SeedRow], smoothing: Smoothing) -> None:
        self.plans, self.smoothing = plans, smoothing
        self.outcomes = Outcomes()
        self.columns = {name: rows[name].to_numpy(float) for name in (*_SUMS, "reference_days")}
        self.columns["year"] = rows["year"].to_numpy(int)
        self.columns["child_id"] = rows["child_id"].factorize(sort=True)[0]
        self.levels = {}
        for name in _FACTORS:
            codes, labels = rows[name].factorize()
            own = [str(label) for label in labels]
            self.levels[name] = sorted(own, key=first_number if name in _ORDERED else str)
            self.columns[name] = np.array([*map(self.levels[name].index, own), -1])[codes]
        groups = rows.groupby(["analysis", "cohort", "measure"]).indices
        self.series: dict[tuple[str, str, str], np.ndarray] = groups

    def rates(self, analysis: str, cohort: str, measure: str) -> Iterator[dict[str, object]]:
        """Each year's adjusted rates."""
        plans = [
            p for p in self.plans if p["analysis"] == analysis and p["measure"] in (None, measure)
        ]
        timed_as = measure if measure == "hospital_days" else "admissions"
        own = self._rows(analysis, cohort, measure)
        labels = {"cohort": cohort, "measure": measure}
        labels["analysis"] = "children" if analysis == _CHILDREN else analysis
        for year in np.unique(own["year"]):
            back = year - own["year"]
            for model, by in _models(plans, own["year"].max() - year).items():
                weights = self.smoothing.year_weights if model.is_yearly else [1.0]
                window = _where({**own, "years_back": back}, (back >= 0) & (back < len(weights)))
                standard = self._rows(analysis, model.reference_cohort or cohort, timed_as)
                standard = _where(standard, standard["reference_days"] > 0)
                smoothing = replace(self.smoothing, year_weights=weights)
                for row in self._fit(model.covariates, by, window, standard, smoothing):
                    yield {**labels, "year": int(year), **row}

    def _rows(self, analysis: str, cohort: str, measure: str) -> Rows:
        chosen = self.series.get((analysis, cohort, measure), np.zeros(0, int))
        names = [name for name in self.columns if name != "child_id" or analysis == _CHILDREN]
        return {name: self.columns[name][chosen] for name in names}

    def _fit(
        self,
        covariates: Sequence[str],
        wanted: Sequence[str],
        rows: Rows,
        standard: Rows,
        smoothing: Smoothing,
    ) -> Iterator[dict[str, object]]:
        """A factor counts if the year and the standard both record it."""
        is_now = rows["years_back"] == 0
        names = [
            name
            for name in covariates
            if (rows[name][is_now] >= 0).any() and (standard[name] >= 0).any()
        ]
        groupings = [by for by in dict.fromkeys(wanted) if by in ("all", *names)]
        if not (names and groupings):
            return
        rows, standard = _complete(rows, names), _complete(standard, names)
        is_crossed = "child_id" not in rows
        factors = [
            Factor(name, self.levels[name], name in _ORDERED, is_crossed and name != "ethnicity")
            for name in names
        ]
        try:
            model = HospitalModel(rows, standard, factors, smoothing)
        except FitError:
            self.outcomes.failed()
            return
        self.outcomes.fitted(model.terms)
        for by in groupings:
            others = [n.partition("_")[0] for n in model.kept if n not in (by, "quarter")]
            for rate in model.adjusted(by):
                yield {
                    "characteristic": by,
                    "level": rate.level,
                    "model_rate": _DAYS_IN_YEAR * rate.rate,
                    "model_std_error": _DAYS_IN_YEAR * rate.std_error,
                    "adjusted_for": ", ".join(others) or "nothing",
                    "terms": model.terms,
                }


def _where(rows: Rows, is_kept: np.ndarray) -> Rows:
    return {name: values[is_kept] for name, values in rows.items()}


def _complete(rows: Rows, names: Sequence[str]) -> Rows:
    return _where(rows, np.min([rows[name] for name in names], axis=0) >= 0)
