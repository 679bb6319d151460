"""Smoothed and adjusted rates of deaths and first transplants of USRDS 2014, as in section H."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from zlib import crc32

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa

from eskd.base.errors import FitError
from eskd.base.sql import Connection
from eskd.stats.frames import Floats, as_frame
from eskd.steps.adr.mortality_models import FACTORS, Model, MortalityCells, Table, plan_models
from eskd.steps.adr.rate_smoothing import Smoothed, smooth
from eskd.steps.adr.shared.rate_model import Outcomes, Smoothing, adjusted_for, weighted_means
from eskd.steps.seed_rows import seed_rows
from eskd.steps.study import COUNT, DAYS_IN_YEAR, KEY, NUMBER, TEXT, StudyStep


@dataclass(frozen=True)
class Event:
    """What is counted: its column in the cells, the person-years of a rate, its step and seed."""

    column: str
    per: int
    step: str
    seed: str


DEATHS = Event("deaths", 1000, "smoothed_mortality", "mortality_analyses")
FIRST_TRANSPLANTS = Event(
    "transplants", 100, "smoothed_first_transplants", "first_transplant_analyses"
)


@dataclass(frozen=True)
class Settings(Smoothing):
    replicates: int
    seed: int


def smooth_rates(
    session: Connection,
    analyses: duckdb.DuckDBPyRelation,
    cells: duckdb.DuckDBPyRelation,
    years: duckdb.DuckDBPyRelation,
    settings: Settings,
    event: Event,
) -> pa.Table:
    """``analyses`` is the seed that ``event`` names."""
    columns = {
        **dict.fromkeys(["analysis", "cohort"], TEXT),
        "year": KEY,
        **dict.fromkeys(["characteristic", "level", *FACTORS], TEXT),
        event.column: COUNT,
        **dict.fromkeys(["person_years", "model_rate", "model_std_error"], NUMBER),
        **dict.fromkeys(["adjusted_for", "terms"], TEXT),
        "variance": NUMBER,
        "model_events": COUNT,
    }
    step = StudyStep(session, event.step, columns)
    fits = _Fits(MortalityCells(as_frame(cells), event.column), settings, event)
    plans = seed_rows(event.seed, analyses)
    for named_years in pa.table(years.select("report_year, reference_year")).to_pylist():
        for model, tables in plan_models(plans, fits.cells, named_years).items():
            fits.add(model, tables)
    if fits.rows:
        step.add(pd.DataFrame(fits.rows))
    if fits.outcomes:
        step.inform(
            f"Of the mixed models, {fits.outcomes}. The column terms has each one's formula."
        )
    return step.finish()


@dataclass
class _Fits:
    cells: MortalityCells
    settings: Settings
    event: Event
    rows: list[dict[str, object]] = field(default_factory=list)
    outcomes: Outcomes = field(default_factory=Outcomes)

    def add(self, model: Model, tables: Sequence[Table]) -> None:
        """Fit one model, and add the rows of its tables. If it fails they have no model_rate."""
        cells, settings, cohort, year = self.cells, self.settings, model.reported_as, model.year
        own = cells.cohort(model.basis, model.cohort, model.from_age)
        references = [t.reference for t in tables if t.reference is not None and len(t.reference)]
        names = cells.recorded(model.covariates, cells.during(own, year), *references)
        tables = [table for table in tables if set(table.by) <= set(names)]
        if not (names and tables):
            return
        years = len(settings.year_weights)
        events = cells.yearly_totals(self.event.column, own, names, year, years)
        time = cells.yearly_totals("person_days", own, names, year, years) / DAYS_IN_YEAR
        factors = [cells.factors[name] for name in names]
        random = np.random.default_rng([settings.seed, year, crc32(cohort.encode())])
        try:
            fit = smooth(events, time, factors, settings, settings.replicates, random)
            self.outcomes.fitted(fit.terms)
        except FitError:
            fit = None
            self.outcomes.failed()

        for table in tables:
            axes = sorted(names.index(name) for name in table.by)
            over = tuple(axis for axis in range(len(names)) if axis not in axes)
            own_events, own_time = events[0].sum(over), time[0].sum(over)
            shared: dict[str, object] = {"analysis": table.analysis, "cohort": cohort, "year": year}
            shared |= dict.fromkeys(FACTORS, "all")
            shared["characteristic"] = " ".join(names[axis] for axis in axes) or "all"
            rates = errors = np.full(own_time.shape, np.nan)
            if fit:
                rates, errors = self._estimate(fit, table, names, time[0])
                shared |= {"terms": fit.terms, "variance": fit.variance}
            model_events = _events_behind(events[np.array(settings.year_weights) > 0].sum(0), axes)
            others = adjusted_for([names[axis] for axis in over])
            for index in map(tuple, np.argwhere(own_time > 0)):
                levels = {names[a]: factors[a].levels[i] for a, i in zip(axes, index, strict=True)}
                is_adjusted = table.reference is not None and np.isfinite(rates[index])
                self.rows.append(
                    {
                        **shared,
                        **levels,
                        "level": " ".join(levels.values()) or "all",
                        self.event.column: int(own_events[index]),
                        "person_years": float(own_time[index]),
                        "model_rate": float(rates[index]),
                        "model_std_error": float(errors[index]),
                        "adjusted_for": others if is_adjusted else None,
                        "model_events": int(model_events[index]),
                    }
                )

    def _estimate(
        self, fit: Smoothed, table: Table, names: Sequence[str], own_time: Floats
    ) -> tuple[Floats, Floats]:
        """Rates in the event's unit, and the standard deviation of their replicates."""
        axes = sorted(names.index(name) for name in table.by)
        if table.reference is None:
            means = weighted_means(fit.rates, own_time, axes)
        else:
            standard = self.cells.totals("person_days", table.reference, names)
            means = fit.design.standardise(fit.rates, standard, axes)
        return self.event.per * means[..., 0], self.event.per * means[..., 1:].std(axis=-1, ddof=1)


def _events_behind(events: Floats, axes: Sequence[int]) -> Floats:
    """For each group of the factors on ``axes``, the events of its level that has the fewest.

    Each level has a coefficient of its own, unless it has no events and so shares another's.
    """
    own = events.sum(tuple(axis for axis in range(events.ndim) if axis not in axes))
    fewest = np.full(own.shape, np.inf if axes else own)
    for place in range(own.ndim):
        level = own.sum(tuple(axis for axis in range(own.ndim) if axis != place), keepdims=True)
        fewest = np.minimum(fewest, np.where(level > 0, level, np.inf))
    return np.where(np.isfinite(fewest), fewest, 0)
