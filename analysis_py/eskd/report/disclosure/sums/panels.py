"""Laying a table's counts out as series, which can be compared with those of other tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from eskd.charts.labels import TOTAL
from eskd.report.disclosure.ledger import Ledger
from eskd.report.disclosure.sums.entries import LEVEL, YEAR, Entries, Labels
from eskd.stats.frames import Floats

# In place of a cell, where a table has no row.
ABSENT = -1


@dataclass(frozen=True, eq=False)
class Panel:
    """The series of one table that differ only in the key ``over``.

    ``cells`` has a row for each series, and a column for each of the ``places``, such as years.
    ``is_total`` marks the row of their total, and ``labels`` has those of each cell.
    """

    entries: Entries
    column: str
    over: str | None
    is_yearly: bool
    places: tuple[str, ...]
    cells: NDArray[np.intp]
    is_total: NDArray[np.bool_]
    labels: dict[tuple[int, int], Labels]


def values_of(ledger: Ledger) -> Floats:
    """Each cell's count, and a last one of zero for ``ABSENT``."""
    return np.array([*(cell.value for cell in ledger.cells), 0], float)


def distinct_panels(ledger: Ledger, tables: Sequence[Entries]) -> list[Panel]:
    """Cells that are already known to be one count make one panel, and a lone series needs none
    if it is in another.
    """
    same = np.array([*map(ledger.find, range(len(ledger.cells))), ABSENT])
    values, panels, seen = values_of(ledger), [], set()
    every = [panel for entries in tables for panel in _panels_of(entries)]
    for panel in sorted(every, key=lambda panel: len(panel.cells) == 1):
        cells = same[panel.cells]
        if (panel.places, cells.tobytes()) not in seen and values[cells].any():
            panels.append(replace(panel, cells=cells))
            seen |= {(panel.places, own.tobytes()) for own in (cells, *cells)}
    return panels


def _panels_of(entries: Entries) -> Iterator[Panel]:
    """A table of several years is laid along its years, and each year along each other key."""
    keys = [k for k, own in entries.held.items() if len(own) > 1 and k != entries.heading]
    ways: list[tuple[str | None, str | None]] = list(permutations(keys, 2))
    if YEAR in keys:
        ways = [(over, along) for over, along in ways if YEAR in (over, along)]
    ways = [(over, along) for over, along in ways if not _names_years(entries, over, along)]
    if entries.table.layout.shape == "curve":
        ways = [(over, along) for over, along in ways if "day" in (over, along)]
    if not keys[1:]:
        ways = [(None, next(iter(keys), None)), *((key, None) for key in keys)]
    for column in entries.grids:
        for over, along in ways:
            yield from _panels(entries, column, over, along)


def _names_years(entries: Entries, *keys: str | None) -> bool:
    """Whether one key only says which years a row has, so that the two make no grid."""
    if YEAR not in keys or None in keys:
        return False
    first, second = (entries.keys.index(key) for key in keys)
    pairs = {(labels[first], labels[second]) for labels in entries.labels}
    return len(pairs) < len({one for one, _ in pairs}) + len({other for _, other in pairs})


def level_names(entries: Entries, column: str) -> dict[Labels, str]:
    """Each row's level, with its characteristic if several have it, as they may `unknown`."""
    level, grid = entries.keys.index(LEVEL), entries.grids[column]
    if not entries.heading:
        return {labels: labels[level] for labels in grid}
    heading = entries.keys.index(entries.heading)
    uses = Counter(own for _, own in {(labels[heading], labels[level]) for labels in grid})
    return {
        labels: labels[level]
        if labels[heading] == TOTAL or (uses[labels[level]] == 1 and labels[level] != TOTAL)
        else f"{labels[heading]}: {labels[level]}"
        for labels in grid
    }


def _panels(entries: Entries, column: str, over: str | None, along: str | None) -> Iterator[Panel]:
    keys = entries.keys
    varying = [key for key in (over, along, entries.heading if along == LEVEL else None) if key]
    names = level_names(entries, column) if along == LEVEL else {}
    down, across = (keys.index(key) if key else None for key in (over, along))
    for group in entries.groups(column, *varying).values():
        if len(group) == 1 and over and along:
            continue
        if along and not over:
            # A total that the table lacks is of its own levels, which another may not share.
            group = {labels: group[labels] for labels in entries.labels if labels in group}
        rows: dict[str, int] = {}
        places: dict[str, int] = {}
        spots = {}
        for labels in sorted(group, key=itemgetter(down or 0)) if over == YEAR else group:
            row = rows.setdefault("" if down is None else labels[down], len(rows))
            place = TOTAL if across is None else names.get(labels, labels[across])
            spots[row, places.setdefault(place, len(places))] = labels
        cells = np.full((len(rows), len(places)), ABSENT)
        cells[tuple(zip(*spots, strict=True))] = [group[labels] for labels in spots.values()]
        is_total = np.array([name == TOTAL for name in rows])
        yield Panel(entries, column, over, along == YEAR, tuple(places), cells, is_total, spots)
