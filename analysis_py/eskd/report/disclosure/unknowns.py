"""The ways in which the counts could differ from the truth, for all that a reader has been told."""

from collections import defaultdict
from collections.abc import Container, Iterable

from eskd.report.disclosure.ledger import Line

# Arithmetic modulo a large prime is exact, and its numbers do not grow.
_PRIME = 2**31 - 1

# The weight of each free quantity in a count's change.
_Change = dict[int, int]


class Unknowns:
    """Gaussian elimination, one fact at a time. At first only the lines are known."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self._changes: dict[int, _Change] = {}
        self._users: dict[int, set[int]] = defaultdict(set)
        for line in lines:
            for cell in line:
                if cell not in self._changes:
                    self._changes[cell] = {cell: 1}
                    self._users[cell].add(cell)
            balance: _Change = defaultdict(int)
            for place, cell in enumerate(line):
                for free, weight in self._changes[cell].items():
                    balance[free] += weight if place else -weight
            self._fix({free: w % _PRIME for free, w in balance.items() if w % _PRIME})

    def would_pin(self, cell: int, others: Container[int]) -> bool:
        """Whether a reader who was told this cell could then work out one of the others."""
        change = self._changes[cell]
        if not change:
            return False
        first = self._rarest(change)
        for other in self._users[first]:
            if other in others and (its := self._changes[other]).keys() == change.keys():
                ours, theirs = change[first], its[first]
                if not any((w * theirs - its[free] * ours) % _PRIME for free, w in change.items()):
                    return True
        return False

    def tell(self, cell: int) -> None:
        self._fix(self.forget(cell))

    def forget(self, cell: int) -> _Change:
        """Nothing more will be asked about this cell."""
        change = self._changes.pop(cell)
        for free in change:
            self._users[free].discard(cell)
        return change

    def _rarest(self, change: _Change) -> int:
        return min(change, key=lambda free: len(self._users[free]))

    def _fix(self, change: _Change) -> None:
        """The change is zero, so one free quantity follows from the others."""
        if not change:
            return
        gone, users = self._rarest(change), self._users
        scale = pow(-change.pop(gone), -1, _PRIME)
        rest = [(free, weight * scale % _PRIME) for free, weight in change.items()]
        for cell in users.pop(gone):
            own = self._changes[cell]
            times = own.pop(gone)
            for free, weight in rest:
                if free not in own:
                    own[free] = times * weight % _PRIME
                    users[free].add(cell)
                elif total := (own[free] + times * weight) % _PRIME:
                    own[free] = total
                else:
                    del own[free]
                    users[free].discard(cell)
