"""Working back from rates, shares and confidence intervals to the counts behind them."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import product

import numpy as np
import pandas as pd
from scipy import stats

from report.reading.tables import Table

Z = stats.norm.ppf(0.975)
_SCALES = 10.0 ** np.arange(7)
_AMOUNTS = ("person_years", "population", "expected", "expected_deaths")


@dataclass
class Reading:
    """A column of ``table`` says that ``cells`` lie from ``low`` to ``high``, or, with ``bases``,
    that their shares of those do. ``is_open`` is whether all that it takes is published.
    """

    table: Table
    column: str
    rows: np.ndarray
    cells: np.ndarray
    bases: np.ndarray | None
    low: np.ndarray
    high: np.ndarray
    is_open: np.ndarray
    is_formula: bool = True

    def holds(self, counts):
        """In each row, whether it would be true if the cells had these counts."""
        bases, slack = (1, 1e-3) if self.bases is None else (counts[self.bases], 1e-9)
        own = counts[self.cells]
        return (own >= self.low * bases - slack) & (own <= self.high * bases + slack)


@cache
def _poisson_widths():
    counts = np.arange(1, 200_000.0)[::-1]
    return np.log(stats.gamma.ppf(0.975, counts + 1) / stats.gamma.ppf(0.025, counts)), counts


def _poisson_count(lower, upper):
    return np.interp(np.log(upper / lower), *_poisson_widths())


def _log_normal_count(lower, upper):
    return (2 * Z / np.log(upper / lower)) ** 2


def _wilson_total(lower, upper):
    lower, upper = np.clip([lower, upper], 0, 1)
    return Z**2 / ((np.sqrt(lower * upper) + np.sqrt((1 - lower) * (1 - upper))) ** -2 - 1)


def _greenwood_total(survival, lower, upper):
    """Where nobody is censored, from an interval on the log(-log) scale."""
    error = np.log(np.log(lower) / np.log(upper)) / (2 * Z) * np.log(survival)
    return (1 - survival) / survival / error**2


def _methods(columns, amounts):
    """Each way to a count: the columns that it takes, and the function of them."""
    limits = [(n, n.replace("lower", "upper")) for n in columns if "lower" in n]
    limits = [pair for pair in limits if pair[1] in columns]
    estimates = [n for n in columns if n not in (*amounts, *(n for pair in limits for n in pair))]
    for pair in limits:
        yield pair, _poisson_count
        yield pair, _log_normal_count
        for scale in (1, 100):
            yield pair, lambda low, high, s=scale: _wilson_total(low / s, high / s)
            for name in estimates:
                own = name, *pair
                yield own, lambda *ends, s=scale: _greenwood_total(*(end / s for end in ends))
                yield (
                    own,
                    lambda p, a, b, s=scale: _greenwood_total(1 - p / s, 1 - b / s, 1 - a / s),
                )
    for name in estimates:
        yield (name,), lambda value: value
        for error in (other for other in estimates if "std_error" in other):
            yield (name, error), lambda value, error: (value / error) ** 2
        for amount, scale in product(amounts, _SCALES):
            yield (name, amount), lambda rate, base, s=scale: rate * base / s
            if amount == "person_years" and "expected_deaths" in amounts:
                own = name, amount, "expected_deaths"
                yield own, lambda excess, years, usual, s=scale: excess * years / s + usual


def read_estimates(sums):
    """A method is taken for the rows in which it leads from the true estimates to a true count."""
    ranges = _Ranges(sums.tables)
    with np.errstate(all="ignore"):
        for source in (table for table in sums.tables if not table.source):
            family = [table for table in sums.tables if source in (table, table.source)]
            columns = [name for name in source.shown if name not in source.counts]
            yield from _counts(sums, ranges, family, columns)
            yield from _shares(sums, ranges, family, [n for n in columns if n not in _AMOUNTS])
            for table in family:
                yield from _near_counts(sums, ranges, table, columns)


def _counts(sums, ranges, family, columns):
    source = family[0]
    values = source.truth
    for names, method in _methods(columns, [name for name in _AMOUNTS if name in values]):
        found = method(*(values[name] for name in names))
        for count in source.counts:
            for table, rows in _rows_that_fit(family, found, values[count], values[count] > 12):
                ends, is_open = zip(*(ranges.of(table, name) for name in names), strict=True)
                corners = np.array([method(*corner) for corner in product(*ends)])
                cells, is_open = sums.cells[table, count], np.all(is_open, axis=0)
                yield _reading(table, names[0], rows, cells, None, corners, is_open)


def _near_counts(sums, ranges, table, columns):
    """An adjusted rate is no formula of its count, but one that is barely adjusted is as good.

    A method is taken for a file if it gives nine in ten of its lower counts to the nearest whole.
    """
    for names, method in _methods(columns, [name for name in _AMOUNTS if name in table.truth]):
        ends, is_open = zip(*(ranges.of(table, name) for name in names), strict=True)
        found = np.where(np.all(is_open, axis=0), method(*np.mean(ends, axis=1)), np.nan)
        for count in table.counts:
            truth = table.truth[count]
            is_tried = np.isfinite(found) & (truth > 10) & (truth <= 100)
            is_right, fits = is_tried & (found.round() == truth), np.zeros(table.size, bool)
            for rows in table.files.values() if is_right.any() else ():
                if is_right[rows].sum() >= max(10, 0.9 * is_tried[rows].sum()):
                    fits[rows] = is_right[rows]
            if fits.any():
                cells = sums.cells[table, count]
                reading = _reading(table, names[0], fits, cells, None, found.round()[None], fits)
                yield replace(reading, is_formula=False)


def _shares(sums, ranges, family, columns):
    source = family[0]
    for name, count, base in product(columns, source.counts, [*source.counts, *source.keys]):
        share, values = source.truth[name], source.truth[count]
        quotient = values / _base_values(source, count, base)
        is_telling = (values > 12) & (quotient < 1) & (quotient != 0.5)
        for scale, is_rest in product((1, 100), (False, True)):
            own = 1 - share / scale if is_rest else share / scale
            for table, rows in _rows_that_fit(family, own, quotient, is_telling, 1e-12):
                ends, is_open = ranges.of(table, name)
                ends = 1 - ends / scale if is_rest else ends / scale
                bases = (
                    sums.totals(table, count, base)
                    if base in table.keys
                    else sums.cells[table, base]
                )
                yield _reading(table, name, rows, sums.cells[table, count], bases, ends, is_open)


@cache
def _base_values(table, count, base):
    """Another count of the row, or the count's total over a label."""
    if base in table.counts:
        return table.truth[base]
    counts, others = pd.Series(table.truth[count]), [key for key in table.keys if key != base]
    is_total = table.labels[base].eq("all")
    margins = [key for key in others if base != "level" or key != "characteristic"]
    own = counts.where(is_total).groupby(table.groups(others)).transform("max")
    grand = counts.where(is_total).groupby(table.groups(margins)).transform("max")
    return (
        own.fillna(grand).fillna(counts.groupby(table.groups(others)).transform("sum")).to_numpy()
    )


