"""Entering a table's counts in the ledger, with every sum that its layout implies."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, pairwise
from typing import Any

import pandas as pd

from eskd.charts.labels import TOTAL
from eskd.report.catalog import Layout, SumTerm
from eskd.report.disclosure.ledger import Ledger

Row = dict[str, Any]


@dataclass(frozen=True)
class _Margin:
    """``parts`` are rows. ``stated`` is the cell of their total, if the table has one."""

    column: str
    over: tuple[str, ...]
    parts: list[Hashable]
    labels: frozenset[str]
    value: int
    stated: int | None


@dataclass
class Entries:
    """``cells`` has the ledger's cell for each column and row that holds a count."""

    ledger: Ledger
    layout: Layout
    rows: dict[Hashable, Row]
    cells: dict[str, dict[Hashable, int]] = field(default_factory=dict)
    # The totals of which each row is a share.
    totals: dict[Hashable, list[int]] = field(default_factory=lambda: defaultdict(list))

    def enter_counts(self) -> None:
        is_curve = self.layout.shape == "curve"
        for column in (*self.layout.counts, *(() if is_curve else self.layout.guards)):
            self.cells[column] = {
                index: self.ledger.cell(self._labels(row, column), int(row[column]))
                for index, row in self.rows.items()
                if pd.notna(row[column])
            }

    @cached_property
    def margins(self) -> list[_Margin]:
        """The table's counts, summed over each set of the columns that they add up over."""
        return [
            margin
            for column in self.layout.counts
            for size in range(1, len(self._additive) + 1)
            for over in combinations(self._additive, size)
            for margin in self._margins(column, over)
        ]

    def enter_sums(self, shared: Container[tuple[frozenset[str], int]]) -> None:
        """Call it once every table's counts are in. ``shared`` has the margins of several tables.

        Every margin of a table of one or two ways is taken as known. To take all those of a larger
        one would hide nearly all of it, so there a margin counts if it can be had from the report.
        """
        for margin in self.margins:
            cell = margin.labels, margin.value
            is_known = len(margin.parts) > 1 and len(self._additive) <= 2
            totals = [] if margin.stated is None else [margin.stated]
            # The parts may fall short of the stated total, as causes of death do of all patients.
            # If by only a few, a part is hidden, and their own total is then not known.
            rest = self.ledger.value(totals[0]) - margin.value if totals else None
            is_known &= not self.ledger.is_small(rest or 0)
            if rest != 0 and (is_known or cell in shared or self.ledger.has(*cell)):
                totals.append(self.ledger.cell(*cell, is_published=False))
            for total in totals:
                self.ledger.add_line(
                    total, (self.cells[margin.column][row] for row in margin.parts)
                )
            if margin.over == self.layout.sums_over[:1]:
                for row in margin.parts:
                    self.totals[row] += totals
        for whole, parts in self.layout.wholes:
            for index, total in self.cells[whole].items():
                held = [self.cells[part][index] for part in parts if index in self.cells[part]]
                self.ledger.add_line(total, held)
        if self.layout.shape == "chain":
            self._enter_steps("step", "remaining", ["removed"])
        if self.layout.shape == "curve":
            for column in self.layout.counts:
                self._enter_steps("day", column, [])

    def _labels(self, row: Row, column: str, without: Sequence[str] = ()) -> frozenset[str]:
        labels = {str(row[name]) for name in self.layout.sums_over if name not in without}
        if self.layout.shape == "curve" and row["day"]:
            labels.add(f"day {row['day']}")
        if column == "removed":
            labels.add(row["criterion"])
        return frozenset(labels - {TOTAL})

    def _groups(self, column: str, over: Sequence[str]) -> dict[tuple[Any, ...], list[Hashable]]:
        others = [name for name in self.layout.keys if name not in over]
        groups = defaultdict(list)
        for index in self.cells[column]:
            groups[tuple((name, self.rows[index][name]) for name in others)].append(index)
        return groups

    @property
    def _additive(self) -> list[str]:
        return [name for name in self.layout.sums_over if name in self.layout.keys]

    def _margins(self, column: str, over: tuple[str, ...]) -> Iterator[_Margin]:
        cells, groups = self.cells[column], self._groups(column, over)
        for group, members in groups.items():
            parts = [i for i in members if TOTAL not in (self.rows[i][name] for name in over)]
            if not (value := sum(self.ledger.value(cells[index]) for index in parts)):
                continue
            # The total of a characteristic's levels is in the row of the characteristic `all`.
            overall = tuple((k, TOTAL if k == "characteristic" else v) for k, v in group)
            stated = (
                cells[index]
                for index in groups.get(overall if "level" in over else group, [])
                if all(self.rows[index][name] == TOTAL for name in over)
                and self.ledger.value(cells[index]) >= value
            )
            labels = self._labels(self.rows[parts[0]], column, without=over)
            yield _Margin(column, over, parts, labels, value, next(stated, None))

    def _enter_steps(self, order: str, column: str, losses: Sequence[str]) -> None:
        """Each row's count is the next row's, plus those who left in between."""
        for members in self._groups(column, [order]).values():
            for before, after in pairwise(sorted(members, key=lambda i: self.rows[i][order])):
                parts = [self.cells[name][after] for name in (column, *losses)]
                self.ledger.add_line(self.cells[column][before], parts)


def enter_declared(ledger: Ledger, tables: Iterable[Entries], terms: Sequence[SumTerm]) -> None:
    """A row that is in the nth term has the label that matches it in its column ``sum_<n>``."""
    sides: dict[tuple[str, str], dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for entries in tables:
        for number, term in enumerate(terms):
            if any(f"sum_{number}" in row for row in list(entries.rows.values())[:1]):
                for index, cell in entries.cells[term.count_column].items():
                    if pd.notna(label := entries.rows[index][f"sum_{number}"]):
                        sides[term.sum_name, label][term.side].append(cell)
    for cells in sides.values():
        if cells["whole"] and cells["parts"]:
            ledger.add_sum(cells["whole"], cells["parts"])
