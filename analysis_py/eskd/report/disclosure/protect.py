"""The one way from the warehouse's tables to the report's pages, charts and downloads."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import duckdb
import numpy as np
import pandas as pd

from eskd.base.sql import Connection, offline_config
from eskd.report.catalog import Item, Layout, SumTerm
from eskd.report.coarsening.choice import choose_pooling
from eskd.report.coarsening.query import pooled_item
from eskd.report.disclosure.breakdowns import Breakdown, complete_breakdowns
from eskd.report.disclosure.exact import hidden_counts
from eskd.report.disclosure.hiding import hidden_cells
from eskd.report.disclosure.overdispersion import with_safe_overdispersion
from eskd.report.disclosure.policy import DIGITS, Policy
from eskd.report.disclosure.rounded import rounded_rows
from eskd.report.disclosure.tables import Table, read_table
from eskd.report.formulas.intervals import add_poisson_limits


@dataclass(frozen=True)
class Protected:
    """``rows`` is null wherever ``hidden``, which has the same shape, is true.

    ``pooled`` is the same item in pooled years or wider bands, if much of a series is hidden.
    ``from_counts`` names the estimates that follow from counts by a formula, in some rows or all.
    ``complete`` has the breakdowns whose true parts add up to their totals.
    """

    item: Item
    rows: pd.DataFrame
    hidden: pd.DataFrame
    pooled: "Protected | None" = None
    from_counts: tuple[str, ...] = ()
    complete: frozenset[Breakdown] = frozenset()

    def only(self, is_kept: pd.Series) -> "Protected":
        return replace(self, rows=self.rows[is_kept], hidden=self.hidden[is_kept])

    def source_of(self, view: "Protected") -> "Protected":
        """All the rows of which ``view`` has some: this item's own, or its pooled ones."""
        return self.pooled if view.item.pooling and self.pooled else self

    def without_gaps(self) -> "Protected":
        """For a table or a download. A chart needs to know where a curve's points were left out."""
        if self.item.table.shape != "curve":
            return self
        return self.only(self.rows[self.item.table.numbers].notna().any(axis=1))


def protect(
    connection: Connection,
    items: Sequence[Item],
    policy: Policy,
    sums: Sequence[SumTerm] = (),
    part_years: Collection[int] = (),
) -> list[Protected]:
    """The items' rows, with no small count and nothing that gives one back.

    With exact counts all the items must be passed at once, since one may show a total of another.
    """
    sharing: dict[Layout, list[Item]] = defaultdict(list)
    for item in items:
        sharing[item.table].append(item)
    with duckdb.connect(config=offline_config(threads="1")) as scratch:
        add_poisson_limits(scratch)
        tables = [read_table(connection, scratch, own, policy, sums) for own in sharing.values()]
        pooled = dict(_pooled_items(tables, policy, part_years))
        add_poisson_limits(connection)
        tables += [read_table(connection, scratch, [item], policy) for item in pooled.values()]
        if policy.is_rounded:
            values = [rounded_rows(scratch, table) for table in tables]
            counts = [table.rows[table.counts].apply(policy.is_hidden) for table in tables]
        else:
            values = [table.rows for table in tables]
            counts = hidden_counts(tables, policy.threshold, sums)
    protected: dict[int, Protected] = {}
    for table, rows, is_hidden in zip(tables, values, counts, strict=True):
        safe = with_safe_overdispersion(connection, table, rows, is_hidden, policy)
        protected |= _protected(table, safe, hidden_cells(table, is_hidden, policy))
    coarser = {key: protected[id(item)] for key, item in pooled.items()}
    coarser = {key: own for key, own in coarser.items() if own.rows[own.item.lead].notna().any()}
    return [replace(protected[id(item)], pooled=coarser.get(id(item))) for item in items]


def _pooled_items(
    tables: Sequence[Table], policy: Policy, part_years: Collection[int]
) -> Iterator[tuple[int, Item]]:
    for table in tables:
        for item in table.items:
            pooling = choose_pooling(table, item, policy, part_years)
            if pooling and (pooled := pooled_item(table, item, pooling)):
                yield id(item), pooled


def _protected(table: Table, rows: pd.DataFrame, hidden: pd.DataFrame) -> dict[int, Protected]:
    """Only the columns that the layout shows go further."""
    shown = rows[hidden.columns].mask(hidden)
    for column in table.layout.estimates:
        shown[column] = _with_few_digits(shown[column])
    shown = shown.astype(dict.fromkeys(table.layout.counts, "Int64"))
    from_counts = tuple(name for name in table.layout.estimates if table.formulas.of(name))
    protected = {}
    for item in table.items:
        is_in = table.is_in(item)
        complete = complete_breakdowns(table.rows[is_in], table.layout)
        whole = Protected(item, shown, hidden, from_counts=from_counts, complete=complete)
        protected[id(item)] = whole.only(is_in)
    return protected


def _with_few_digits(values: pd.Series) -> pd.Series:
    """To DIGITS significant digits, but with at least one decimal place."""
    numbers = values.to_numpy(dtype=float, na_value=np.nan)
    kept = [
        round(x, 1) if abs(x) >= 10 ** (DIGITS - 1) else float(f"{x:.{DIGITS}g}") for x in numbers
    ]
    return pd.Series(kept, values.index, dtype=float)
