"""Exact counts: which must be hidden, so that no sum gives back a small one."""

from collections.abc import Collection, Sequence

import pandas as pd

from eskd.report.catalog import SumTerm
from eskd.report.disclosure.choice import choose_hidden
from eskd.report.disclosure.ledger import Ledger
from eskd.report.disclosure.sums.declared import enter_declared, enter_pooled
from eskd.report.disclosure.sums.discovery import enter_found_sums
from eskd.report.disclosure.sums.entries import Entries
from eskd.report.disclosure.sums.nesting import enter_nested
from eskd.report.disclosure.sums.within import enter_own_sums
from eskd.report.disclosure.tables import Table
from eskd.stats.threads import single_threaded


@single_threaded
def hidden_counts(
    tables: Sequence[Table], threshold: int, sums: Sequence[SumTerm]
) -> list[pd.DataFrame]:
    """For each table, whether each of its ``counts`` is hidden in each row."""
    ledger = Ledger(threshold)
    entered = [Entries(ledger, table) for table in tables]
    hidden: set[int] = set()
    if threshold:
        _enter_sums(ledger, entered, sums)
        hidden = choose_hidden(ledger)
    return [_hidden(entries, hidden) for entries in entered]


def _enter_sums(ledger: Ledger, entered: Sequence[Entries], sums: Sequence[SumTerm]) -> None:
    pooled = [entries for entries in entered if entries.is_pooled]
    fine = [entries for entries in entered if not entries.is_pooled]
    for entries in entered:
        enter_own_sums(entries)
    for entries in pooled:
        enter_pooled(entries, fine)
    enter_declared(ledger, fine, sums)
    enter_nested(ledger, fine)
    enter_found_sums(ledger, fine)


def _hidden(entries: Entries, cells: Collection[int]) -> pd.DataFrame:
    ledger, counts = entries.ledger, entries.table.rows[entries.table.counts].astype(float)
    hidden = counts.gt(0) & counts.le(ledger.threshold)
    for column, own in entries.cells.items():
        rows = [row for row, cell in own.items() if ledger.find(cell) in cells]
        hidden.loc[hidden.index[rows], column] = True
    return hidden
