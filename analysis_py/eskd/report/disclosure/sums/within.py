"""The sums that one table's layout implies."""

from itertools import pairwise

import numpy as np

from eskd.charts.labels import TOTAL
from eskd.report.disclosure.ledger import Cell
from eskd.report.disclosure.sums.entries import LEVEL, YEAR, Entries, Labels
from eskd.report.formulas.formula import shared_over


def enter_own_sums(entries: Entries) -> None:
    layout = entries.table.layout
    _enter_shares(entries)
    for whole, parts in layout.wholes:
        _enter_parts(entries, whole, parts)
    if layout.shape == "chain":
        _enter_steps(entries, "step", "remaining", ["removed"])
    for column in entries.grids:
        if layout.shape == "curve" and column in layout.counts:
            _enter_steps(entries, "day", column, [])
        for key in entries.additive:
            if column in layout.counts or not _join_if_repeated(entries, column, key):
                _enter_margins(entries, column, key)


def _join_if_repeated(entries: Entries, column: str, key: str) -> bool:
    """Whether it is a total that the key's levels repeat, and so does not add up."""
    ledger, groups = entries.ledger, entries.groups(column, key).values()
    several = [list(group.values()) for group in groups if len(group) > 1]
    alike = [cells for cells in several if len(set(map(ledger.value, cells))) == 1]
    if 2 * len(alike) <= len(several):
        return False
    for first, *others in alike:
        for other in others:
            ledger.add_line(first, [other])
    return True


def _enter_parts(entries: Entries, whole: str, parts: list[str]) -> None:
    columns = [entries.cells[name] for name in parts if name in entries.cells]
    for row, total in entries.cells.get(whole, {}).items():
        held = [cells[row] for cells in columns if row in cells]
        entries.ledger.add_line(total, held, is_stated=entries.ledger.cells[total].is_stated)


def _enter_shares(entries: Entries) -> None:
    """A share's count is part of its total, and the rows of one group may have the same total."""
    table, ledger = entries.table, entries.ledger
    pairs = (f.counts for f in table.formulas.found if len(f.counts) == 2 and not f.amounts)
    for count, base in dict.fromkeys(pairs):
        if base not in entries.cells:
            continue
        _enter_parts(entries, base, [count, *_rest_columns(entries, count, base)])
        values = (table.rows[name].to_numpy(float, na_value=np.nan) for name in (base, count))
        is_curve = table.layout.shape == "curve"
        over = "day" if is_curve else shared_over(table.rows, table.layout, *values)
        for overall, group in entries.groups(base, over).items() if over else ():
            total, *others = group.values()
            for other in others:
                if ledger.value(other) == ledger.value(total):
                    ledger.add_line(total, [other])
            if over in entries.additive:
                counts = entries.grids.get(count, {})
                parts = [counts[own] for own in group if own != overall and own in counts]
                ledger.add_line(total, parts)
        if is_curve and base not in table.layout.counts:
            groups = entries.groups(base, "day").items()
            entries.grids[base] = {_at_start(entries, o): next(iter(g.values())) for o, g in groups}


def _rest_columns(entries: Entries, count: str, base: str) -> list[str]:
    """A count that is not shown may be the rest of a share, as those still at risk are."""
    values, ledger = entries.table.formulas.values, entries.ledger
    rows = [row for row in entries.cells.get(count, {}) if row in entries.cells[base]]
    rests = values(base) - values(count)
    for name in (name for name in entries.table.counts if name not in entries.cells):
        equal = np.compress(values(name)[rows] == rests[rows], rows).tolist()
        if 2 * len(equal) > len(rows):
            cells = {row: ledger.add(Cell(int(rests[row]), is_stated=True)) for row in equal}
            entries.cells[name] = cells
            entries.grids[name] = {entries.labels[row]: cell for row, cell in cells.items()}
            return [name]
    return []


def _at_start(entries: Entries, labels: Labels) -> Labels:
    return tuple(
        "0" if key == "day" else own for key, own in zip(entries.keys, labels, strict=True)
    )


def _enter_steps(entries: Entries, order: str, column: str, losses: list[str]) -> None:
    """Each row's count is the next row's, plus those who left in between."""
    if column not in entries.grids:
        return
    place = entries.keys.index(order)
    for group in entries.groups(column, order).values():
        for before, after in pairwise(sorted(group, key=lambda labels: float(labels[place]))):
            grids = [entries.grids.get(name, {}) for name in (column, *losses)]
            entries.ledger.add_line(group[before], [grid[after] for grid in grids if after in grid])


def _enter_margins(entries: Entries, column: str, key: str) -> None:
    """Each total over the key, whether or not the table has it.

    A reader is taken to have those of a table of one or two ways, as another report may print them.
    To take those of a larger one would hide nearly all of it, so they count if a table has them.
    """
    ledger, grid = entries.ledger, entries.grids[column]
    ways = [own for own in entries.additive if own != YEAR] or [YEAR]
    is_printed = column in entries.table.layout.counts
    is_assumed = is_printed and key in ways and len(ways) <= 2
    for labels, group in entries.groups(column, key).items():
        parts = [cell for own, cell in group.items() if own != labels]
        stated = grid.get(labels, grid.get(_overall(entries, labels)) if key == LEVEL else None)
        if parts and labels not in grid and is_printed and key in ways:
            grid[labels] = ledger.total_of(parts)
        if is_assumed and sum(ledger.value(part) > 0 for part in parts) > 1:
            ledger.cells[ledger.find(grid[labels])].is_assumed = True
        if stated is not None:
            # The parts may fall short of the total, as causes of death do of all patients.
            ledger.add_line(stated, parts)
            if labels in grid and ledger.value(stated) == ledger.value(grid[labels]):
                ledger.add_line(stated, [grid[labels]])


def _overall(entries: Entries, labels: Labels) -> Labels:
    """The total of a characteristic's levels is in the row of the characteristic `all`."""
    pairs = zip(entries.keys, labels, strict=True)
    return tuple(TOTAL if key == entries.heading else label for key, label in pairs)
