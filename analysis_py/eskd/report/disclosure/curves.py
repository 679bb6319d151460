"""Curves, whose steps and numbers at risk would otherwise give away small counts."""

import numpy as np
import pandas as pd

from eskd.charts.labels import tick_days
from eskd.report.catalog import Layout
from eskd.report.series import series_of
from eskd.stats.frames import Flags, Floats

# Survival at one and five years is what a reader looks for first.
_HEADLINE_DAYS = (365, 1826)


def trim_curves(rows: pd.DataFrame, layout: Layout, most: int) -> pd.DataFrame:
    """Ends each curve where ``most`` or fewer are at risk, and keeps its counts on a few days."""
    at_risk = "remaining" if "remaining" in layout.guards else "at_risk"
    rows = rows[rows[at_risk].gt(most).fillna(False)].copy()
    is_tick = rows["day"].isin(_ticks(rows))
    for column in layout.counts:
        rows[column] = rows[column].where(is_tick)
    return rows


def is_small_step(rows: pd.DataFrame, layout: Layout, threshold: int) -> pd.Series:
    """Whether a point is only a few events from one that is shown."""
    events, is_small = rows["events"].to_numpy(float), np.zeros(len(rows), bool)
    days = rows["day"]
    rank = np.select([days.isin(_HEADLINE_DAYS), days.isin(_ticks(rows))], [0, 1], 2)
    for places in rows.groupby(series_of(rows, layout, along="day")).indices.values():
        is_small[places] = _small_steps(events[places], rank[places], threshold)
    return pd.Series(is_small, rows.index)


def has_few_events_left(rows: pd.DataFrame, layout: Layout, threshold: int) -> pd.Series:
    """A smoothed curve has no steps, but its last few events would each show as a bump."""
    in_all = rows["events"].groupby(series_of(rows, layout, along="day")).transform("max")
    return (in_all > 0) & (in_all - rows["events"] <= threshold)


def with_small_states(
    rows: pd.DataFrame, layout: Layout, threshold: int, hidden: pd.Series
) -> pd.Series:
    """The ``hidden`` points of curves of states, with those of a state that holds a few patients.

    A day's probabilities add up to 1, so one that is hidden alone takes the next smallest with it.
    """
    hidden = hidden | rows["in_state"].between(1, threshold).fillna(False).astype(bool)
    days = series_of(rows, layout, along="state")
    others = rows["probability"].where(~hidden & (rows["probability"] > 0))
    is_next = others.groupby(days).rank(method="first") == 1
    return hidden | (is_next & (hidden.groupby(days).transform("sum") == 1))


def _small_steps(events: Floats, rank: Floats, threshold: int) -> Flags:
    """The points of the lowest ``rank`` are the first to be kept."""
    if (np.diff(events) < 0).any():
        # These are the events of each interval, as for a hazard. Past the first interval with few,
        # those that could be shown would be the highest and the empty ones, so the curve ends.
        return np.logical_or.accumulate((events > 0) & (events <= threshold))
    shown = [0.0]
    for count in (*events[rank == 0], *events[rank == 1], events[-1], *events):
        if np.abs(count - np.array(shown)).min() > threshold:
            shown.append(count)
    # With only a few events in all, no point is shown: the flat start would mislead, and its end
    # would date the first of them.
    return ~np.isin(events, shown) | bool(0 < events[-1] <= threshold)


def _ticks(rows: pd.DataFrame) -> list[int]:
    return tick_days(rows["day"].max() if len(rows) else 0)
