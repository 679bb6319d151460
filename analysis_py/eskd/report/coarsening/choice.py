"""Choosing the narrowest periods or age bands in which an item's series can be shown."""

import re
from collections.abc import Collection, Iterable
from functools import cache, partial
from itertools import pairwise

import pandas as pd

from eskd.report.catalog import Item, Layout, Pooling
from eskd.report.coarsening.periods import equal_periods, longer_periods
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.tables import Table
from eskd.report.series import series_of

MOST_HIDDEN = 0.25

_AGES = re.compile(r"(\d+)(?:-(\d+)|(\+))?")


def choose_pooling(
    table: Table, item: Item, policy: Policy, part_years: Collection[int] = ()
) -> Pooling | None:
    """None if every series can be shown as it is, or if pooling would not help."""
    rows = table.rows[table.is_in(item)]
    counts = _counts_behind(table, item)
    if table.layout.shape or item.options.get("chart") == "lexis" or not counts:
        return None
    trial = _Trial(rows, item.table, counts, policy)
    if item.pools_years:
        return _periods(trial, part_years)
    if item.options.get("pool") == "periods":
        return _longer_periods(trial)
    return _bands(trial, item) if item.options.get("pool") != "none" else None


def _counts_behind(table: Table, item: Item) -> list[str]:
    layout, column = table.layout, item.lead
    if column in layout.counts or column == "person_years" or not column:
        return [column] if column else []
    is_in = table.is_in(item).to_numpy()
    formulas = [formula for formula in table.formulas.of(column) if (formula.rows & is_in).any()]
    own = layout.bases.get(column, [*layout.counts, *layout.guards])
    return list(dict.fromkeys([*own, *(name for formula in formulas for name in formula.counts)]))


class _Trial:
    """What would be hidden if one label's values were pooled."""

    def __init__(
        self, rows: pd.DataFrame, layout: Layout, counts: list[str], policy: Policy
    ) -> None:
        self.rows, self.layout, self.counts, self.policy = rows, layout, counts, policy
        self.series = cache(partial(series_of, rows, layout))

    def hidden(self, column: str, labels: pd.Series) -> pd.Series:
        """By series and pooled label. A cell with no events says little, so it is left out."""
        series = self.series(column)
        sums = self.rows[self.counts].groupby([series, labels]).sum(skipna=False)
        if column == "year" and not pd.api.types.is_numeric_dtype(labels):
            # A period that begins before a series does will be not available, rather than hidden.
            starts = self.rows[column].groupby(series).transform("min")
            begins = labels.str[:4].astype(float)
            is_early = (begins < starts).groupby([series, labels]).any()
            sums = sums[~(is_early & is_early.groupby(level=0).transform("size").gt(1))]
        is_hidden = sums.apply(self.policy.is_hidden).any(axis=1)
        return is_hidden[is_hidden | (sums != 0).all(axis=1)].rename_axis(["series", "label"])

    def sparse(self, column: str, labels: pd.Series) -> set[int]:
        shares = self.hidden(column, labels).groupby("series").mean()
        return set(shares.index[shares > MOST_HIDDEN])


def _periods(trial: _Trial, part_years: Collection[int]) -> Pooling | None:
    held = trial.rows["year"]
    if not pd.api.types.is_numeric_dtype(held):
        return None
    # The subgroups of a table may begin long after its total does.
    first = held.groupby(trial.series("year")).min().quantile(0.5, interpolation="lower")
    years = sorted({int(year) for year in held[held >= first]} - set(part_years))
    if len(years) < 2 or len(years) < (years[-1] - years[0] + 1) / 2:
        return None
    span = years[-1] - years[0] + 1
    widths = sorted({span // periods for periods in range(2, span // 2 + 1)})
    # One period shows no trend, so it serves only if no shorter ones help.
    shorter = (equal_periods(years, width) for width in widths)
    return _best(trial, "year", held, shorter, [equal_periods(years, span)])


def _longer_periods(trial: _Trial) -> Pooling | None:
    """For a share or rate whose `period` is text: a month such as 2014-03, or a year."""
    held = trial.rows["period"].astype(str)
    return _best(trial, "period", held, longer_periods(sorted(held.unique())))


def _best(
    trial: _Trial, column: str, held: pd.Series, *rounds: Iterable[dict[int | str, str]]
) -> Pooling | None:
    """The first way that leaves the fewest series sparse, from the first round that helps any."""
    sparse = trial.sparse(column, held)
    best, fewest = None, len(sparse)
    for ways in rounds:
        for labels in ways:
            if fewest and (left := len(sparse & trial.sparse(column, held.map(labels)))) < fewest:
                best, fewest = Pooling(column, labels), left
        if best:
            break
    return best


def _bands(trial: _Trial, item: Item) -> Pooling | None:
    rows = trial.rows
    for column in (key for key in item.table.sums_over if key in item.table.keys):
        groups: list[str | None] = [None] if re.search(r"(^|_)age($|_)", column) else []
        if column == "level" and "characteristic" in rows:
            groups = [g for g in rows["characteristic"].unique() if re.search(r"(^|_)age", str(g))]
        for group in groups:
            own = rows if group is None else rows[rows["characteristic"] == group]
            labels = _wider_bands(_Trial(own, trial.layout, trial.counts, trial.policy), column)
            if labels:
                return Pooling(column, labels, group)
    return None


def _wider_bands(trial: _Trial, column: str) -> dict[int | str, str]:
    """From the youngest up, bands join until they can be shown. The oldest may join those below."""
    held = trial.rows[column]
    ages = {n: found for n in held.unique() if isinstance(n, str) and (found := _AGES.fullmatch(n))}
    bands = sorted(ages, key=lambda name: int(ages[name][1]))
    follow = (int(ages[b][1]) == int(ages[a][2] or ages[a][1]) + 1 for a, b in pairwise(bands))
    if len(bands) < 3 or not all(follow):
        return {}
    # No band would be wide enough for these.
    too_few = trial.sparse(column, held.map(dict.fromkeys(bands, "")))
    joined: list[list[str]] = [[]]
    for band in bands:
        joined[-1].append(band)
        hidden = trial.hidden(column, held.map(dict.fromkeys(joined[-1], "")))
        hidden = hidden[~hidden.index.get_level_values("series").isin(too_few)]
        if not hidden.mean() > MOST_HIDDEN:
            joined.append([])
    rest = joined.pop()
    if len(joined) < 2:
        return {}
    joined[-1] += rest
    labels: dict[int | str, str] = {}
    for first, *others in (own for own in joined if own[1:]):
        last = ages[others[-1]]
        name = f"{ages[first][1]}+" if last[3] else f"{ages[first][1]}-{last[2] or last[1]}"
        labels |= dict.fromkeys([first, *others], name)
    return labels
