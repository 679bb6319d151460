"""An item's rows for its charts, with what is hidden and why a value is missing."""

import re

import pandas as pd

from eskd.charts import fairness
from eskd.charts.plotted import named_rows
from eskd.charts.wording import Wording
from eskd.report.disclosure.protect import Protected

ADJUSTED = re.compile(r"(?<![a-z])(adjusted|standardi[sz]ed)")
_EVENTS = ("events", "deaths", "observed")


def plotted_rows(data: Protected, whole: Protected, role: str, say: Wording) -> pd.DataFrame:
    """``role`` is the option that names the values. ``whole`` is the item before any of its groups
    were set aside, so that a panel which is left alone keeps its title.
    """
    item, rows = data.item, data.rows
    column = item.options[role]
    panel = [name for name in item.columns("panel") if whole.rows[name].nunique() > 1]
    options = {**item.options, "panel": ",".join([*panel, *_unplaced(whole)])}
    plotted = named_rows(rows, options, role, item.table.estimates, say).assign(
        hidden=data.hidden[column],
        absence=_absences(data, column),
        is_eventless=_is_eventless(data, column),
    )
    if item.table.shape == "curve":
        plotted["x"] = plotted["x"].round(2)
        plotted["at_risk_hidden"] = data.hidden.get("at_risk", False)
    if "is_reference" in rows:
        plotted["is_reference"] = is_reference = rows["is_reference"].eq(True)
        plotted.loc[is_reference, ["value", "hidden", "absence"]] = 1.0, False, None
        plotted.loc[is_reference, "row"] += " (reference)"
    return plotted


def with_every_year(
    plotted: pd.DataFrame, data: Protected, whole: Protected, role: str, say: Wording
) -> pd.DataFrame:
    """A table may do without a series' hidden years, but they decide whether it can be drawn."""
    source = whole.source_of(data)
    if source is data or source.item.pooling != data.item.pooling:
        return plotted
    rows, names = plotted_rows(source, whole, role, say), ["panel", "series"]
    is_drawn = pd.MultiIndex.from_frame(rows[names]).isin(pd.MultiIndex.from_frame(plotted[names]))
    return rows[is_drawn]


def _counts_no_events(data: Protected) -> pd.Series:
    events = [name for name in _EVENTS if name in data.item.table.counts]
    return data.rows[events].eq(0).any(axis=1).astype(bool)


def _is_eventless(data: Protected, column: str) -> pd.Series:
    """With no deaths a rate is 0, survival is 100% and an excess rate is just below 0."""
    values = data.rows[column].astype(float)
    is_whole = values.eq(100) & ("percent" in column)
    return values.notna() & (values.eq(0) | is_whole | _counts_no_events(data))


def _absences(data: Protected, column: str) -> pd.Series:
    rows, absences = data.rows, pd.Series(fairness.NOT_AVAILABLE, data.rows.index, dtype=object)
    if ADJUSTED.search(column):
        crude = [name for name in data.item.table.numbers if not ADJUSTED.search(name)]
        absences[rows[crude].fillna(0).ne(0).any(axis=1)] = fairness.NOT_ADJUSTED
    absences[_counts_no_events(data)] = fairness.NO_EVENTS
    return absences.mask(data.hidden[column], fairness.IS_HIDDEN).where(rows[column].isna())


def _unplaced(data: Protected) -> list[str]:
    """Labels that the layout does not place, and without which rows would cover one another."""
    item, rows = data.item, data.rows
    roles = ("x", "y", "series", "rows", "panel")
    named = {"day", *(name for role in roles for name in item.columns(role))}
    placed = [name for name in item.table.labels if name in named]
    if item.options["chart"] in ("flow", "attrition") or not placed:
        return []
    unplaced: list[str] = []
    for key in (key for key in item.table.keys if key in item.table.labels and key not in named):
        if rows.duplicated([*placed, *unplaced]).any() and rows[key].nunique() > 1:
            unplaced.append(key)
    return unplaced
