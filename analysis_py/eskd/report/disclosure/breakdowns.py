"""Which breakdowns of a table leave nobody out, so that a part with no row is a true zero.

Rounded or hidden counts cannot tell that, so it is read from the true ones. It is said of a whole
table, and so tells nothing of one cell.
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from eskd.charts.labels import TOTAL
from eskd.report.catalog import Layout

# A year may have no row for want of records.
_TIMES = ("year", "period")


class Breakdown(NamedTuple):
    """The count ``column`` by ``label``, within the rows of one characteristic."""

    column: str
    label: str
    characteristic: Any


class Families:
    """The rows that are parts of one total, by their places among ``rows``."""

    def __init__(self, rows: pd.DataFrame, layout: Layout) -> None:
        self.keys = [name for name in layout.keys if name in layout.labels]
        self.labels = [n for n in layout.sums_over if n in self.keys and n not in _TIMES]
        values = rows[self.keys].to_numpy(object, copy=True)
        values[pd.isna(values)] = None
        self.rows = [dict(zip(self.keys, own, strict=True)) for own in values]
        self._places = {self._key(row): place for place, row in enumerate(self.rows)}
        self._parts: dict[tuple[Any, ...], list[int]] = defaultdict(list)
        for place, row in enumerate(self.rows):
            for label in (label for label in self.labels if row[label] != TOTAL):
                self._parts[label, self._key(row, label)].append(place)

    def has(self, row: Mapping[str, Any]) -> bool:
        return self._key(row) in self._places

    def of(self, row: Mapping[str, Any], label: str) -> tuple[int, list[int]] | None:
        """The total and the parts that differ from this row only in ``label``, if both exist."""
        parts = self._parts.get((label, self._key(row, label)))
        total = self._places.get(self._key(row, label))
        if total is None and label == "level":
            total = self._places.get(self._key(row, label, "characteristic"))
        return (total, parts) if parts and total is not None and row[label] != TOTAL else None

    def _key(self, row: Mapping[str, Any], *summed: str) -> tuple[Any, ...]:
        return tuple(TOTAL if name in summed else row[name] for name in self.keys)


def complete_breakdowns(rows: pd.DataFrame, layout: Layout) -> frozenset[Breakdown]:
    """Those whose parts add up exactly to their total, wherever ``rows`` has both."""
    if layout.shape or not (layout.counts and layout.sums_over):
        return frozenset()
    families, adds_up = Families(rows, layout), dict[Breakdown, bool]()
    counts = {name: rows[name].astype(float).tolist() for name in layout.counts}
    for place, row in enumerate(families.rows):
        for label in families.labels:
            total, parts = families.of(row, label) or (0, [])
            for column, values in counts.items() if parts[:1] == [place] else ():
                breakdown = Breakdown(column, label, row.get("characteristic"))
                is_equal = sum(values[part] for part in parts) == values[total]
                adds_up[breakdown] = adds_up.get(breakdown, True) and is_equal
    return frozenset(breakdown for breakdown, is_complete in adds_up.items() if is_complete)
