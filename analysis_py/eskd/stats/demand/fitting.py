"""What a projection starts from, and what the user should know of it."""

import numpy as np

from eskd.base.errors import FitError
from eskd.stats.demand.cells import TREATMENTS, Cells
from eskd.stats.demand.forecast import Fitted
from eskd.stats.demand.inflows import fit_inflows
from eskd.stats.demand.rates import fit_rates

LEAST_YEARS = 3
_TREND_YEARS = 5
# Few patients are still on treatment so long after their first service.
_GENERATION_YEARS = 30
# As in the build's own check, a year that should have had more deaths than this must have one.
_MISSED_DEATHS = 10
# A departure from the usual that is worth a note, as a share, if it is also beyond chance.
_NOTABLE_SHARE, _BEYOND_CHANCE = 0.1, 3


def fit_flows(cells: Cells, year: int, *, horizon: int, recent_years: int, trends: bool) -> Fitted:
    """Nothing after ``year`` is read, so that a back-test knows no more than was known then."""
    years = range(max(cells.whole_years.start, year - recent_years + 1), year + 1)
    if len(years) < LEAST_YEARS:
        raise FitError(
            f"A projection needs {LEAST_YEARS} whole calendar years, and the registry has "
            f"{len(years)} up to {year}."
        )
    _require_deaths(cells, years)
    trends = trends and len(years) >= _TREND_YEARS
    inflows = fit_inflows("new_patients", cells.of("new_patients", years), horizon, trends=trends)
    # The arrivals of the first year include all who were on treatment when the registry opened.
    later = range(max(years.start, cells.first_year + 1), years.stop)
    inflows += fit_inflows("arrivals", cells.of("arrivals", later), horizon, trends=trends)
    rates = fit_rates(cells, years, trends=trends)
    return Fitted(year, years, horizon, cells.of("at_end", year), rates, inflows, trends)


def _require_deaths(cells: Cells, years: range) -> None:
    deaths, days = (cells.of(name, years).sum(axis=(1, 2, 3)) for name in ("deaths", "person_days"))
    if not deaths.any():
        raise FitError(
            f"No death on treatment is recorded in {years[0]} to {years[-1]}, so the projected "
            "numbers would be far too high. Supply death_reports."
        )
    expected = days * deaths.sum() / days[deaths > 0].sum()
    if (missed := np.array(years)[(deaths == 0) & (expected > _MISSED_DEATHS)]).size:
        raise FitError(
            f"No death is recorded in {', '.join(map(str, missed))}, which cannot be chance. Set "
            "the vars study_start and study_end to the time for which deaths are complete."
        )


def notes_on(cells: Cells, fit: Fitted, *, trends: bool) -> list[str]:
    def total(name: str, years: range | int) -> int:
        return int(cells.of(name, years).sum())

    notes, year = [], fit.year
    if trends and not fit.has_trends:
        notes.append(
            f"A trend needs {_TREND_YEARS} whole years, so the rates of the last "
            f"{len(fit.recent_years)} are held. The intervals allow for no trend."
        )
    if cells.last_year > year == cells.whole_years[-1]:
        notes.append(f"{cells.last_year} is a part year, so it is projected and is not read.")
    if absent := [name for name in TREATMENTS if name not in cells.recorded]:
        notes.append(
            f"The registry records no time on {' or '.join(absent)}. That has no rows, is no part "
            "of the total, and no scenario adds to it."
        )
    had_only_new = total("arrivals", cells.first_year) < total("new_patients", cells.first_year)
    if had_only_new and year - cells.first_year < _GENERATION_YEARS:
        notes.append(
            f"The registry opened in {cells.first_year} with few or no earlier patients. The "
            "numbers leave out others who were on treatment by then, and so rise faster than "
            "those of all patients."
        )
    if unknown := total("unknown_kind_at_end", year):
        notes.append(
            "Dialysis of unknown kind is counted as hemodialysis. Patients on it at the end of "
            f"{year}: {unknown:,}."
        )
    if unknown := int(fit.patients[-1].sum()):
        notes.append(
            "Patients of unknown age do not age in the projection. Such patients at the end of "
            f"{year}: {unknown:,}."
        )
    later = range(max(fit.recent_years.start, cells.first_year + 1), year + 1)
    if (arrivals := total("arrivals", later)) > _NOTABLE_SHARE * total("new_patients", later):
        notes.append(
            f"In {later[0]} to {year}, {arrivals:,} patients arrived or returned after their first "
            "service. The projection expects such arrivals to go on. If they came from centres "
            "that joined the registry, give recent_years that begin after the last one joined."
        )
    return notes + _notes_on_late_reports(cells, year)


def _notes_on_late_reports(cells: Cells, year: int) -> list[str]:
    """Late reports show in the last year, as few new patients or deaths, or many departures."""
    notes = []
    for name, words, direction in (
        ("new_patients", "fewer new patients", -1),
        ("deaths", "fewer deaths", -1),
        ("departures", "more patients who left follow-up", 1),
    ):
        before, last = cells.of(name, range(year - 1, year + 1)).sum(axis=(1, 2, 3))
        least = max(_NOTABLE_SHARE * before, _BEYOND_CHANCE * np.sqrt(before + last))
        if direction * (last - before) > least:
            notes.append(
                f"{year} has {words} than {year - 1}: {last:,.0f} against {before:,.0f}. If its "
                f"reports are not complete, give from_year={year - 1}."
            )
    return notes
