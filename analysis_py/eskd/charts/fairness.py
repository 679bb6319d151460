"""Whether what is left of a series, once small counts are hidden, can be drawn without misleading.

The points that can be shown are those with many events or with none. If they are only a small
part of a series, they are its highest points and its zeros.
"""

import pandas as pd

# Why a value is missing. These are printed where it would have been drawn.
IS_HIDDEN, NOT_ADJUSTED, NO_EVENTS, NOT_AVAILABLE = (
    "hidden",
    "not adjustable",
    "not estimated: no events",
    "not available",
)

# Why a series, a panel or a figure is not drawn. Each ends a sentence, after "because".
ALL_HIDDEN = "the values are hidden, to protect small counts"
MOSTLY_HIDDEN = "too many of the values are hidden for the rest to give a fair picture"
ONLY_ZEROS = "the values that are not hidden are all zero"
ONLY_EVENTLESS = "the only values that are not hidden are those without a single event"
ALL_ZERO = "every value is zero"
NO_STEP = "there were no events"
SINGLE_POINT = "there is only a single point in time"
_LACKING = {
    IS_HIDDEN: ALL_HIDDEN,
    NOT_ADJUSTED: "the values could not be adjusted",
    NO_EVENTS: "there were no events from which to make an estimate",
    NOT_AVAILABLE: "the values are not available",
}

OVER_TIME = ("trend", "columns")
CURVES = ("curve", "line", "stacked")

_MOST_HIDDEN = 1 / 2
# Hidden points between shown ones are the series' troughs, so fewer of them are allowed.
_MOST_HIDDEN_WITHIN = 1 / 3


def series_fault(rows: pd.DataFrame, kind: str) -> str | None:
    """Why this series cannot be drawn, if it cannot. Its rows are in the order of the axis."""
    whole, rows = rows, _estimates(rows, kind)
    values, hidden = rows["value"].dropna(), rows["hidden"]
    if values.empty:
        absences = set(rows["absence"])
        return next((why for a, why in _LACKING.items() if a in absences), _LACKING[NOT_AVAILABLE])
    if not hidden.any():
        return None
    if fault := _only_eventless(rows):
        return fault
    if kind in CURVES:
        return MOSTLY_HIDDEN if (values == 1).all() or _is_mostly_gap(whole) else None
    if kind not in (*OVER_TIME, "funnel"):
        return None
    # A zero is never hidden, so it is no sign that the series can be shown.
    hidden = hidden[hidden | (rows["value"].notna() & ~rows["is_eventless"])]
    if hidden.mean() > _MOST_HIDDEN or (~hidden).sum() < 2:
        return MOSTLY_HIDDEN
    within = hidden[(~hidden).cummax() & (~hidden)[::-1].cummax()[::-1]]
    return MOSTLY_HIDDEN if kind == "trend" and within.mean() > _MOST_HIDDEN_WITHIN else None


def panel_fault(rows: pd.DataFrame, kind: str, has_hidden: bool) -> str | None:
    """Of the series that could each be drawn. ``has_hidden`` counts those that could not, too."""
    shown = _estimates(rows, kind).dropna(subset="value")
    if kind in CURVES and rows["value"].nunique() == 1 and shown["value"].isin([0, 1]).all():
        return MOSTLY_HIDDEN if has_hidden else NO_STEP
    if has_hidden and (fault := _only_eventless(shown)):
        return fault
    if (shown["value"] == 0).all():
        return ALL_ZERO
    # With no deaths, an excess rate is only the expected rate with its sign changed.
    if shown["is_eventless"].all() and (shown["value"] < 0).all():
        return NO_STEP
    if kind == "trend" and shown["x"].nunique() == 1:
        return SINGLE_POINT
    return None


def is_cumulative(values: pd.Series) -> bool:
    """Such a curve lies between any two of its points. A hazard may go anywhere between them."""
    rises, falls = values.is_monotonic_increasing, values.is_monotonic_decreasing
    return bool((rises and values.iloc[0] == 0) or (values.max() <= 1 and (rises or falls)))


def _is_mostly_gap(rows: pd.DataFrame) -> bool:
    """The two ends of a hazard say nothing of its course."""
    shown = rows.dropna(subset="value")
    steps = shown["x"].diff()[rows["hidden"].shift(fill_value=False)[shown.index]]
    return bool(steps.max() > _MOST_HIDDEN * shown["x"].max()) and not is_cumulative(shown["value"])


def _only_eventless(rows: pd.DataFrame) -> str | None:
    shown = rows.dropna(subset="value")
    if (shown["value"] == 0).all():
        return ONLY_ZEROS
    return ONLY_EVENTLESS if shown["is_eventless"].all() else None


def _estimates(rows: pd.DataFrame, kind: str) -> pd.DataFrame:
    """Without what is fixed in advance: the start of a curve, and the ratio of a reference."""
    if kind in CURVES:
        return rows[rows["x"] > 0]
    return rows[~rows["is_reference"]] if "is_reference" in rows else rows
