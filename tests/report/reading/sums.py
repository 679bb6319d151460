"""The sums that a statistician knows from the methods. Each is checked against the warehouse."""

from functools import cache
from itertools import pairwise
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import yaml
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from report.reading.knowledge import Knowledge

TOTAL = "all"
_KNOWN = Path(__file__).with_name("known_sums.yml")
# A label that means something only beside another.
_WITHIN = {"level": ("characteristic", "covariate")}
# Two series are of one cohort if they agree on all the labels of one of these lines.
_AXES = (("year",), ("year", "level"), ("year", "age_group"), ("level", "day"))
# So many digits do not agree by chance.
_ENOUGH_DIGITS = 7


class Sums(Knowledge):
    """``cells`` has those of each table's counts. ``rests`` has the counts that are in no column,
    but are what is left of a total, such as the patients who did not die.
    """

    def __init__(self, tables, connection):
        super().__init__()
        self.tables, self.rests = tables, {}
        self.cells = {(t, c): self.add_cells(t.truth[c]) for t in tables for c in t.counts}
        self.totals = cache(self._totals)
        for table in tables:
            self._within_rows(table)
            for count in table.counts:
                self._pooled(table, count)
                self._along_chains(table, count)
                for key in table.keys:
                    if key in _WITHIN or (
                        key != "characteristic" and TOTAL in set(table.labels[key])
                    ):
                        self.totals(table, count, key)
        self._same_cohorts()
        for name, terms in yaml.safe_load(_KNOWN.read_text("utf-8")).items():
            self._known(connection, name, terms)

    def describe(self, cell):
        if cell in self.rests:
            reason, whole = self.rests[cell]
            return f"what {reason} leaves of {self.describe(whole)}"
        for (table, count), cells in self.cells.items():
            if cell in cells:
                return table.describe(np.flatnonzero(cells == cell)[0], count)
        return "a total that no table has"

    def add_up(self, reason, wholes, parts, families=None, has_rest=True):
        """``parts`` are pairs of cells and their places among the ``wholes``.

        A family of sums is known to be exact only if all of them are. It is left out if its parts
        ever exceed their whole. Returns whether each sum is kept.
        """
        cells, places = map(np.concatenate, zip(*parts, strict=True))
        is_there = (cells >= 0) & (wholes[places] >= 0)
        cells, places = cells[is_there], places[is_there]
        rest = self.truth[wholes] - np.bincount(places, self.truth[cells], len(wholes))
        rest = pd.Series(rest).where(np.isin(np.arange(len(wholes)), places))
        family = rest.groupby(np.zeros(len(rest)) if families is None else families)
        is_kept = (rest.notna() & family.transform("min").ge(0)).to_numpy()
        rests = self.add_cells(rest.where(is_kept & family.transform("max").gt(0)).to_numpy())
        if has_rest:
            self.rests |= {r: (reason, w) for r, w in zip(rests, wholes, strict=True) if r >= 0}
        numbers, is_part = np.cumsum(is_kept) - 1, is_kept[places]
        terms = [(wholes[is_kept], -1), (cells[is_part], 1, numbers[places[is_part]])]
        self.state(reason, [*terms, (rests[rests >= 0], 1, numbers[rests >= 0])])
        return is_kept | rest.isna().to_numpy()

    def _totals(self, table, count, key):
        """The cell of each row's total over a label. If no row has it, it is a further unknown."""
        labels, cells = table.labels, self.cells[table, count]
        within = [name for name in _WITHIN.get(key, ()) if name in table.keys]
        others = [name for name in table.keys if name != key]
        sums, margins = table.groups(others), table.groups([n for n in others if n not in within])
        is_total = labels[key].eq(TOTAL).to_numpy()
        is_grand = is_total & labels[within].eq(TOTAL).all(axis=1).to_numpy()
        wholes = np.full(table.size, -1)
        wholes[margins[is_grand]] = cells[is_grand]
        added = pd.Series(np.where(is_total, 0, table.truth[count])).groupby(sums).transform("sum")
        largest = added.groupby(margins).max().reindex(range(table.size)).to_numpy()
        wholes = np.maximum(wholes, self.add_cells(np.where(wholes < 0, largest, np.nan)))
        firsts = np.unique(sums, return_index=True)[1]
        wholes = wholes[margins[firsts]]
        wholes[sums[is_total]] = cells[is_total]
        varied = {*table.layout["sums_over"].split(), "year", "period", "day"}
        families = table.groups([name for name in others if name not in varied])[firsts]
        unseen = _lacks_an_unpublished_part(table, key, sums)
        zeros = self.add_cells(np.zeros(len(unseen)))
        parts = [(cells[~is_total], sums[~is_total]), (zeros, unseen)]
        self.add_up(f"the sum over {key}", wholes, parts, families)
        return wholes[sums]

    def _within_rows(self, table):
        rows = np.arange(table.size)
        for relation in filter(None, table.layout["parts"].split(";")):
            whole, *parts = relation.replace(":", " ").split()
            own = [(self.cells[table, part], rows) for part in parts]
            self.add_up(" and ".join(parts), self.cells[table, whole], own)

    def _pooled(self, table, count):
        if table.source:
            parts = [(self.cells[table.source, count][table.joins.index], table.joins.to_numpy())]
            self.add_up("pooling", self.cells[table, count], parts)

    def _along_chains(self, table, count):
        """Each step of attrition starts from the last. A curve's events only ever rise."""
        shape, cells = table.layout["shape"], self.cells[table, count]
        along = {("chain", "remaining"): "step", ("curve", "events"): "day"}.get((shape, count))
        if not along:
            return
        series = table.groups([key for key in table.keys if key != along])
        order = np.lexsort([table.labels[along].astype(float), series])
        steps = [(one, other) for one, other in pairwise(order) if series[one] == series[other]]
        before, after = np.array(steps, int).reshape(-1, 2).T
        places = np.arange(len(steps))
        if shape == "chain":
            parts = [(cells[after], places), (self.cells[table, "removed"][after], places)]
            self.add_up("a step of attrition", cells[before], parts)
        else:
            self.add_up("the point before", cells[after], [(cells[before], places)])

    def _same_cohorts(self):
        pairs = [np.zeros((0, 2), int)]
        for axes in _AXES:
            points = [
                _points(table, cells, axes, number)
                for number, ((table, count), cells) in enumerate(self.cells.items())
                if set(axes) & set(table.keys) and _is_used(table, count)
            ]
            if not points:
                continue
            points = pd.concat(points)
            points["value"] = self.truth[points["cell"]]
            with duckdb.connect() as scratch:
                scratch.register("points", points)
                pairs.append(scratch.sql(_EQUAL_SERIES).df().to_numpy(int))
        pairs, size = np.concatenate(pairs).T, len(self.truth)
        _, cohorts = connected_components(coo_array((np.ones(pairs.shape[1]), pairs), (size, size)))
        firsts = np.unique(cohorts, return_index=True)[1][cohorts]
        twins = np.flatnonzero(firsts != np.arange(size))
        self.state("the same cohort", [(twins, 1), (firsts[twins], -1)])

    def _known(self, connection, name, terms):
        terms = [self._term(connection, **term) for term in terms]
        if any(term is None for term in terms):
            return
        known = np.intersect1d(terms[0][1], np.concatenate([labels for _, labels in terms[1:]]))
        whole, *parts = (
            (cells[np.isin(labels, known)], np.searchsorted(known, labels[np.isin(labels, known)]))
            for cells, labels in terms
        )
        wholes = self.add_cells(np.bincount(whole[1], self.truth[whole[0]], len(known)))
        self.add_up(name, wholes, [whole])
        # A sum that lacks one of the usual parts says nothing of whether the others are exact.
        sizes = np.bincount(np.concatenate([places for _, places in parts]), minlength=len(known))
        is_true = self.add_up(name, wholes, parts, sizes, has_rest=False)
        assert is_true.all(), f"The warehouse does not bear out this sum: {name}"

    def _term(self, connection, count, where="true", by="''"):
        """Its cells and their labels, or None if the report has no such table."""
        name, count = count.rsplit(".", 1)
        for table in (table for table in self.tables if table.name == name):
            query = f"select *, if({where}, concat_ws('|', {by}), null) from {name} order by all"
            labels, cells = connection.sql(query).df().iloc[:, -1], self.cells[table, count]
            is_in = labels.notna().to_numpy() & (cells >= 0)
            return cells[is_in], labels[is_in].to_numpy(str)
        return None


