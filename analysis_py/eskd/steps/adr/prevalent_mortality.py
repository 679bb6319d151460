"""The smoothed and adjusted death rates of USRDS 2014, chapter 5 and reference section H."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from zlib import crc32

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa

from eskd.base.errors import FitError
from eskd.base.sql import Connection
from eskd.stats.frames import Floats, Integers, as_frame
from eskd.steps.adr.mortality_cells import FACTORS, Cells
from eskd.steps.adr.rate_smoothing import Outcomes, Smoothed, smooth
from eskd.steps.study import COUNT, KEY, NUMBER, TEXT, StudyStep

COLUMNS = {
    **dict.fromkeys(["analysis", "cohort"], TEXT),
    "year": KEY,
    **dict.fromkeys(["characteristic", "level", *FACTORS], TEXT),
    "deaths": COUNT,
    **dict.fromkeys(["person_years", "model_rate", "model_std_error"], NUMBER),
    **dict.fromkeys(["adjusted_for", "terms"], TEXT),
    "variance": NUMBER,
}

_PERIOD, _JANUARY = "period_prevalent", "first_of_january"
_FOUR = ("age_group", "sex", "race", "cause")
_FIVE = (*_FOUR, "vintage")
_CROSS_CLASSIFIED = ("esrd", "dialysis", "hemodialysis", "capd_ccpd", "transplant")
_DAYS_IN_YEAR = 365.25


@dataclass(frozen=True)
class Settings:
    year_weights: Sequence[float]
    replicates: int
    seed: int


@dataclass(frozen=True)
class _Table:
    """Rates ``by`` some factors, adjusted for the others if there is a ``reference``."""

    analysis: str
    by: Sequence[str] = ()
    reference: Integers | None = None


def smooth_mortality(
    session: Connection,
    cells: duckdb.DuckDBPyRelation,
    years: duckdb.DuckDBPyRelation,
    settings: Settings,
) -> pa.Table:
    step = StudyStep(session, "smoothed_mortality", COLUMNS)
    fits = _Fits(Cells(as_frame(cells)), settings)
    for report_year, reference_year in years.select("report_year, reference_year").fetchall():
        _section_h(fits, reference_year)
        _chapter_5(fits, report_year, reference_year)
    if fits.rows:
        step.add(pd.DataFrame(fits.rows))
    if fits.outcomes:
        step.inform(
            f"Of the mixed models, {fits.outcomes}. The column terms has each one's formula."
        )
    return step.finish()


def _section_h(fits: "_Fits", reference_year: int) -> None:
    cells = fits.cells
    standard = cells.during(cells.of(_PERIOD, "esrd"), reference_year)
    for cohort in cells.cohorts(_PERIOD):
        if cohort == "dialysis_main_races":
            continue
        own = cells.of(_PERIOD, cohort)
        detailed = cells.years(own[cells.is_detailed[own]])
        for year in cells.years(own):
            tables = [_Table("section_h", (), standard)]
            if year in detailed:
                tables += [_Table("section_h", [name], standard) for name in _FIVE]
                by_ethnicity = _Table("section_h", ["ethnicity"], standard)
                fits.add(cohort, own, year, [*_FIVE, "ethnicity"], [by_ethnicity])
            if year == reference_year and cohort in _CROSS_CLASSIFIED:
                crossed = cells.recorded(_FOUR, cells.during(own, year))
                margins = [(), *((name,) for name in crossed), tuple(crossed)]
                tables += [_Table("cross_classified", by) for by in dict.fromkeys(margins)]
            fits.add(cohort, own, year, _FIVE, tables)


def _chapter_5(fits: "_Fits", report_year: int, reference_year: int) -> None:
    cells = fits.cells

    # Figure 5.2
    general = cells.of(_JANUARY, "general")
    if len(standard := cells.during(general, reference_year)):
        compared = {name: cells.of(_PERIOD, name) for name in ("esrd", "dialysis", "transplant")}
        for cohort, own in (compared | {"general": general}).items():
            by_age = _Table("by_age", ["age_group"], standard)
            fits.add(cohort, own, report_year, _FOUR[:3], [by_age])

    # Figure 5.4
    own = cells.of(_PERIOD, "dialysis_main_races")
    by_vintage = _Table("by_vintage", ["vintage"], cells.during(own, reference_year))
    for year in cells.years(own):
        fits.add("dialysis", own, year, _FIVE, [by_vintage])

    # Table 5.1
    for cohort in ("dialysis", "transplant"):
        tables = [_Table("lifetime", by) for by in (["age_band"], ["age_band", "sex"])]
        fits.add(cohort, cells.of(_PERIOD, cohort), report_year, ["age_band", *_FOUR[1:]], tables)

    # Table 5.3, and Figures 5.5 and 5.6
    older = {cohort: cells.of(_JANUARY, cohort) for cohort in ["esrd", *cells.cohorts(_JANUARY)]}
    older = {cohort: own[cells.is_older[own]] for cohort, own in older.items()}
    names = ["age_band", "sex", "race"]
    trend = _Table("older_trend", (), cells.during(older["esrd"], reference_year))
    groups = [_Table("older_groups", [n], cells.during(older["esrd"], report_year)) for n in names]
    for cohort, own in older.items():
        for year in cells.years(own):
            fits.add(cohort, own, year, names, [trend, *groups] if year == report_year else [trend])


@dataclass
class _Fits:
    cells: Cells
    settings: Settings
    rows: list[dict[str, object]] = field(default_factory=list)
    outcomes: Outcomes = field(default_factory=Outcomes)

    def add(
        self, cohort: str, own: Integers, year: int, wanted: Sequence[str], tables: Sequence[_Table]
    ) -> None:
        """Fit one model, and add the rows of its tables. If it fails they have no model_rate."""
        cells, settings = self.cells, self.settings
        references = [t.reference for t in tables if t.reference is not None and len(t.reference)]
        names = cells.recorded(wanted, cells.during(own, year), *references)
        tables = [table for table in tables if set(table.by) <= set(names)]
        if not (names and tables):
            return
        window = [cells.during(own, year - back) for back in range(len(settings.year_weights))]
        deaths = np.array([cells.array("deaths", rows, names) for rows in window])
        time = (
            np.array([cells.array("person_days", rows, names) for rows in window]) / _DAYS_IN_YEAR
        )
        factors = [cells.factors[name] for name in names]
        random = np.random.default_rng([settings.seed, year, crc32(cohort.encode())])
        try:
            fit = smooth(deaths, time, factors, settings.year_weights, settings.replicates, random)
            self.outcomes.fitted(fit.terms)
        except FitError:
            fit = None
            self.outcomes.failed()

        for table in tables:
            axes = [names.index(name) for name in table.by]
            over = tuple(axis for axis in range(len(names)) if axis not in axes)
            own_deaths, own_time = deaths[0].sum(over), time[0].sum(over)
            shared: dict[str, object] = {"analysis": table.analysis, "cohort": cohort, "year": year}
            shared |= {"characteristic": " ".join(table.by) or "all"} | dict.fromkeys(
                FACTORS, "all"
            )
            rates = errors = np.full(own_time.shape, np.nan)
            if fit:
                rates, errors = self._estimate(fit, table, names, time[0])
                shared |= {"terms": fit.terms, "variance": fit.variance}
            others = ", ".join(names[axis].partition("_")[0] for axis in over) or "nothing"
            for index in map(tuple, np.argwhere(own_time > 0)):
                levels = {names[a]: factors[a].levels[i] for a, i in zip(axes, index, strict=True)}
                is_adjusted = table.reference is not None and np.isfinite(rates[index])
                self.rows.append(
                    {
                        **shared,
                        **levels,
                        "level": " ".join(levels.values()) or "all",
                        "deaths": int(own_deaths[index]),
                        "person_years": float(own_time[index]),
                        "model_rate": float(rates[index]),
                        "model_std_error": float(errors[index]),
                        "adjusted_for": others if is_adjusted else None,
                    }
                )

    def _estimate(
        self, fit: Smoothed, table: _Table, names: Sequence[str], own_time: Floats
    ) -> tuple[Floats, Floats]:
        """Rates per 1,000 person-years, and the standard deviation of their replicates."""
        axes = [names.index(name) for name in table.by]
        if table.reference is None:
            means = fit.average(own_time, axes)
        else:
            days = self.cells.array("person_days", table.reference, names)
            means = fit.average(
                np.broadcast_to(days.sum(tuple(axes), keepdims=True), days.shape), axes
            )
            # A pooled level would show the rate of the one that it joined.
            for axis in axes:
                means[~fit.has_own_term[axis]] = np.nan
        return 1000 * means[..., 0], 1000 * means[..., 1:].std(axis=-1, ddof=1)
