"""Which estimates are hidden, given the counts that are."""

import numpy as np
import pandas as pd

from eskd.report.disclosure.curves import has_few_events_left, is_small_step, with_small_states
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.tables import Table
from eskd.stats.frames import Flags


def hidden_cells(table: Table, counts: pd.DataFrame, policy: Policy) -> pd.DataFrame:
    """Whether each cell that the layout shows is hidden. ``counts`` says it of the table's counts.

    An estimate that follows from counts by a formula is hidden with them. Any other is hidden only
    if it rests on a small count. A blank is hidden too, since a missing standard deviation would
    say that a count is 1.
    """
    layout, rows = table.layout, table.rows
    shown = [*layout.labels, *layout.numbers]
    hidden = counts.reindex(columns=shown, fill_value=False).astype(bool)
    small = {name: policy.is_small(rows[name]) for name in (*layout.counts, *layout.guards)}
    is_small = pd.DataFrame(small, rows.index)
    is_few = is_small.any(axis=1)
    is_unsafe = pd.Series(False, rows.index)
    if layout.shape == "curve":
        is_few = is_unsafe = _hidden_points(table, policy.threshold)
    elif "person_years" in (*layout.estimates, *layout.guards):
        is_unsafe = policy.is_small(rows["person_years"])
    for column in layout.estimates:
        bases = layout.bases.get(column)
        rests_on_few = is_small[bases].any(axis=1) if bases else is_few
        if stays_beside_hidden(column) and not bases:
            rests_on_few = pd.Series(False, rows.index)
        # With few left at risk, rounding could turn their survival into zero.
        is_safe = _is_of_listed_counts(table, column) & ~small.get("at_risk", np.False_)
        is_safe &= policy.is_rounded
        hidden[column] = is_unsafe | (rests_on_few & ~is_safe)
        for formula in table.formulas.of(column):
            hidden[column] |= formula.rows & counts[list(formula.counts)].any(axis=1)
    if layout.shape == "baseline":
        # A difference from another group would give back that group's share.
        is_lacking = hidden["mean"].where(rows["mean"].notna(), hidden["percentage"])
        of_level = is_lacking.groupby([rows["characteristic"], rows["level"]])
        hidden["standardised_difference"] = of_level.transform("any")
    return hidden


def _is_of_listed_counts(table: Table, column: str) -> Flags:
    """From rounded counts such a formula gives nothing away, whatever else its row rests on.

    A count that the layout does not list may be the many months of a few patients.
    """
    listed, rows = {*table.layout.counted, *table.formulas.implied}, np.zeros(len(table.rows), bool)
    for formula in table.formulas.of(column):
        rows |= formula.rows & (formula.counts[0] in listed)
    return rows


def _hidden_points(table: Table, threshold: int) -> pd.Series:
    hidden = is_small_step(table.rows, table.layout, threshold)
    for item in (item for item in table.items if item.options.get("smoothed")):
        ended = has_few_events_left(table.rows, table.layout, threshold)
        hidden = hidden.mask(table.is_in(item), ended)
    if "in_state" in table.layout.guards and {"state", "probability"} <= set(table.rows):
        hidden = with_small_states(table.rows, table.layout, threshold, hidden)
    return hidden


def stays_beside_hidden(column: str) -> bool:
    """These are no counts, and stay beside a hidden one unless they are those of a few people."""
    return column in ("person_years", "population") or column.startswith("expected")
