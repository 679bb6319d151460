"""Joinpoint regression: the years in which the trend of a rate changes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from eskd.base.errors import FitError, ModelError
from eskd.stats.arguments import is_whole_number, name_list
from eskd.stats.frames import Data, Floats, are_whole, numbers, refuse, take_columns
from eskd.stats.groups import Groups
from eskd.stats.joinpoints.search import count_placements
from eskd.stats.joinpoints.series import Tables, fit_series, unfitted_series
from eskd.stats.reporting import Result, announce
from eskd.stats.threads import single_threaded

_FEWEST_YEARS = 3
_YEARS_PER_JOINPOINT = 5
_MOST_PLACEMENTS = 10**8


@dataclass(frozen=True, repr=False)
class JoinpointFit(Result):
    """Tables have the ``by`` columns first. ``lower`` to ``upper`` is a 95% confidence interval.

    Attributes
    ----------
    segments
        ``from_year``, ``to_year``, ``annual_percent_change``, ``lower``, ``upper``, ``p_value``.
    average
        The average annual percent change over all the years, in the same columns but ``p_value``.
    joinpoints
        ``year``, ``lower``, ``upper``.
    fitted
        ``year``, ``rate``, ``fitted_rate``, ``lower``, ``upper``, ``is_joinpoint``.
    criteria
        For each number of ``joinpoints``: ``sum_of_squares``, ``bic3``, ``is_chosen``.
    """

    segments: pd.DataFrame
    average: pd.DataFrame
    joinpoints: pd.DataFrame
    fitted: pd.DataFrame
    criteria: pd.DataFrame
    is_weighted: bool
    notes: tuple[str, ...]

    @property
    def description(self) -> str:
        method = "Weighted joinpoint" if self.is_weighted else "Joinpoint"
        return f"{method} regression of {len(self.fitted):,} rates, with joinpoints chosen by BIC3"

    @property
    def table(self) -> pd.DataFrame:
        return self.segments

    @property
    def _plotted(self) -> pd.DataFrame:
        return self.fitted

    @property
    def _printed(self) -> list[tuple[str, pd.DataFrame]]:
        more = [("Joinpoints", self.joinpoints), ("Average annual percent change", self.average)]
        return [(self.description, self.segments), *(more if len(self.joinpoints) else [])]


@single_threaded
def joinpoint(
    data: Data,
    *,
    year: str,
    rate: str,
    std_error: str | None = None,
    max_joinpoints: int = 3,
    min_joinpoints: int = 0,
    by: str | Sequence[str] | None = None,
) -> JoinpointFit:
    """Fit a continuous piecewise line to the log rate, and give each segment's annual change.

    Every placement of the joinpoints at observed years is compared by least squares. At least two
    years lie between two joinpoints, before the first and after the last. The number of joinpoints
    ``k`` is that with the lowest BIC3, ``log(sum of squares / n) + (3k + 2) log(n) / n``.

    Confidence intervals and p-values come from the profile likelihood. They allow for the years of
    the joinpoints having been estimated, but take their number as known.

    Parameters
    ----------
    data
        A pandas frame, an Arrow table or a DuckDB relation, with one row per year and group.
    year, rate
        Columns. Years may be unevenly spaced. Every rate must be above 0.
    std_error
        A column with the standard error of the rate. Each year then has the weight
        ``(rate / std_error) ** 2``. The scatter about the line still sets the width of the
        confidence intervals.
    max_joinpoints, min_joinpoints
        The numbers of joinpoints to compare. One joinpoint needs 7 years, and each further one 5
        more. For a shorter series the numbers are lowered, with a note.
    by
        One or more columns. Each group has its own joinpoints.

    Raises
    ------
    ModelError
        For a repeated year, or a rate or standard error that is missing or not above 0.
    FitError
        If no series has three years. If only some are so short, they get NaN and a note.

    References
    ----------
    Kim HJ, Fay MP, Feuer EJ, Midthune DN (2000). Permutation tests for joinpoint regression with
    applications to cancer rates. Statistics in Medicine 19:335-351.

    Kim HJ, Chen HS, Midthune D, et al. (2023). Data-driven choice of a model selection method in
    joinpoint regression. Journal of Applied Statistics 50:1992-2013.

    Examples
    --------
    >>> rates = [100, 106, 110, 116, 121, 128, 124, 121, 116, 113]
    >>> series = pd.DataFrame({"year": range(2010, 2020), "rate": rates})
    >>> fit = eskd.joinpoint(series, year="year", rate="rate", max_joinpoints=1)
    >>> fit.segments.drop(columns="p_value").round(1)
       from_year  to_year  annual_percent_change  lower  upper
    0       2010     2015                    5.0    4.6    5.3
    1       2015     2019                   -3.0   -3.8   -2.7
    """
    counts = (min_joinpoints, max_joinpoints)
    if not all(map(is_whole_number, counts)) or not 0 <= counts[0] <= counts[1]:
        raise ModelError(
            "min_joinpoints and max_joinpoints must be whole numbers from 0, in that order."
        )
    labels = name_list(by)
    frame = take_columns(data, [*labels, year, rate, *([std_error] if std_error else [])])
    if not len(frame):
        raise FitError("The data has no rows.")
    years, rates, weights = numbers(frame, year), numbers(frame, rate), np.ones(len(frame))
    refuse(rates <= 0, f"{rate} not above 0, which has no logarithm. Pool years or groups.")
    if std_error:
        errors = numbers(frame, std_error)
        refuse(errors <= 0, f"{std_error} not above 0. Correct it, or give no std_error.")
        weights = (rates / errors) ** 2
    groups = Groups(frame, labels)
    refuse(
        frame.duplicated([*labels, year], keep=False),
        f"the same {year} as another. Keep one row for each, or name the groups in by.",
    )
    if max(map(len, groups.rows)) < _FEWEST_YEARS:
        raise FitError(f"A trend needs at least {_FEWEST_YEARS} years, and no series has so many.")

    ordered = [rows[np.argsort(years[rows])] for rows in groups.rows]
    fits = [_fit(years[rows], rates[rows], weights[rows], *counts) for rows in ordered]
    if are_whole(years):
        fits = [(_with_whole_years(tables), notes) for tables, notes in fits]
    stacked = Tables(*map(groups.stack, zip(*(tables for tables, _ in fits), strict=True)))
    notes = announce(groups.notes([notes for _, notes in fits]), depth=2)
    return JoinpointFit(*stacked, is_weighted=bool(std_error), notes=notes)


def _fit(
    years: Floats, rates: Floats, weights: Floats, fewest: int, most: int
) -> tuple[Tables, list[str]]:
    if len(years) < _FEWEST_YEARS:
        return unfitted_series(years, rates), [f"A trend needs at least {_FEWEST_YEARS} years."]
    notes = []
    if (allowed := (len(years) - 2) // _YEARS_PER_JOINPOINT) < most:
        notes.append(f"max_joinpoints is lowered to {allowed}, since there are {len(years)} years.")
        fewest, most = min(fewest, allowed), allowed
    if count_placements(len(years), most) > _MOST_PLACEMENTS:
        raise ModelError(
            f"There are too many ways to place {most} joinpoints among {len(years):,} years. "
            "Lower max_joinpoints."
        )
    return fit_series(years, rates, weights, range(fewest, most + 1)), notes


def _with_whole_years(tables: Tables) -> Tables:
    span = {"from_year": np.int64, "to_year": np.int64}
    return tables._replace(
        segments=tables.segments.astype(span),
        average=tables.average.astype(span),
        joinpoints=tables.joinpoints.astype(np.int64),
        fitted=tables.fitted.astype({"year": np.int64}),
    )
