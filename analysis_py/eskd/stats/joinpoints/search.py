"""The exhaustive search for the joinpoints of a continuous piecewise line.

A placement is a choice of joinpoints among the observed years. The least sum of squares up to a
joinpoint is a quadratic in the height of the line there. So one more segment costs a few
operations, and the placements that begin alike share the work.
"""

from collections.abc import Iterator
from math import comb
from typing import NamedTuple

import numpy as np

from eskd.stats.frames import Floats, Integers

# The least number of points between two joinpoints, and between a joinpoint and an end of the
# series, with the end counted.
POINTS_BETWEEN = 2

_STEP = POINTS_BETWEEN + 1
_BLOCK = 512


class _Beginnings(NamedTuple):
    """Rows of positions from 0, with the least sum of squares ``a h^2 - 2 b h + c`` of each."""

    positions: Integers
    a: Floats
    b: Floats
    c: Floats

    def squares(self) -> Floats:
        """The least sum of squares over all heights ``h`` at the last position."""
        return self.c - self.b**2 / self.a

    def take(self, rows: Integers) -> "_Beginnings":
        return _Beginnings(self.positions[rows], self.a[rows], self.b[rows], self.c[rows])


def count_placements(points: int, joinpoints: int) -> int:
    return comb(points - POINTS_BETWEEN * (joinpoints + 1), joinpoints)


class Search:
    """``x`` is increasing. A sum of squares below ``rounding`` is given as that value."""

    def __init__(self, x: Floats, y: Floats, weights: Floats) -> None:
        y = y - np.average(y, weights=weights)
        self.rounding = float(1e-12 * weights @ y**2 + 1e-24 * weights.sum())
        self._points = len(x)
        first = weights[:1]
        self._start = _Beginnings(np.zeros((1, 1), np.intp), first, first * y[0], first * y[0] ** 2)

        # Element [i, j] is a weighted sum over the points after i, up to and including j. A point
        # lies the share s of the way from i to j, and r is 1 - s.
        distance = x - x[:, None]
        after = weights * (distance > 0)
        length = np.where(distance > 0, distance, 1)
        w, wy, yy = (np.cumsum(after * y**power, axis=1) for power in range(3))
        s, sy = (np.cumsum(after * distance * y**power, axis=1) / length for power in range(2))
        ss = np.cumsum(after * distance**2, axis=1) / length**2
        self._sums = np.array([w - 2 * s + ss, s - ss, ss, wy - sy, sy, yy])

    def best(
        self, joinpoints: int, *, within: float = 1, flat: int | None = None
    ) -> tuple[Integers, Floats]:
        """The placements whose sum of squares is at most ``within`` times the least, best first.

        A placement is a row of positions that begins and ends with those of the series. The
        segment numbered ``flat``, from 0, is held to a slope of 0.
        """
        bound, found = np.inf, []

        def complete(begun: _Beginnings) -> Iterator[_Beginnings]:
            segment = begun.positions.shape[1] - 1
            if segment > joinpoints:
                yield begun
                return
            longer = self._extend(begun, joinpoints - segment, is_flat=segment == flat)
            # More points can only add to a sum of squares, so no better placement is passed over.
            hopeful = np.flatnonzero(longer.squares() <= bound)
            for start in range(0, len(hopeful), _BLOCK):
                yield from complete(longer.take(hopeful[start : start + _BLOCK]))

        for block in complete(self._start):
            squares = np.maximum(block.squares(), self.rounding)
            bound = min(bound, within * squares.min())
            found.append((block.positions[squares <= bound], squares[squares <= bound]))
            if bound == self.rounding:
                break
        positions, squares = map(np.concatenate, zip(*found, strict=True))
        order = np.argsort(squares, kind="stable")[: np.count_nonzero(squares <= bound)]
        return positions[order], squares[order]

    def _extend(self, begun: _Beginnings, remaining: int, *, is_flat: bool) -> _Beginnings:
        """Add a segment in every way that leaves room for the ``remaining`` joinpoints."""
        starts, end = begun.positions[:, -1], self._points - 1
        if remaining:
            latest = end - POINTS_BETWEEN - _STEP * (remaining - 1)
            earliest = np.where(starts, starts + _STEP, POINTS_BETWEEN)
            rows, ends = np.nonzero(np.arange(latest + 1) >= earliest[:, None])
        else:
            rows, ends = np.arange(len(starts)), np.full(len(starts), end)
        positions, a, b, c = begun.take(rows)
        rr, rs, ss, ry, sy, yy = self._sums[:, starts[rows], ends]
        positions, a, b, c = np.column_stack([positions, ends]), a + rr, b + ry, c + yy
        if is_flat:
            return _Beginnings(positions, a + 2 * rs + ss, b + sy, c)
        return _Beginnings(positions, ss - rs**2 / a, sy - rs * b / a, c - b**2 / a)
