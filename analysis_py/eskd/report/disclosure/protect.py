"""The one way from the warehouse's tables to the report's pages, charts and downloads."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from eskd.base.sql import Connection, identifier
from eskd.report.catalog import Item, Layout, SumTerm
from eskd.report.disclosure.curves import is_small_step, trim_curves
from eskd.report.disclosure.ledger import Ledger
from eskd.report.disclosure.sums import Entries, enter_declared
from eskd.stats.frames import as_frame

# More digits would let a reader solve an estimate and its limits for the counts behind them.
DIGITS = 4

# These are no counts, and stay beside a hidden one unless they are those of a few people.
_EXPOSURES = ("person_years", "expected_deaths", "expected")


@dataclass(frozen=True)
class Protected:
    """``rows`` is null wherever ``hidden``, which has the same shape, is true."""

    item: Item
    rows: pd.DataFrame
    hidden: pd.DataFrame


def protect(
    connection: Connection, items: Sequence[Item], threshold: int, sums: Sequence[SumTerm] = ()
) -> list[Protected]:
    """The items' rows, with counts from 1 to ``threshold`` and all that gives them back hidden.

    All the items must be passed at once, since one may show a total of another.
    """
    sharing: dict[Layout, list[Item]] = defaultdict(list)
    for item in items:
        sharing[item.table].append(item)
    tables = {
        layout: _read(connection, layout, own, sums, threshold) for layout, own in sharing.items()
    }

    ledger = Ledger(threshold)
    entered = {
        layout: Entries(ledger, layout, _counted(rows, layout).to_dict("index"))
        for layout, rows in tables.items()
    }
    for layout, entries in entered.items():
        entries.enter_counts()
        if any("front" in item.options for item in sharing[layout]):
            ledger.favoured.update(*(cells.values() for cells in entries.cells.values()))
    tallies = Counter(
        margin
        for entries in entered.values()
        for margin in {(margin.labels, margin.value) for margin in entries.margins}
    )
    shared = {margin for margin, tables_with_it in tallies.items() if tables_with_it > 1}
    for entries in entered.values():
        entries.enter_sums(shared)
    enter_declared(ledger, entered.values(), sums)
    ledger.settle()

    protected = {}
    for layout, rows in tables.items():
        hidden = _hidden(rows, entered[layout])
        shown = rows[hidden.columns].mask(hidden)
        for column in layout.estimates:
            shown[column] = _rounded(shown[column])
        shown = shown.astype(dict.fromkeys(layout.counts, "Int64"))
        for number, item in enumerate(sharing[layout]):
            own = rows[f"in_{number}"]
            protected[id(item)] = Protected(item, shown[own], hidden[own])
    return [protected[id(item)] for item in items]


def _read(
    connection: Connection,
    layout: Layout,
    items: Sequence[Item],
    sums: Sequence[SumTerm],
    threshold: int,
) -> pd.DataFrame:
    """Only the columns that the layout names leave the warehouse."""
    named = dict.fromkeys([*layout.keys, *layout.notes, *layout.numbers, *layout.guards])
    slices = [f"({item.slice or 'true'}) is true as in_{n}" for n, item in enumerate(items)]
    slices += [
        f"if({term.slice or 'true'}, concat({term.matched_by or 'null'}), null) as sum_{n}"
        for n, term in enumerate(sums)
        if term.table_name == layout.table_name
    ]
    columns = ", ".join([*map(identifier, named), *slices])
    query = f"select {columns} from {layout.source or layout.table_name}\n{layout.ordering}"
    rows = as_frame(connection.sql(query))
    return trim_curves(rows, layout, threshold) if layout.shape == "curve" else rows


def _counted(rows: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    return rows[rows[list(layout.counts)].notna().any(axis=1)] if layout.shape == "curve" else rows


def _hidden(rows: pd.DataFrame, entries: Entries) -> pd.DataFrame:
    """A blank is hidden too, since a missing standard deviation would say that a count is 1."""
    layout, ledger = entries.layout, entries.ledger
    counts = pd.DataFrame(
        {
            column: rows.index.isin([i for i, cell in cells.items() if cell in ledger.hidden])
            for column, cells in entries.cells.items()
        },
        rows.index,
    )
    hidden = counts.reindex(columns=[*layout.labels, *layout.numbers], fill_value=False)
    is_unsafe = counts.any(axis=1)
    if layout.shape == "curve":
        is_unsafe = is_small_step(rows, layout, ledger.threshold)
    is_brief = pd.Series(False, rows.index)
    if "person_years" in rows:
        is_brief = rows["person_years"].between(0, ledger.threshold, inclusive="right")
    # A share and its count give back the total.
    has_hidden_total = rows.index.isin(
        [index for index, totals in entries.totals.items() if ledger.hidden.intersection(totals)]
    )
    for column in layout.estimates:
        hidden[column] = is_brief | (has_hidden_total & ("percent" in column))
        if column in layout.bases:
            hidden[column] |= counts[layout.bases[column]]
        elif column not in _EXPOSURES:
            hidden[column] |= is_unsafe
    if layout.shape == "baseline":
        # An average gives back no count. A difference from another group would give back a share.
        is_measured = rows["mean"].notna()
        is_few = rows["patients"].map(ledger.is_small)
        hidden.loc[is_measured, list(layout.estimates)] = False
        hidden.loc[is_measured & is_few, list(layout.estimates)] = True
        is_lacking = hidden["mean"].where(is_measured, hidden["percentage"])
        of_level = is_lacking.groupby([rows["characteristic"], rows["level"]])
        hidden["standardised_difference"] = of_level.transform("any")
    return hidden


def _rounded(values: pd.Series) -> pd.Series:
    """To DIGITS significant digits, but with at least one decimal place."""
    numbers = values.to_numpy(dtype=float, na_value=np.nan)
    kept = [
        round(x, 1) if abs(x) >= 10 ** (DIGITS - 1) else float(f"{x:.{DIGITS}g}") for x in numbers
    ]
    return pd.Series(kept, values.index, dtype=float)
