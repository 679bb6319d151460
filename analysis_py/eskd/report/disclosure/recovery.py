"""Small counts that the sums leave open, but that a reader can still work out.

A hidden count is at least 1, so eleven of them that add up to 11 are all known. So each small count
must have a witness. That is a change of the hidden counts, within their bounds, which keeps every
sum and moves that count by at least 1.
"""

from collections.abc import Collection, Sequence

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse.csgraph import connected_components

from eskd.report.disclosure.ledger import Ledger, Line, Rank
from eskd.stats.frames import Integers

# The cells among which a witness is first sought, and the most that are ever searched.
_NEAREST, _FARTHEST = 150, 10_000
_RANK_COST = 20.0


def further_cover(ledger: Ledger, lines: Sequence[Line], held_back: Collection[int]) -> set[int]:
    """The cells to hide as well, so that every small count of a table has a witness."""
    if not lines:
        return set()
    search = _Search(ledger, lines, held_back)
    before = search.is_hidden.copy()
    search.find_free_witnesses()
    for cell in np.flatnonzero(search.lacks_witness):
        if search.lacks_witness[cell]:
            search.buy_witness(int(cell))
    return set(map(int, np.flatnonzero(search.is_hidden & ~before)))


class _Search:
    def __init__(self, ledger: Ledger, lines: Sequence[Line], held_back: Collection[int]) -> None:
        cells, most = ledger.cells, ledger.threshold
        rows = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
        signs = [sign for line in lines for sign in (-1.0, *[1.0] * (len(line) - 1))]
        places = [cell for line in lines for cell in line]
        self.sums = sparse.csc_array((signs, (rows, places)), shape=(len(lines), len(cells)))
        self.by_line = self.sums.tocsr()
        values = np.array([cell.value for cell in cells])
        self.ranks = np.array([cell.rank for cell in cells])
        is_small, is_used = (values > 0) & (values <= most), np.diff(self.sums.indptr) > 0
        self.is_hidden = is_used & (is_small | [not cell.is_known for cell in cells])
        self.is_hidden[list(held_back)] = True
        self.lacks_witness = is_used & is_small & [cell.is_stated for cell in cells]
        # Where only 1 is small, no further hiding helps a count that is seen to be small.
        shows_size = np.array([cell.shows_size for cell in cells]) & (most > 1)
        least = np.where(shows_size & ~is_small, most + 1, self.ranks > Rank.UNPUBLISHED)
        self.falls = np.clip(values - least, 0, 2)
        self.rises = np.where(shows_size & is_small, np.minimum(most - values, 2), 2)
        self.costs = np.sqrt([cell.worth + 1 for cell in cells]) * _RANK_COST ** np.maximum(
            self.ranks - 1, 0
        )

    def find_free_witnesses(self) -> None:
        """One change of the hidden cells, pushed in a random direction, is a witness for many."""
        rng, free = np.random.default_rng(0), np.flatnonzero(self.is_hidden)
        sums = self.sums[:, free]
        _, groups = connected_components(abs(sums.T) @ abs(sums), directed=False)
        failures = 0
        while failures < 2 and self.lacks_witness.any():
            is_open = np.isin(groups, groups[self.lacks_witness[free]])
            cells, lacking = free[is_open], self.lacks_witness.sum()
            push = rng.uniform(1, 2, len(cells)) * rng.choice([-1, 1], len(cells))
            push = np.where(self.falls[cells] == 0, abs(push), push)
            push = np.where(self.rises[cells] == 0, -abs(push), push) * self.lacks_witness[cells]
            change = milp(
                -push,
                constraints=LinearConstraint(self._sums_of(cells), 0, 0),
                bounds=Bounds(-np.minimum(self.falls[cells], 1), np.minimum(self.rises[cells], 1)),
            ).x
            self.lacks_witness[cells[np.abs(change) > 0.999]] = False
            failures += self.lacks_witness.sum() > 0.9 * lacking

    def buy_witness(self, cell: int) -> None:
        """Hide the cheapest cells that give this one a witness. Look further to spare a total."""
        size, best = _NEAREST, None
        while True:
            near = self._around(cell, size)
            for step in (1, -1):
                if best is None or self._cost(best):
                    found = (own for own in (best, self._cheapest(near, step)) if own is not None)
                    best = min(found, key=self._cost, default=None)
            is_cheap = best is not None and all(
                self.is_hidden[best] | (self.ranks[best] < Rank.HEADLINE)
            )
            if is_cheap or len(near) < size or size >= _FARTHEST:
                break
            size *= 4
        if best is not None:
            self.is_hidden[best], self.lacks_witness[best] = True, False

    def _cost(self, cells: Integers) -> float:
        return float(self.costs[cells] @ ~self.is_hidden[cells])

    def _around(self, cell: int, size: int) -> Integers:
        """The cell, and then those that are fewest lines away."""
        near = edge = np.array([cell])
        while len(edge) and len(near) < size:
            lines = np.unique(self.sums[:, edge].indices)
            edge = np.setdiff1d(self.by_line[lines].indices, near)
            near = np.r_[near, edge]
        return near

    def _cheapest(self, cells: Integers, step: int) -> Integers | None:
        """The cells that change if the first rises or falls."""
        size, sums = len(cells), self._sums_of(cells)
        least, most = np.zeros(2 * size), np.r_[self.rises[cells], self.falls[cells]]
        forced, barred = (0, size) if step > 0 else (size, 0)
        least[forced], most[barred] = 1, 0
        if not most[forced]:
            return None
        best = milp(
            np.tile(self.costs[cells] * ~self.is_hidden[cells] + 0.01, 2),
            constraints=LinearConstraint(sparse.hstack([sums, -sums]), 0, 0),
            bounds=Bounds(least, most),
        )
        return None if best.x is None else cells[np.abs(best.x[:size] - best.x[size:]) > 1e-6]

    def _sums_of(self, cells: Integers) -> sparse.csr_array:
        sums = self.sums[:, cells].tocsr()
        return sums[np.diff(sums.indptr) > 0]
