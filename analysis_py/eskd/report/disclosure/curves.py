"""Curves, whose steps and numbers at risk would otherwise give away small counts."""

import numpy as np
import pandas as pd

from eskd.charts.labels import tick_days
from eskd.report.catalog import Layout


def trim_curves(rows: pd.DataFrame, layout: Layout, threshold: int) -> pd.DataFrame:
    """Ends each curve where few remain at risk, and keeps its counts only on a few round days."""
    at_risk = "remaining" if "remaining" in layout.guards else "at_risk"
    rows = rows[rows[at_risk] > threshold].copy()
    is_tick = rows["day"].isin(tick_days(rows["day"].max() if len(rows) else 0))
    for column in layout.counts:
        rows[column] = rows[column].where(is_tick)
    return rows


def is_small_step(rows: pd.DataFrame, layout: Layout, threshold: int) -> pd.Series:
    """Whether a point is only a few events from one that is shown."""
    events, is_small = rows["events"].to_numpy(), np.zeros(len(rows), bool)
    labels = [name for name in layout.keys if name != "day"]
    curves = rows.groupby(labels or np.zeros(len(rows)), dropna=False)
    for places in curves.indices.values():
        shown = [0]
        for count in events[places]:
            if count > shown[-1] + threshold:
                shown.append(count)
        # A few events at the end join the last step. With only a few in all, no point is shown:
        # the flat start would mislead, and its end would date the first of them.
        shown[-1] = last = events[places[-1]]
        is_small[places] = ~np.isin(events[places], shown) | (0 < last <= threshold)
    return pd.Series(is_small, rows.index)
