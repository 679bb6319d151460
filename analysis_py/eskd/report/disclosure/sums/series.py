"""Every series of the report, indexed so that those equal to a given one are quickly found."""

from collections.abc import Sequence

import numpy as np

from eskd.report.disclosure.sums.panels import ABSENT, Panel
from eskd.stats.frames import Floats, Integers

_MOST_SPARE_BITS = 4


def evidence(counts: Floats) -> Floats:
    """For each row, the bits of evidence that another row which equals it is the same people.

    Small counts are often equal by chance. So are the others once the largest are, since groups of
    one size differ only by about the square root of their counts.
    """
    alone = np.log2(1 + counts)
    alike = np.minimum(alone, alone / 2 + 1.5)
    bits: Floats = alike.sum(axis=-1) + (alone - alike).max(axis=-1, initial=0)
    return bits


class Wholes:
    """The series that have any of some places: a row for each, and a column for each place.

    A match must have ``least_bits`` of evidence, the more if many share as many places.
    """

    def __init__(self, cells: Integers, values: Floats, spare_bits: float) -> None:
        shared = (cells != ABSENT).sum(axis=1)
        rivals = np.bincount(shared, minlength=1)[::-1].cumsum()[::-1][shared]
        counts, least_bits = values[cells], np.log2(rivals) + spare_bits
        bits = evidence(counts)
        marks = counts.max(axis=1) * cells.shape[1] + counts.argmax(axis=1)
        kept = np.flatnonzero((bits >= least_bits) & (bits > 0))
        kept = kept[np.argsort(marks[kept], kind="stable")]
        self.cells, self.counts, self.least_bits = cells[kept], counts[kept], least_bits[kept]
        self._marks, self._spare = marks[kept], (bits - least_bits)[kept]

    def equal_at_largest(self, sums: Floats, more_bits: float) -> tuple[Integers, Integers]:
        """Each series, with each row of ``sums`` that equals it where the series is largest."""
        width = sums.shape[1]
        marks = (sums * width + np.arange(width)).ravel()
        first = np.searchsorted(self._marks, marks, "left")
        found = np.searchsorted(self._marks, marks, "right") - first
        series = np.arange(found.sum()) + np.repeat(first - (found.cumsum() - found), found)
        rows = np.repeat(np.arange(len(marks)) // width, found)
        is_enough = (self._spare[series] >= more_bits) & (
            evidence(sums)[rows] >= self.least_bits[series] + more_bits
        )
        return series[is_enough], rows[is_enough]


class Series:
    def __init__(self, panels: Sequence[Panel], values: Floats) -> None:
        self._values = values
        self._spare_bits = min(float(np.log2(len(panels) + 1)) - 1, _MOST_SPARE_BITS)
        distinct = dict.fromkeys(
            (panel.places, tuple(row))
            for panel in panels
            for row in panel.cells[values[panel.cells].any(axis=1)].tolist()
        )
        self._size = len(distinct)
        listed: dict[str, list[tuple[int, int]]] = {}
        for number, (places, cells) in enumerate(distinct):
            for place, cell in zip(places, cells, strict=True):
                if cell != ABSENT:
                    listed.setdefault(place, []).append((number, cell))
        self._at = {place: np.array(own).T for place, own in listed.items()}

    def at(self, places: Sequence[str]) -> Wholes:
        held = [self._at.get(place, np.zeros((2, 0), int)) for place in places]
        is_held = np.zeros(self._size, bool)
        for series, _ in held:
            is_held[series] = True
        rows, cells = is_held.cumsum() - 1, np.full((is_held.sum(), len(places)), ABSENT)
        for column, (series, own) in enumerate(held):
            cells[rows[series], column] = own
        return Wholes(cells, self._values, self._spare_bits)
