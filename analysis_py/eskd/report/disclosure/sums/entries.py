"""Entering a table's counts in the ledger: those that it prints, and those that it gives back."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from eskd.charts.labels import TOTAL
from eskd.report.disclosure.hiding import stays_beside_hidden
from eskd.report.disclosure.ledger import Cell, Ledger, Rank
from eskd.report.disclosure.tables import Table
from eskd.stats.frames import Flags

Labels = tuple[str, ...]

YEAR, LEVEL = "year", "level"
_TIMES = (YEAR, "period")
# A row's number, as a key of last resort.
_ROW = "eskd_row"


@dataclass(eq=False)
class Entries:
    """``cells`` has the ledger's cell for each column of counts, by the row's number.

    ``grids`` has the same by the row's ``labels``, and gains the margins that the table lacks.
    """

    ledger: Ledger
    table: Table
    cells: dict[str, dict[int, int]] = field(default_factory=dict)
    grids: dict[str, dict[Labels, int]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        ranks, is_shown = self._ranks(), self._is_in_items()
        for column in self.table.counts:
            values = self.table.rows[column].to_numpy(float, na_value=np.nan)
            is_given = self._is_given(column) & (values >= 0) & (values % 1 == 0)
            shows_size = self._shows_size(column)
            if is_given.any():
                self.cells[column] = {
                    row: self.ledger.add(
                        Cell(
                            int(values[row]),
                            ranks[row],
                            is_stated=True,
                            shows_size=bool(shows_size[row]),
                            is_pooled=self.is_pooled,
                        )
                        if is_shown[row]
                        else Cell(int(values[row]))
                    )
                    for row in np.flatnonzero(is_given).tolist()
                }
        for column, cells in self.cells.items():
            self.grids[column] = {self.labels[row]: cell for row, cell in cells.items()}

    @cached_property
    def is_pooled(self) -> bool:
        return any(item.pooling for item in self.table.items)

    @cached_property
    def keys(self) -> Labels:
        """Those of the layout, and one more if they do not tell every row apart."""
        keys, rows = self.table.layout.keys, self.table.rows
        if len(set(self._labels(keys))) == len(rows):
            return keys
        texts = rows.select_dtypes(exclude=["number", "bool"]).columns
        further = (name for name in texts if len(set(self._labels((*keys, name)))) == len(rows))
        return (*keys, next(further, _ROW))

    @cached_property
    def labels(self) -> list[Labels]:
        return self._labels(self.keys)

    @cached_property
    def held(self) -> dict[str, set[str]]:
        """The labels that each key has."""
        return dict(zip(self.keys, map(set, zip(*self.labels, strict=True)), strict=False))

    def _labels(self, keys: Labels) -> list[Labels]:
        rows = self.table.rows
        columns = [map(_as_text, range(len(rows)) if k == _ROW else rows[k].tolist()) for k in keys]
        return list(zip(*columns, strict=True)) if columns else [()] * len(rows)

    @cached_property
    def additive(self) -> list[str]:
        """The keys over which the counts add up."""
        return [key for key in self.keys if key in (*self.table.layout.sums_over, _ROW)]

    @cached_property
    def heading(self) -> str | None:
        """The key that says what a `level` is a level of."""
        named = (key for key in ("characteristic", "covariate") if key in self.keys)
        return next(named, None) if LEVEL in self.keys else None

    def groups(self, column: str, *over: str) -> dict[Labels, dict[Labels, int]]:
        """The cells that differ only in these keys, under their labels with `all` for those."""
        places = [self.keys.index(key) for key in over]
        groups: dict[Labels, dict[Labels, int]] = {}
        for labels, cell in self.grids[column].items():
            shared = list(labels)
            for place in places:
                shared[place] = TOTAL
            groups.setdefault(tuple(shared), {})[labels] = cell
        return groups

    def _is_in_items(self, option: str | None = None) -> Flags:
        items = [item for item in self.table.items if not option or item.options.get(option)]
        is_in = np.zeros(len(self.table.rows), bool)
        for item in items:
            is_in |= self.table.is_in(item).to_numpy(bool)
        return is_in

    def _is_given(self, column: str) -> Flags:
        """The rows in which the count is printed, or follows from an estimate.

        A curve's events are protected by leaving out points, so only its patients are entered.
        """
        layout, is_given = self.table.layout, np.zeros(len(self.table.rows), bool)
        for formula in self.table.formulas.found:
            if column in formula.counts[layout.shape == "curve" :]:
                is_given |= formula.rows
        return is_given | (column in layout.counts)

    def _shows_size(self, column: str) -> Flags:
        """An estimate from a model stays beside a hidden count only if that is not small."""
        layout, rows = self.table.layout, self.table.rows
        shows_size = np.zeros(len(rows), bool)
        for name in layout.estimates if column in layout.counted else ():
            if column in layout.bases.get(name, [] if stays_beside_hidden(name) else [column]):
                stays = rows[name].notna().to_numpy(copy=True)
                for formula in self.table.formulas.of(name):
                    stays &= ~(formula.rows & (column in formula.counts))
                shows_size |= stays
        return shows_size

    def _ranks(self) -> list[Rank]:
        ranks = [[Rank.ORDINARY, Rank.HEADLINE], [Rank.TOTAL, Rank.HEADLINE_TOTAL]]
        pairs = zip(self._is_total(), self._is_in_items("front").tolist(), strict=True)
        return [ranks[is_total][is_headline] for is_total, is_headline in pairs]

    def _is_total(self) -> list[bool]:
        """An overall total is of all groups. It may be of one year, or of one cohort or measure."""
        shape = self.table.layout.shape
        if shape == "chain":
            steps = self.table.rows["step"]
            cohorts = [self.table.rows[key] for key in self.keys if key != "step"]
            last = steps.groupby(cohorts or np.zeros(len(steps))).transform("max")
            return list(map(bool, steps == last))
        ways = [key for key in self.held if key in (*self.additive, LEVEL) and key not in _TIMES]
        if not self.table.layout.counts:
            ways = [key for key in ways if TOTAL in self.held[key]]
        places = [self.keys.index(key) for key in ways or self.keys]
        return [all(labels[n] == TOTAL for n in places) for labels in self.labels]


def _as_text(label: object) -> str:
    """A year with nulls beside it may be held as a float."""
    return str(int(label) if isinstance(label, float) and label.is_integer() else label)
