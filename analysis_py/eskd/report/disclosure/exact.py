"""Exact counts: which must be hidden, so that no sum gives back a small one."""

from collections import Counter
from collections.abc import Sequence

import pandas as pd

from eskd.report.catalog import SumTerm
from eskd.report.disclosure.ledger import Ledger
from eskd.report.disclosure.sums import Entries, enter_declared
from eskd.report.disclosure.tables import Table


def hidden_counts(
    tables: Sequence[Table], threshold: int, sums: Sequence[SumTerm]
) -> list[pd.DataFrame]:
    """For each table, whether each of its ``counts`` is hidden in each row."""
    ledger = Ledger(threshold)
    entered = [Entries(ledger, table.layout, _counted(table).to_dict("index")) for table in tables]
    for table, entries in zip(tables, entered, strict=True):
        entries.enter_counts()
        if any("front" in item.options for item in table.items):
            ledger.favoured.update(*(cells.values() for cells in entries.cells.values()))
    tallies = Counter(
        margin
        for entries in entered
        for margin in {(margin.labels, margin.value) for margin in entries.margins}
    )
    shared = {margin for margin, tables_with_it in tallies.items() if tables_with_it > 1}
    for entries in entered:
        entries.enter_sums(shared)
    enter_declared(ledger, entered, sums)
    ledger.settle()
    return [_hidden(table, entries) for table, entries in zip(tables, entered, strict=True)]


def _counted(table: Table) -> pd.DataFrame:
    rows, layout = table.rows, table.layout
    return rows[rows[list(layout.counts)].notna().any(axis=1)] if layout.shape == "curve" else rows


def _hidden(table: Table, entries: Entries) -> pd.DataFrame:
    rows, ledger = table.rows, entries.ledger
    hidden = rows[table.counts].gt(0) & rows[table.counts].le(ledger.threshold)
    for column, cells in entries.cells.items():
        hidden[column] = rows.index.isin([i for i, cell in cells.items() if cell in ledger.hidden])
    # A share and its count give back the total.
    has_hidden_total = [i for i, totals in entries.totals.items() if ledger.hidden & set(totals)]
    for name in (name for name, implied in table.formulas.implied.items() if implied.over):
        hidden[name] |= rows.index.isin(has_hidden_total)
    return hidden
