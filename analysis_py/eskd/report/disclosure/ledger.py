"""Every count that a reader could know, and the sums that tie them together.

A cell is a count, however many tables show it. A line says that one cell is the sum of others.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum

# The total, and then its parts.
Line = tuple[int, ...]

_POOLED_WORTH = 4


class Rank(IntEnum):
    """A cell is hidden for another's sake only if no cells of a lower rank would do."""

    UNPUBLISHED = 0
    ORDINARY = 1
    HEADLINE = 2
    TOTAL = 3
    HEADLINE_TOTAL = 4


@dataclass(slots=True)
class Cell:
    """``is_stated`` if a table has the count or plainly implies it, as patients less deaths.

    ``is_assumed`` if it is a total that no table prints, but that a reader may have from elsewhere.
    ``shows_size`` if a reader can tell whether it is small, as by a hazard ratio beside it.
    """

    value: int
    rank: Rank = Rank.UNPUBLISHED
    is_stated: bool = False
    is_assumed: bool = False
    shows_size: bool = False
    is_pooled: bool = False

    @property
    def worth(self) -> int:
        """A pooled count stands on the page in place of those that it pools."""
        return self.value * (_POOLED_WORTH if self.is_pooled else 1)

    @property
    def is_known(self) -> bool:
        """Whether a reader has it, unless it is hidden."""
        return self.rank > Rank.UNPUBLISHED or self.is_assumed


class Ledger:
    """Cells go by their place in ``cells``. Counts from 1 to ``threshold`` are small."""

    def __init__(self, threshold: int) -> None:
        self.threshold = threshold
        self.cells: list[Cell] = []
        self._same_as: list[int] = []
        self._lines: dict[Line, None] = {}
        self._short_lines: dict[Line, bool] = {}

    def is_small(self, count: float) -> bool:
        return 0 < count <= self.threshold

    def add(self, cell: Cell) -> int:
        self._same_as.append(len(self.cells))
        self.cells.append(cell)
        return len(self.cells) - 1

    def value(self, cell: int) -> int:
        return self.cells[cell].value

    def find(self, cell: int) -> int:
        """The one cell that stands for all that are the same count as this."""
        while (other := self._same_as[cell]) != cell:
            self._same_as[cell] = self._same_as[other]
            cell = other
        return cell

    def total_of(self, parts: Sequence[int]) -> int:
        """A cell for their sum, which no table shows."""
        total = self.add(Cell(sum(map(self.value, parts))))
        self.add_line(total, parts)
        return total

    def add_line(self, total: int, parts: Iterable[int], *, is_stated: bool = False) -> bool:
        """Returns whether it is a new and exact sum.

        What the parts leave of the total is a count too, and ``is_stated`` is said of that. Parts
        that exceed their total overlap, and say nothing of it.
        """
        cells = self.cells
        held = [part for part in parts if cells[part].value]
        rest = cells[total].value - sum([cells[part].value for part in held])
        if rest < 0 or not held:
            return False
        if not rest and not held[1:]:
            return self._join(total, held[0])
        line = self._plain((total, *held))
        if rest:
            self._short_lines[line] = is_stated or self._short_lines.get(line, False)
            return False
        is_new, self._lines[line] = line not in self._lines, None
        return is_new

    def add_bound(self, total: int, parts: Iterable[int]) -> None:
        """The parts are at most the total. Where they equal it, a reader does not know so."""
        held = [part for part in parts if self.cells[part].value]
        if held and self.value(total) >= sum(map(self.value, held)):
            self._short_lines.setdefault((total, *held), False)

    def _join(self, one: int, other: int) -> bool:
        first, second = sorted((self.find(one), self.find(other)))
        if first == second:
            return False
        self._same_as[second] = first
        kept, gone = self.cells[first], self.cells[second]
        kept.rank = max(kept.rank, gone.rank)
        kept.is_stated |= gone.is_stated
        kept.is_assumed |= gone.is_assumed
        kept.shows_size |= gone.shows_size
        kept.is_pooled |= gone.is_pooled
        return True

    def close(self) -> list[Line]:
        """The distinct lines that tell a reader something. Call it once, when all are in."""
        lines = dict.fromkeys(map(self._plain, self._lines))
        rests: dict[Line, bool] = {}
        for line, is_stated in self._short_lines.items():
            rests[self._plain(line)] = is_stated or rests.get(self._plain(line), False)
        for (total, *parts), is_stated in rests.items():
            rest = self.value(total) - sum(map(self.value, parts))
            if [total] != parts and (total, *parts) not in lines:
                lines[total, *parts, self.add(Cell(rest, is_stated=is_stated))] = None
        return self._without_idle_totals(list(lines))

    def _plain(self, line: Line) -> Line:
        return self.find(line[0]), *sorted(map(self.find, line[1:]))

    def _without_idle_totals(self, lines: list[Line]) -> list[Line]:
        """A total that nobody knows, and that is in no other line, says nothing of its parts."""
        while True:
            uses = Counter(cell for line in lines for cell in line)
            kept = [
                line
                for line in lines
                if uses[line[0]] > 1
                or self.cells[line[0]].is_known
                or self.cells[line[0]].is_stated
            ]
            if len(kept) == len(lines):
                return kept
            lines = kept
