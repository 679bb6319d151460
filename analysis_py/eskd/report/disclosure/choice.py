"""Choosing the counts to hide, so that no sums give back a small one.

Counts are released one by one: the highest rank first, and within a rank the largest. One is held
back only if a reader who had it, and all before it, could work out a small count. So what is hidden
is the smallest that will do, and none of it could be shown.
"""

from eskd.report.disclosure.ledger import Cell, Ledger, Line, Rank
from eskd.report.disclosure.recovery import further_cover
from eskd.report.disclosure.unknowns import Unknowns


def choose_hidden(ledger: Ledger) -> set[int]:
    """The small cells, and those that are hidden for their sake. A zero is never hidden."""
    lines = ledger.close()
    small = {n for n, cell in enumerate(ledger.cells) if ledger.is_small(cell.value)}
    held_back = _held_back(ledger, [*_small_sums(ledger, lines), *lines])
    return small | held_back | further_cover(ledger, lines, held_back)


def _small_sums(ledger: Ledger, lines: list[Line]) -> list[Line]:
    """Two hidden counts that are known to add up to 4 are a small count themselves."""
    sums: dict[tuple[int, ...], int] = {}
    for line in lines:
        few = tuple(part for part in line[1:] if ledger.is_small(ledger.value(part)))
        value = sum(map(ledger.value, few))
        if 1 < len(few) < len(line) - 1 and ledger.is_small(value) and few not in sums:
            sums[few] = ledger.add(Cell(value))
    return [(total, *few) for few, total in sums.items()]


def _held_back(ledger: Ledger, lines: list[Line]) -> set[int]:
    cells = {n: ledger.cells[n] for n in sorted({n for line in lines for n in line})}
    unknowns = Unknowns(sorted(lines, key=lambda line: ledger.value(line[0])))
    small = {n for n, cell in cells.items() if ledger.is_small(cell.value)}
    # An overall total is not hidden for a difference that no table states.
    stated = {n for n in small if cells[n].is_stated}
    waiting = [n for n, cell in cells.items() if cell.is_known and n not in small]
    for n in cells.keys() - small - set(waiting):
        unknowns.forget(n)
    held_back = set()
    for n in sorted(waiting, key=lambda n: (-max(cells[n].rank, Rank.ORDINARY), -cells[n].worth)):
        if unknowns.would_pin(n, stated if cells[n].rank >= Rank.TOTAL else small):
            held_back.add(n)
            unknowns.forget(n)
        else:
            unknowns.tell(n)
    return held_back