def _rows_that_fit(family, found, truth, is_telling, tolerance=1e-6):
    """A pooled row is worked out by the method of its own rows."""
    fits = np.abs(found - truth) <= tolerance * truth
    tried = (is_telling & np.isfinite(found)).sum()
    if (fits & is_telling).sum() < max(1, min(3, tried), tried / 50):
        return
    yield family[0], fits
    for table in family[1:]:
        own = pd.Series(fits).where(np.isfinite(found) & (truth > 0))[table.joins.index]
        yield table, own.astype(float).groupby(table.joins).min().eq(1).to_numpy()


def _reading(table, column, fits, cells, bases, ends, is_open):
    rows = np.flatnonzero(fits & np.isfinite(ends).all(axis=0) & (cells >= 0))
    rows = rows if bases is None else rows[bases[rows] >= 0]
    low, high = ends.min(axis=0)[rows], ends.max(axis=0)[rows]
    bases = None if bases is None else bases[rows]
    return Reading(table, column, rows, cells[rows], bases, low, high, is_open[rows])


class _Ranges:
    """The values that a published figure may have had before its digits were cut."""

    def __init__(self, tables):
        amounts = [
            amount
            for table, name in product(tables, _AMOUNTS)
            if name in table.shown
            for amount in table.truth[name][np.isfinite(table.shown[name])].round(6)
        ]
        self.amounts = np.unique(amounts)
        self.of = cache(self._of)

    def _of(self, table, column):
        """Also whether the reader has it. Any table may have the person-years, and a census has
        the population.
        """
        values = table.shown.get(column, np.full(table.size, np.nan))
        is_open = np.isfinite(values)
        if column in _AMOUNTS:
            is_open |= np.isin(table.truth[column].round(6), self.amounts) | (
                column == "population"
            )
            values = np.where(np.isfinite(values), values, table.truth[column])
        # What is shown as 100.0 was at least 99.995.
        below = np.where(values > 0, half_unit(values * (1 - 1e-9)), half_unit(values))
        return np.array([values - below, values + half_unit(values)]), is_open


def half_unit(values):
    """Estimates have four significant digits, and at least one decimal place."""
    with np.errstate(divide="ignore"):
        return np.minimum(0.05, 0.5 * 10 ** (np.floor(np.log10(np.abs(values))) - 3)) * (1 + 1e-6)
