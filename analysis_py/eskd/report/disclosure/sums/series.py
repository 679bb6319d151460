"""Every series of the report, indexed so that those equal to a given one are quickly found."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from eskd.report.disclosure.sums.panels import ABSENT, Panel
from eskd.stats.frames import Floats

Places = NDArray[np.intp]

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

    A match must have ``least_bits`` of evidence, which is more where more series could match.
    """

    def __init__(self, cells: Places, tables: Places, values: Floats, spare_bits: float) -> None:
        self.least_bits = float(np.log2(max(len(cells), 1))) + spare_bits
        counts = values[cells]
        bits = evidence(counts)
        marks = counts.max(axis=1) * cells.shape[1] + counts.argmax(axis=1)
        kept = np.flatnonzero((bits >= self.least_bits) & (bits > 0))
        kept = kept[np.argsort(marks[kept], kind="stable")]
        self.cells, self.counts, self.tables = cells[kept], counts[kept], tables[kept]
        self._marks, self._bits = marks[kept], bits[kept]

    def equal_at_largest(self, sums: Floats, least_bits: float) -> tuple[Places, Places]:
        """Each series, with each row of ``sums`` that equals it where the series is largest."""
        rows, width = np.flatnonzero(evidence(sums) >= least_bits), sums.shape[1]
        marks = (sums[rows] * width + np.arange(width)).ravel()
        first = np.searchsorted(self._marks, marks, "left")
        found = np.searchsorted(self._marks, marks, "right") - first
        series = np.arange(found.sum()) + np.repeat(first - (found.cumsum() - found), found)
        is_enough = self._bits[series] >= least_bits
        return series[is_enough], np.repeat(np.repeat(rows, width), found)[is_enough]


class Series:
    def __init__(self, panels: Sequence[Panel], values: Floats) -> None:
        self._values = values
        self._spare_bits = min(float(np.log2(len(panels) + 1)) - 1, _MOST_SPARE_BITS)
        tables: dict[tuple[tuple[str, ...], tuple[int, ...]], int] = {}
        for panel in panels:
            for row in panel.cells[values[panel.cells].any(axis=1)].tolist():
                tables.setdefault((panel.places, tuple(row)), id(panel.entries))
        self._tables = np.array(list(tables.values()))
        listed: dict[str, list[tuple[int, int]]] = {}
        for number, (places, cells) in enumerate(tables):
            for place, cell in zip(places, cells, strict=True):
                if cell != ABSENT:
                    listed.setdefault(place, []).append((number, cell))
        self._at = {place: np.array(own).T for place, own in listed.items()}

    def at(self, places: Sequence[str]) -> Wholes:
        held = [self._at.get(place, np.zeros((2, 0), int)) for place in places]
        is_held = np.zeros(len(self._tables), bool)
        for series, _ in held:
            is_held[series] = True
        rows, cells = is_held.cumsum() - 1, np.full((is_held.sum(), len(places)), ABSENT)
        for column, (series, own) in enumerate(held):
            cells[rows[series], column] = own
        return Wholes(cells, self._tables[is_held], self._values, self._spare_bits)
