"""The adjusted rates of admissions and hospital days of USRDS 2014: which models, of which rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import duckdb
import pandas as pd
import pyarrow as pa

from eskd.base.errors import FitError
from eskd.base.sql import Connection
from eskd.stats.frames import Integers, as_frame
from eskd.stats.threads import one_thread
from eskd.steps.adr.hospital_model import HospitalModel
from eskd.steps.adr.shared.cells import Cells
from eskd.steps.adr.shared.rate_model import Outcomes, Smoothing, adjusted_for
from eskd.steps.seed_rows import SeedRow, seed_rows
from eskd.steps.study import DAYS_IN_YEAR, KEY, NUMBER, TEXT, StudyStep

COLUMNS = {
    **dict.fromkeys(["analysis", "cohort", "measure"], TEXT),
    "year": KEY,
    **dict.fromkeys(["characteristic", "level"], TEXT),
    **dict.fromkeys(["model_rate", "model_std_error"], NUMBER),
    **dict.fromkeys(["adjusted_for", "terms"], TEXT),
}

_FACTORS = ("age_group", "age_band", "quarter", "sex", "race", "cause", "ethnicity", "modality")
_SUMS = ("admissions", "events", "events_squared", "events_by_days", "person_days", "days_squared")
_CHILDREN = "child_quarters"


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
        found = [row for series in fits.cells.series for row in fits.rates(*series)]
    if found:
        step.add(pd.DataFrame(found))
    step.inform(f"Of the models, {fits.outcomes or 'none had a reference population'}.")
    return step.finish()


class _Fits:
    def __init__(self, rows: pd.DataFrame, plans: Sequence[SeedRow], smoothing: Smoothing) -> None:
        self.plans, self.smoothing = plans, smoothing
        self.outcomes = Outcomes()
        series = ["analysis", "cohort", "measure"]
        self.cells = Cells(rows, series, _FACTORS, [*_SUMS, "reference_days"])
        self.children = rows["child_id"].factorize(sort=True)[0]

    def rates(self, analysis: str, cohort: str, measure: str) -> Iterator[dict[str, object]]:
        """Each year's adjusted rates."""
        plans = [
            p for p in self.plans if p["analysis"] == analysis and p["measure"] in (None, measure)
        ]
        timed_as = measure if measure == "hospital_days" else "admissions"
        labels = {"cohort": cohort, "measure": measure}
        labels["analysis"] = "children" if analysis == _CHILDREN else analysis
        children = self.children if analysis == _CHILDREN else None
        own = self.cells.of(analysis, cohort, measure)
        years = self.cells.years(own)
        for year in years:
            for model, by in _models(plans, years[-1] - year).items():
                reference = self.cells.of(analysis, model.reference_cohort or cohort, timed_as)
                reference = reference[self.cells.sums["reference_days"][reference] > 0]
                for row in self._fit(model, by, own, year, reference, children):
                    yield {**labels, "year": year, **row}

    def _fit(
        self,
        model: _Model,
        wanted: Sequence[str],
        own: Integers,
        year: int,
        reference: Integers,
        children: Integers | None,
    ) -> Iterator[dict[str, object]]:
        """A factor counts if the year and the reference population both record it."""
        cells = self.cells
        names = cells.recorded(model.covariates, cells.during(own, year), reference)
        groupings = [by for by in dict.fromkeys(wanted) if by in ("all", *names)]
        if not (names and groupings):
            return
        weights = self.smoothing.year_weights if model.is_yearly else [1.0]
        years_back = year - cells.year[own]
        try:
            fit = HospitalModel(
                cells,
                own[(years_back >= 0) & (years_back < len(weights))],
                names,
                year=year,
                standard=cells.totals("reference_days", reference, names),
                smoothing=replace(self.smoothing, year_weights=weights),
                children=children,
            )
        except FitError:
            self.outcomes.failed()
            return
        self.outcomes.fitted(fit.terms)
        for by in groupings:
            for level, rate, std_error in fit.adjusted(by):
                yield {
                    "characteristic": by,
                    "level": level,
                    "model_rate": DAYS_IN_YEAR * rate,
                    "model_std_error": DAYS_IN_YEAR * std_error,
                    "adjusted_for": adjusted_for([n for n in fit.kept if n not in (by, "quarter")]),
                    "terms": fit.terms,
                }
