"""Deaths above those that an earlier trend predicts."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from eskd.base.errors import FitError, ModelError
from eskd.stats.arguments import is_whole_number, name_list
from eskd.stats.excess_deaths.cells import YearlyCells
from eskd.stats.excess_deaths.yearly import YearlyExcess, unreported_years
from eskd.stats.frames import Data
from eskd.stats.reporting import Result, announce
from eskd.stats.threads import single_threaded

_UNITS_IN_A_YEAR = {"person_years": 1, "person_days": 365.25}


@dataclass(frozen=True, repr=False)
class DeathsAboveTrend(Result):
    """Each table begins with the ``by`` columns.

    Attributes
    ----------
    yearly
        This is also ``table``. It has ``year``, ``is_baseline``, ``deaths``, ``expected_deaths``,
        the 95% prediction interval of the deaths as ``lower`` and ``upper``, ``excess_deaths``,
        ``excess_lower``, ``excess_upper``, ``excess_percent``, ``person_years`` if the unit is
        known, and the ``std_error`` of the expected deaths.
    total
        All the years after the baseline: ``from_year``, ``to_year``, and the same from ``deaths``.
    dispersion
        The ``dispersion`` of the baseline's yearly totals, and its ``degrees_of_freedom``.
    """

    yearly: pd.DataFrame
    total: pd.DataFrame
    dispersion: pd.DataFrame
    method: str
    notes: tuple[str, ...]

    @property
    def description(self) -> str:
        return self.method

    @property
    def table(self) -> pd.DataFrame:
        return self.yearly

    @property
    def _printed(self) -> list[tuple[str, pd.DataFrame]]:
        return [(self.method, self.yearly), ("All the years after the baseline", self.total)]


@single_threaded
def deaths_above_trend(
    data: Data,
    *,
    year: str,
    deaths: str,
    exposure: str,
    baseline: tuple[int, int],
    adjust: str | None = None,
    by: str | Sequence[str] | None = None,
) -> DeathsAboveTrend:
    """Fit a quasi-Poisson trend to the baseline years, and compare later deaths with it.

    The log death rate is a straight line in the year. The dispersion comes from the yearly totals
    and the interval uses Student's t, so a short baseline gives a wide prediction interval. It is
    never narrower than Poisson variation alone would make it.

    A year with no deaths, where the overall rate would give 10 or more, is taken as not reported.
    It is left out of the trend and has no excess, with a note.

    Parameters
    ----------
    data
        A pandas frame, an Arrow table or a DuckDB relation, such as ``analysis.person_time``. A
        year may have any number of rows. Those before the baseline are not used.
    year, deaths, exposure
        Columns: the calendar year, the count and the person-time, in any unit. If ``exposure`` is
        ``person_days`` or ``person_years``, the result has ``person_years``.
    baseline
        The first and last year of the trend. It needs three years, and five or more are better.
    adjust
        A formula, such as ``"C(age_band) + sex"``. Add ``sex:year`` for a trend in each sex. Rows
        with a missing covariate are left out, with a note.
    by
        One or more columns. Each group has its own model.

    Raises
    ------
    ModelError
        For a bad formula, year, count or exposure, or if no year follows the baseline.
    FitError
        If no group's baseline gives a trend. If only some do not, they get NaN and a note.

    References
    ----------
    Farrington CP, Andrews NJ, Beale AD, Catchpole MA (1996). A statistical algorithm for the early
    detection of outbreaks of infectious disease. Journal of the Royal Statistical Society A
    159:547-563.

    Examples
    --------
    >>> cells = pd.DataFrame({"year": range(2015, 2021), "person_years": 5000})
    >>> cells["deaths"] = [810, 770, 795, 750, 745, 900]
    >>> columns = {"year": "year", "deaths": "deaths", "exposure": "person_years"}
    >>> fit = eskd.deaths_above_trend(cells, **columns, baseline=(2015, 2019))
    >>> fit.total[["deaths", "expected_deaths", "lower", "upper", "excess_deaths"]].round()
       deaths  expected_deaths  lower  upper  excess_deaths
    0     900            730.0  654.0  809.0          170.0
    """
    first, last = baseline = _checked(baseline)
    columns = {"year": year, "deaths": deaths, "exposure": exposure}
    cells = YearlyCells(data, adjust or "1", **columns, by=name_list(by), baseline=baseline)
    unreported = unreported_years(cells.years, cells.deaths, cells.exposure)
    groups = [YearlyExcess(cells, rows, baseline, unreported) for rows in cells.groups.rows]
    notes = cells.groups.notes([group.notes for group in groups])
    if not any(group.trend for group in groups):
        raise FitError(" ".join(notes))

    unit = _UNITS_IN_A_YEAR.get(exposure)
    method = f"Deaths above the quasi-Poisson trend of {first} to {last}"
    method += f", adjusted for {adjust}" if adjust else ""
    method += f". Earlier rows, not used: {cells.earlier_rows:,}" if cells.earlier_rows else ""
    return DeathsAboveTrend(
        cells.groups.stack([group.yearly(unit) for group in groups]),
        cells.groups.stack([group.total(unit) for group in groups]),
        cells.groups.stack([group.dispersion() for group in groups]),
        method,
        announce([*cells.notes, *notes], depth=2),
    )


def _checked(baseline: tuple[int, int]) -> tuple[int, int]:
    years = list(baseline) if isinstance(baseline, tuple | list) else []
    if len(years) != 2 or not all(map(is_whole_number, years)) or years[0] > years[1]:
        raise ModelError("baseline must be a first and a last year, such as (2015, 2019).")
    return years[0], years[1]
