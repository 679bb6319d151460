"""A statistician who has a report's CSV files and its methods, and looks for the small counts.

The warehouse only confirms which sums and formulas hold. Every figure comes from the files.
"""

from collections import defaultdict
from itertools import product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from report.reading.estimates import read_estimates
from report.reading.sums import Sums
from support import connect

SMALL = 10
# With rounded counts, 11 and 12 would be shown as 10.
HIDDEN_IF_ROUNDED = 12


def rounded(counts):
    return 5 * np.round(counts / 5)


class Reader:
    """``small`` are the cells of 1 to 10 in the published rows, and ``pinned`` has every small
    count that is left only one possible value, by its place.

    ``unrounded`` are the estimates that come from a true count in a report of rounded ones, and
    ``wrong`` those that do not come from their counts at all.
    """

    def __init__(self, workspace, tables, is_rounded):
        with connect(workspace) as connection:
            self.sums = sums = Sums(tables, connection)
        self.is_rounded, self.unrounded, self.wrong = is_rounded, [], []
        self.readings = list(read_estimates(sums))
        self.fives = np.full(len(sums.truth), -1)
        self.small, wanted = [], list(sums.rests)
        for (table, count), cells in sums.cells.items():
            if count in table.shown:
                self._read_counts(table, count, cells)
            if count in (*table.shown, *table.layout["guards"].split()):
                self._read_asterisks(table, count, cells)
                rows = table.published_rows
                self.small += list(cells[rows][_is_up_to(table.truth[count][rows], SMALL)])
                wanted += list(cells[cells >= 0])
        self._read_estimates()
        wanted = np.array(wanted, int)
        self.cells = sums.pinned(wanted[_is_up_to(sums.truth[wanted], SMALL)])
        self.pinned = {sums.describe(cell): int(sums.truth[cell]) for cell in self.cells}

    def _read_counts(self, table, count, cells):
        shown, is_hidden = table.shown[count], table.hidden[count] & (cells >= 0)
        is_shown = np.isfinite(shown)
        slack = 2 * (shown[is_shown] > 0) * self.is_rounded
        low = np.where(shown[is_shown] > 0, shown[is_shown] - slack, 0)
        self.sums.state(
            f"{table.name} shows {count}", [(cells[is_shown], 1)], low, shown[is_shown] + slack
        )
        most = HIDDEN_IF_ROUNDED if self.is_rounded else np.inf
        self.sums.state(f"{table.name} hides {count}", [(cells[is_hidden], 1)], 1, most)

    def _read_asterisks(self, table, count, cells):
        """If an estimate is hidden just where a count is small, its asterisk says so."""
        values = table.truth[count]
        crude = {
            reading.column
            for reading in self.readings
            if reading.table is table and reading.is_formula
        }
        limits = (SMALL, HIDDEN_IF_ROUNDED) if self.is_rounded else (SMALL,)
        for column, most in product([n for n in table.shown if n not in table.counts], limits):
            is_hidden, is_shown = table.hidden[column], np.isfinite(table.shown[column])
            # With exact counts, a crude rate may be hidden for another count's sake.
            if not is_hidden.any() or (column in crude and not self.is_rounded):
                continue
            if (
                not _is_up_to(values[is_hidden], most).all()
                or _is_up_to(values[is_shown], most).any()
            ):
                continue
            reason = f"{table.name} hides {column} for {count} up to {most}"
            self.sums.state(reason, [(cells[is_hidden], 1)], 1, most)
            is_larger = is_shown & table.hidden.get(count, False)
            self.sums.state(reason, [(cells[is_larger], 1)], most + 1, np.inf)

    def _read_estimates(self):
        """One is taken to come from the rounded counts if, by any method, it could have."""
        truth, near, columns = self.sums.truth, rounded(self.sums.truth), defaultdict(list)
        for reading in self.readings:
            columns[reading.table, reading.column].append(reading)
        for (table, column), readings in columns.items():
            is_read, is_true, is_rounded = np.zeros((3, table.size), bool)
            fits = [(r.holds(truth), r.holds(near) & self.is_rounded) for r in readings]
            for reading, (of_true, of_rounded) in zip(readings, fits, strict=True):
                is_read[reading.rows] |= reading.is_formula
                is_true[reading.rows] |= of_true
                is_rounded[reading.rows] |= of_rounded
            for reading, (of_true, of_rounded) in zip(readings, fits, strict=True):
                self._state(reading, of_true & ~is_rounded[reading.rows], lambda cells: cells, 1)
                self._state(reading, of_rounded, self._in_fives, 5)
            unrounded = is_true & ~is_rounded & self.is_rounded
            wrong = is_read & ~is_true & ~is_rounded
            self.unrounded += [table.describe(row, column) for row in np.flatnonzero(unrounded)]
            self.wrong += [table.describe(row, column) for row in np.flatnonzero(wrong)]

    def _state(self, reading, rows, cells_for, unit):
        rows = rows & reading.is_open
        reason = f"{reading.table.name} shows {reading.column}"
        cells = cells_for(reading.cells[rows])
        low, high = reading.low[rows], reading.high[rows]
        if reading.bases is None:
            self.sums.state(reason, [(cells, unit)], low - 1e-3, high + 1e-3)
        else:
            bases = cells_for(reading.bases[rows])
            self.sums.state(reason, [(cells, 1), (bases, -low)], 0, np.inf)
            self.sums.state(reason, [(cells, 1), (bases, -high)], -np.inf, 0)

    def _in_fives(self, cells):
        """Further unknowns: a fifth of each rounded count."""
        new = np.unique(cells[self.fives[cells] < 0])
        self.fives[new] = self.sums.add_cells(rounded(self.sums.truth[new]) / 5)
        self.sums.state("rounding", [(new, 1), (self.fives[new], -5)], -2, 2)
        return self.fives[cells]


def _is_up_to(counts, most):
    return (counts >= 1) & (counts <= most)


def recovered(counts, is_hidden, sums):
    """The places of the small counts that can have no other whole value.

    Each sum gives weights by place, and the reader knows what it comes to.
    """
    counts, is_hidden = np.asarray(counts, float), np.asarray(is_hidden, bool)
    weights = np.zeros((len(sums), len(counts)))
    for row, terms in zip(weights, sums, strict=True):
        row[list(terms)] = list(terms.values())
    weights, truth = weights[:, is_hidden], counts[is_hidden]
    known = LinearConstraint(weights, weights @ truth, weights @ truth)
    has_moved = np.zeros(len(truth), bool)
    for cell in np.flatnonzero(truth <= 10):
        for low, high in ((truth[cell] + 1, np.inf), (1, truth[cell] - 1)):
            if low <= high and not has_moved[cell]:
                lows, highs = np.ones(len(truth)), np.full(len(truth), np.inf)
                lows[cell], highs[cell] = low, high
                other = milp(
                    0 * truth, constraints=known, integrality=1, bounds=Bounds(lows, highs)
                )
                if other.success:
                    has_moved |= np.abs(other.x - truth) > 0.5
    return list(np.flatnonzero(is_hidden)[(truth <= 10) & ~has_moved])
