"""A table's true figures, as the protection reads them from the warehouse."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from eskd.base.sql import Connection
from eskd.report.catalog import Item, Layout, SumTerm
from eskd.report.disclosure.curves import trim_curves
from eskd.report.disclosure.policy import Policy
from eskd.report.formulas.formula import Formulas
from eskd.report.formulas.search import find_formulas
from eskd.stats.frames import as_frame


@dataclass(frozen=True, eq=False)
class Table:
    """``rows`` has every column, and says in ``eskd_in_<n>`` whether the nth item shows the row."""

    layout: Layout
    items: Sequence[Item]
    formulas: Formulas

    @property
    def rows(self) -> pd.DataFrame:
        return self.formulas.rows

    @property
    def counts(self) -> list[str]:
        """Those that are shown, and those on which an estimate rests."""
        return list(dict.fromkeys([*self.layout.counted, *self.formulas.counts]))

    def is_in(self, item: Item) -> pd.Series:
        (place,) = (n for n, own in enumerate(self.items) if own is item)
        return self.rows[f"eskd_in_{place}"]


def read_table(
    connection: Connection,
    scratch: Connection,
    items: Sequence[Item],
    policy: Policy,
    sums: Sequence[SumTerm] = (),
) -> Table:
    """The items share one layout. ``scratch`` is where formulas are tried."""
    layout = items[0].table
    slices = [
        f"({item.condition or 'true'}) is true as eskd_in_{n}" for n, item in enumerate(items)
    ]
    slices += [
        f"if({term.slice or 'true'}, concat({term.matched_by or 'null'}), null) as eskd_sum_{n}"
        for n, term in enumerate(sums)
        if term.table_name == layout.table_name and not items[0].pooling
    ]
    source = layout.source or layout.table_name
    relation = connection.sql(f"select *, {', '.join(slices)} from {source}\n{layout.ordering}")
    kinds = dict(zip(relation.columns, relation.types, strict=True))
    # A whole number with nulls would otherwise pass for a measurement.
    whole = [name for name, kind in kinds.items() if kind.id.endswith(("int", "integer"))]
    rows = as_frame(relation).astype({name: "Int64" for name in whole if name not in layout.labels})
    if layout.shape == "curve":
        rows = trim_curves(rows, layout, policy.hidden_up_to)
    return Table(layout, items, find_formulas(scratch, rows, layout))
