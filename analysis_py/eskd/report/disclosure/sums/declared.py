"""The sums between tables that are known beforehand: those of pooled rows, and those in `sums`."""

from collections import defaultdict
from collections.abc import Sequence

import pandas as pd

from eskd.report.catalog import SumTerm
from eskd.report.disclosure.ledger import Ledger
from eskd.report.disclosure.sums.entries import Entries, Labels


def enter_declared(ledger: Ledger, tables: Sequence[Entries], terms: Sequence[SumTerm]) -> None:
    """A row of the nth term has the label that matches it in its column ``eskd_sum_<n>``."""
    sides: dict[tuple[str, str], dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for entries in tables:
        for number, term in enumerate(terms):
            if f"eskd_sum_{number}" in entries.table.rows:
                labels = entries.table.rows[f"eskd_sum_{number}"].tolist()
                for row, cell in entries.cells.get(term.count_column, {}).items():
                    if pd.notna(labels[row]):
                        sides[term.sum_name, labels[row]][term.side].append(cell)
    for cells in sides.values():
        if cells["whole"] and cells["parts"]:
            ledger.add_line(ledger.total_of(cells["whole"]), cells["parts"], is_stated=True)


def enter_pooled(pooled: Entries, tables: Sequence[Entries]) -> None:
    """A pooled count is the sum of its years or age bands, or is a total that they all share."""
    (item,) = pooled.table.items
    for fine in tables:
        if fine.table.layout.table_name == item.table.table_name:
            for own in fine.table.items:
                if (own.page, own.name, own.slice) == (item.page, item.name, item.slice):
                    _enter_pooled_rows(pooled, fine, fine.table.is_in(own).tolist())


def _enter_pooled_rows(pooled: Entries, fine: Entries, is_in: list[bool]) -> None:
    ledger, width = pooled.ledger, len(pooled.table.layout.keys)
    members: dict[Labels, list[int]] = defaultdict(list)
    others: dict[Labels, list[int]] = defaultdict(list)
    for row, labels in enumerate(fine.labels):
        joined = _pooled_labels(pooled, labels[:width])
        (members[joined] if is_in[row] else others[*joined, *labels[width:]]).append(row)
    for column, cells in pooled.cells.items():
        for row, total in cells.items():
            for parts in _candidates(fine, column, members[pooled.labels[row][:width]]):
                if sum(map(ledger.value, parts)) == ledger.value(total):
                    ledger.add_line(total, parts)
                    break
    # A pooled total, less the pooled rows that are shown, leaves those that are not.
    for column in (name for name in fine.table.layout.counts if name in fine.cells):
        for rows in others.values():
            parts = [fine.cells[column][row] for row in rows if row in fine.cells[column]]
            if parts[1:] and ledger.is_small(sum(map(ledger.value, parts))):
                ledger.cells[ledger.find(ledger.total_of(parts))].is_stated = True


def _pooled_labels(pooled: Entries, labels: Labels) -> Labels:
    pooling, row = pooled.table.items[0].pooling, dict(zip(pooled.keys, labels, strict=False))
    if pooling and pooling.within in (None, row.get("characteristic")):
        label = row[pooling.column]
        by_number = pooling.labels.get(int(label), label) if label.isdecimal() else label
        row[pooling.column] = pooling.labels.get(label, by_number)
    return tuple(row.values())


def _candidates(fine: Entries, column: str, rows: list[int]) -> list[list[int]]:
    """A count that is only implied may go by another name in the pooled rows."""
    is_named = column in fine.cells and column not in fine.table.formulas.implied
    columns = [fine.cells[column]] if is_named else fine.cells.values()
    held = [[cells[row] for row in rows if row in cells] for cells in columns]
    return [*held, *(parts[:1] for parts in held)]