def _lacks_an_unpublished_part(table, key, sums):
    """A part with no row is zero. A reader cannot see that, if the files leave out its label."""
    summed = set(table.layout["sums_over"].split()) - {"year", "period"}
    if key != "level":
        summed.add("characteristic")
    years = table.groups([name for name in table.keys if name not in (key, *summed)])
    rows = pd.DataFrame({"year": years, "sum": sums, "label": table.labels[key], "is_in": False})
    rows.loc[table.published_rows, "is_in"] = True
    is_out = ~rows.groupby(["year", "label"])["is_in"].transform("any") & rows["label"].ne(TOTAL)
    labels = rows["label"].where(is_out)
    usual, own = (labels.groupby(rows[by]).transform("nunique") for by in ("year", "sum"))
    return np.unique(sums[own < usual])


def _is_used(table, count):
    return count in table.shown or (table.shown and count in table.layout["guards"].split())


def _points(table, cells, axes, number):
    """A table with no such label is all of one level."""
    points = table.labels.reindex(columns=axes, fill_value=TOTAL).set_axis(range(len(axes)), axis=1)
    place = points[0].str.cat(points[1], "|") if axes[1:] else points[0]
    series = number * 10**6 + table.groups([key for key in table.keys if key not in axes])
    return pd.DataFrame({"series": series, "place": place, "cell": cells})[cells >= 0]


_EQUAL_SERIES = f"""
    with likely as (
        select one.series, other.series as twin
        from points as one
        join points as other using (place, value)
        where one.series < other.series and value > 12
        group by all
        having count(distinct value) > 1 and sum(distinct log(value)) > {_ENOUGH_DIGITS}
    )
    select one.cell as one, other.cell as other
    from likely
    join points as one using (series)
    join points as other on other.series = twin and other.place = one.place
    qualify bool_and(one.value = other.value) over (partition by one.series, twin)"""
