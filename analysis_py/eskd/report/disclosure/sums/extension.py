"""Carrying a sum that was found in large counts over to the rows whose counts are too few to tell.

If a table's total for five years is the sum of another's totals for single years, then so are its
counts of each sex and race, wherever the figures bear that out.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from eskd.charts.labels import TOTAL
from eskd.report.disclosure.ledger import Ledger
from eskd.report.disclosure.sums.entries import YEAR, Entries, Labels


@dataclass(frozen=True)
class _Pattern:
    """A row of one column is the sum of some rows of another.

    The ``whole`` has None for a label that may be any. Where one of the ``parts`` repeats such a
    label, it has that label's number.
    """

    source: tuple[Entries, str]
    whole: tuple[str | None, ...]
    other: tuple[Entries, str]
    parts: tuple[tuple[str | int, ...], ...]


class Patterns:
    def __init__(self, ledger: Ledger, tables: Sequence[Entries]) -> None:
        self._ledger = ledger
        self._found: dict[_Pattern, None] = {}
        self._rows_of: dict[int, dict[tuple[Entries, str], Labels]] = defaultdict(dict)
        self._indexes: dict[object, dict[Labels, list[Labels]]] = {}
        for entries in tables:
            for column, grid in entries.grids.items():
                for labels, cell in grid.items():
                    self._rows_of[ledger.find(cell)].setdefault((entries, column), labels)

    def note(self, whole: int, other: tuple[Entries, str], parts: Sequence[Labels]) -> None:
        """``whole`` is a cell as it was when these patterns were begun."""
        keys = enumerate(other[0].keys)
        shared = [(n, key, parts[0][n]) for n, key in keys if len({p[n] for p in parts}) == 1]
        for source, labels in self._rows_of[whole].items():
            repeats = {
                theirs: ours
                for ours, (key, label) in enumerate(zip(source[0].keys, labels, strict=True))
                for theirs, their_key, their_label in shared
                if label == their_label and (key == their_key or label != TOTAL)
            }
            if repeats and (source, [labels]) != (other, parts):
                fixed = (None if n in repeats.values() else own for n, own in enumerate(labels))
                named = (tuple(repeats.get(n, own) for n, own in enumerate(p)) for p in parts)
                self._found[_Pattern(source, tuple(fixed), other, tuple(named))] = None

    def enter(self) -> None:
        for pattern in self._found:
            self._enter(pattern)

    def _enter(self, pattern: _Pattern) -> None:
        """Where it holds in every year of a series, and in most rows with each of its labels."""
        (entries, column), value = pattern.source, self._ledger.value
        wholes, grid = entries.grids[column], pattern.other[0].grids[pattern.other[1]]
        free = [n for n, label in enumerate(pattern.whole) if label is None]
        apart = [n for n in free if entries.keys[n] != YEAR]
        votes: Counter[tuple[int, str]] = Counter()
        lines, broken = [], set()
        for labels in self._rows(pattern):
            named = (
                tuple([labels[n] if isinstance(n, int) else n for n in p]) for p in pattern.parts
            )
            parts = [grid[own] for own in named if own in grid]
            total = sum(map(value, parts))
            if parts and (total or value(wholes[labels])):
                holds, series = total == value(wholes[labels]), tuple([labels[n] for n in apart])
                for n in apart:
                    votes[n, labels[n]] += 1 if holds else -1
                if holds:
                    lines.append((series, wholes[labels], parts))
                else:
                    broken.add(series)
        for series, whole, parts in lines:
            if series not in broken and all(
                votes[own] >= 0 for own in zip(apart, series, strict=True)
            ):
                self._ledger.add_line(whole, parts)

    def _rows(self, pattern: _Pattern) -> list[Labels]:
        fixed = {n: label for n, label in enumerate(pattern.whole) if label is not None}
        if (key := (pattern.source, tuple(fixed))) not in self._indexes:
            self._indexes[key] = defaultdict(list)
            for labels in pattern.source[0].grids[pattern.source[1]]:
                self._indexes[key][tuple([labels[n] for n in fixed])].append(labels)
        return self._indexes[key][tuple(fixed.values())]
