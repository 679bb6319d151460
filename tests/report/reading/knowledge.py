"""What a reader knows of some whole numbers, and which of them that leaves only one value."""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog
from scipy.sparse.csgraph import connected_components

MOST = 1e9
_SLACK = 1e-5
_ROUNDS = 60


class Knowledge:
    """Each cell is an unknown whole number. Its true value serves only to check the statements,
    and as one solution from which to look for another.
    """

    def __init__(self):
        self.truth = np.zeros(0)
        self.reasons, self._terms, self._ends = [], [], []

    def add_cells(self, truth):
        """Their numbers. A missing value has no cell, which is -1."""
        is_there = np.isfinite(truth)
        cells = np.where(is_there, len(self.truth) + np.cumsum(is_there) - 1, -1)
        self.truth = np.append(self.truth, truth[is_there])
        return cells

    def state(self, reason, terms, low=0, high=0):
        """That some weighted sums lie from ``low`` to ``high``.

        A term is (cells, weights), with one cell for each sum, or (cells, weights, places), where
        the places say which sum each cell is in.
        """
        terms = [(*term, np.arange(len(term[0])))[:3] for term in terms]
        size = max(int(places.max(initial=-1)) for _, _, places in terms) + 1
        for cells, weights, places in terms:
            assert (cells >= 0).all(), reason
            weights = np.broadcast_to(weights, len(cells))
            self._terms.append((weights, places + len(self.reasons), cells))
        self._ends.append((np.broadcast_to(low, size), np.broadcast_to(high, size)))
        self.reasons += [reason] * size

    def system(self):
        weights, places, cells = map(np.concatenate, zip(*self._terms, strict=True))
        shape = len(self.reasons), len(self.truth)
        sums = sparse.csr_array((weights.astype(float), (places, cells)), shape)
        sums.eliminate_zeros()
        low, high = map(np.concatenate, zip(*self._ends, strict=True))
        is_false = (sums @ self.truth < low - _SLACK) | (sums @ self.truth > high + _SLACK)
        assert not is_false.any(), {self.reasons[place] for place in np.flatnonzero(is_false)}
        return sums, low, high

    def pinned(self, wanted):
        """Those of the ``wanted`` cells that can have no value but the true one."""
        sums, low, high = self.system()
        least, most = propagate(sums, low, high)
        is_wanted = np.isin(np.arange(len(least)), wanted)
        is_pinned = least == most
        free = np.flatnonzero(~is_pinned)
        # From here on, each figure is a move away from the truth, of no more than 1.
        moves = np.clip(np.column_stack([least, most]) - self.truth[:, None], -1, 1)[free]
        low, high, sums = low - sums @ self.truth, high - sums @ self.truth, sums[:, free]
        # A small enough move breaks no statement that has room on both sides.
        binds = np.flatnonzero((low > -_SLACK) | (high < _SLACK))
        sums, low, high = sums[binds], low[binds], high[binds]
        is_pinned[free] = _cannot_move(sums, low > -_SLACK, high < _SLACK, moves, is_wanted[free])
        return np.flatnonzero(is_pinned & is_wanted)


def propagate(sums, low, high):
    """The least and the most that each cell can be, by taking one statement at a time."""
    least, most = np.zeros(sums.shape[1]), np.full(sums.shape[1], MOST)
    # Each statement is turned into two of the form "this sum is at most that".
    limits = np.concatenate([high, -low])
    is_limit = np.flatnonzero(np.isfinite(limits))
    terms, limits = sparse.vstack([sums, -sums], "csr")[is_limit].tocoo(), limits[is_limit]
    places, cells, weights = terms.row, terms.col, terms.data
    is_added = weights > 0
    for _ in range(_ROUNDS):
        width = (most - least).sum()
        own = np.where(is_added, least[cells], most[cells])
        room = limits - np.bincount(places, weights * own, len(limits))
        ends = own + room[places] / weights
        np.minimum.at(most, cells[is_added], np.floor(ends[is_added] + _SLACK))
        np.maximum.at(least, cells[~is_added], np.ceil(ends[~is_added] - _SLACK))
        if (most - least).sum() == width:
            break
    return least, most


def _cannot_move(sums, cannot_fall, cannot_rise, moves, is_wanted):
    """Linear programs take all the statements at once.

    Each pushes the cells that have not yet moved in a random direction. If neither a push nor its
    opposite moves any, then none can move.
    """
    _, parts = connected_components(sparse.block_array([[None, sums.T], [sums, None]]))
    random, is_still = np.random.default_rng(0), is_wanted.copy()
    is_equal = cannot_fall & cannot_rise
    signs = np.where(cannot_rise, 1.0, -1.0)[:, None]
    while is_still.any():
        is_linked = np.isin(parts, parts[: len(is_still)][is_still])
        cells, places = is_linked[: len(is_still)], is_linked[len(is_still) :]
        equal = sums[places & is_equal][:, cells]
        at_most = (sums * signs).tocsr()[places & ~is_equal][:, cells]
        ends = np.where(is_still[:, None] | (moves == 0), moves, np.copysign(np.inf, moves))[cells]
        push, before = random.normal(size=cells.sum()) * is_still[cells], is_still.sum()
        for costs in (push, -push):
            zeros = np.zeros(at_most.shape[0]), np.zeros(equal.shape[0])
            found = linprog(costs, at_most, zeros[0], equal, zeros[1], ends)
            assert found.success, found.message
            is_still[cells] &= np.abs(found.x) < _SLACK
        if is_still.sum() == before:
            break
    return is_still
