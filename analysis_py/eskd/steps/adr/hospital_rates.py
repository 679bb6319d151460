"""The adjusted rates of admissions and hospital days of USRDS 2014: which models, of which rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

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
from eskd.steps.adr.rate_smoothing import Factor, Outcomes
from eskd.steps.study import KEY, NUMBER, TEXT, StudyStep

COLUMNS = {
    **dict.fromkeys(["analysis", "cohort", "measure"], TEXT),
    "year": KEY,
    **dict.fromkeys(["characteristic", "level"], TEXT),
    **dict.fromkeys(["model_rate", "model_std_error"], NUMBER),
    **dict.fromkeys(["adjusted_for", "terms"], TEXT),
}

_FOUR = ("age_group", "sex", "race", "cause")
_FOR_CHILDREN = ("quarter", "sex", "race", "ethnicity", "cause")
_ORDERED = ("age_group", "age_band", "quarter")
_FACTORS = (*_ORDERED, "sex", "race", "cause", "ethnicity", "modality")
_SUMS = ("admissions", "events", "events_squared", "events_by_days", "person_days", "days_squared")
_CHILDREN = "child_quarters"
_DETAILED_YEARS = 5
_DAYS_IN_YEAR = 365.25


@dataclass(frozen=True)
class _Plan:
    """A model's factors, and those that it gives rates by."""

    factors: Sequence[str]
    by: Sequence[str]


def _plans(analysis: str, measure: str, years_back: int) -> Iterator[_Plan]:
    if analysis == _CHILDREN:
        yield _Plan(_FOR_CHILDREN, ["all"])
        yield from (_Plan([name, *_FOR_CHILDREN], [name]) for name in ("age_group", "modality"))
        return
    has_groups = analysis == "section_g" or (analysis == "adults" and years_back == 0)
    yield _Plan(_FOUR, ["all", *_FOUR] if has_groups else ["all"])
    if (analysis, measure) == ("section_g", "admissions") and years_back < _DETAILED_YEARS:
        yield _Plan(["age_band", *_FOUR[1:]], ["age_band"])
        yield _Plan([*_FOUR, "ethnicity"], ["ethnicity"])


def adjust_hospital_rates(
    session: Connection, cells: duckdb.DuckDBPyRelation, year_weights: Sequence[float]
) -> pa.Table:
    """``cells`` is adr.hospital_cells. Rates are per person-year."""
    step = StudyStep(session, "smoothed_admissions", COLUMNS)
    modelled = cells.filter(f"analysis in ('section_g', 'trends', 'adults', '{_CHILDREN}')")
    # In a fixed order, so that sums of floats are the same on every build.
    rows = as_frame(modelled.order("cell"))
    if rows.empty:
        return step.finish()
    fits = _Fits(rows, year_weights)
    with one_thread():
        found = [row for series in fits.series for row in fits.rates(*series)]
    if found:
        step.add(pd.DataFrame(found))
    step.inform(f"Of the models, {fits.outcomes or 'none had a reference population'}.")
    return step.finish()


class _Fits:
    def __init__(self, rows: pd.DataFrame, year_weights: Sequence[float]) -> None:
        self.year_weights = year_weights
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
        """Each year's adjusted rates. A pooled period is fitted alone."""
        is_yearly = analysis in ("section_g", "trends")
        weights = self.year_weights if is_yearly else [1.0]
        timed_as = measure if measure == "hospital_days" else "admissions"
        standard = self._rows(analysis, "esrd" if is_yearly else cohort, timed_as)
        standard = _where(standard, standard["reference_days"] > 0)
        if not len(standard["year"]):
            return
        own = self._rows(analysis, cohort, measure)
        labels = {"cohort": cohort, "measure": measure}
        labels["analysis"] = "children" if analysis == _CHILDREN else analysis
        for year in np.unique(own["year"]):
            back = year - own["year"]
            window = _where({**own, "years_back": back}, (back >= 0) & (back < len(weights)))
            for plan in _plans(analysis, measure, own["year"].max() - year):
                for row in self._fit(plan, window, standard, weights):
                    yield {**labels, "year": int(year), **row}

    def _rows(self, analysis: str, cohort: str, measure: str) -> Rows:
        chosen = self.series.get((analysis, cohort, measure), np.zeros(0, int))
        names = [name for name in self.columns if name != "child_id" or analysis == _CHILDREN]
        return {name: self.columns[name][chosen] for name in names}

    def _fit(
        self, plan: _Plan, rows: Rows, standard: Rows, weights: Sequence[float]
    ) -> Iterator[dict[str, object]]:
        """A factor counts if the year and the standard both record it."""
        is_now = rows["years_back"] == 0
        names = [
            name
            for name in plan.factors
            if (rows[name][is_now] >= 0).any() and (standard[name] >= 0).any()
        ]
        groupings = [by for by in plan.by if by in ("all", *names)]
        if not (names and groupings):
            return
        rows, standard = _complete(rows, names), _complete(standard, names)
        is_crossed = "child_id" not in rows
        factors = [
            Factor(name, self.levels[name], name in _ORDERED, is_crossed and name != "ethnicity")
            for name in names
        ]
        try:
            model = HospitalModel(rows, standard, factors, weights)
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
