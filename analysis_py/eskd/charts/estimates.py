"""Charts with a row for each group."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from eskd.charts.labels import ranges_in_order
from eskd.charts.panel import (
    LINE_HEIGHT,
    LINES,
    POINTS,
    SHOWN,
    SOFT_INK,
    Drawing,
    Layer,
    Panel,
    broken,
    framed,
    wrapped,
)

_FIELDS = ["row", "series", "value", "lower", "upper", "absence"]
_RATIO_TICKS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500)
_FINE_STEPS = (0.005, 0.01, 0.02, 0.05, 0.1, 0.2)
_LABEL_WIDTH, _AXIS_TITLE_WIDTH = 26, 26
_BAR = 14
_SHIFT = alt.expr("datum.shift")


def forest(panel: Panel) -> Drawing:
    """A ratio of 0 has no place on a log scale, so its row says so in words."""
    drawn = panel.rows.copy()
    drawn.loc[drawn["value"] == 0, "absence"] = "zero: no events"
    drawn.loc[drawn["value"] < 0, "absence"] = "below zero"
    drawn.loc[drawn["value"] <= 0, ["value", "lower", "upper"]] = np.nan
    extent, scale, axis = ratio_axis(panel)
    title = wrapped(f"{panel.unit} (log\N{NO-BREAK SPACE}scale)", _AXIS_TITLE_WIDTH)
    x = alt.X("value:Q", title=title, scale=scale, axis=axis)
    return _intervals(replace(panel, rows=drawn), x, extent, no_effect=1)


def ratio_axis(panel: Panel) -> tuple[list[float], Any, Any]:
    """The extent, the log scale and the ticks of an axis that holds 1 and every ratio."""
    ends = panel.scaled[["value", "lower", "upper"]].where(lambda ratios: ratios > 0)
    low = min(1, max(ends.min().min(), ends["value"].min() / 5))
    high = max(1, min(ends.max().max(), ends["value"].max() * 5))
    margin = (high / low) ** 0.05
    extent = [low / margin, high * margin]
    scale = alt.Scale(type="log", domain=extent, nice=False, clamp=True)
    ticks = [tick for tick in _RATIO_TICKS if extent[0] <= tick <= extent[1]]
    if len(ticks) < 3:
        step = next((step for step in _FINE_STEPS if (high - low) / step < 7), 0.5)
        ticks = np.round(np.arange(np.ceil(low / step), high * margin / step) * step, 3).tolist()
    axis = alt.Axis(values=ticks, format=".3~f", labelOverlap="greedy", labelSeparation=4)
    return extent, scale, axis


def intervals(panel: Panel) -> Drawing:
    scale = alt.Scale(domain=panel.extent(), clamp=True, nice=True)
    return _intervals(panel, _values(panel, scale), panel.extent(), no_effect=0)


def _intervals(panel: Panel, x: Any, extent: Sequence[float], no_effect: float) -> Drawing:
    # Words take more room than marks.
    spacing = 11 if panel.rows["value"].isna().any() else 8
    rows = _labelled(panel, spacing)
    placed = panel.base.encode(y=_labels(rows), color=_colour(panel, rows))
    layers = [
        Layer(alt.InlineData([{"value": no_effect}])).mark_rule(color="#888").encode(x=x),
        placed.transform_filter("isValid(datum.lower)")
        .mark_rule(yOffset=_SHIFT, y2Offset=_SHIFT)
        .encode(x="lower:Q", x2="upper"),
        placed.transform_filter(SHOWN)
        .mark_square(size=36, opacity=1, yOffset=_SHIFT)
        .encode(x=x)
        .properties(name=POINTS),
        *_absences(panel, rows),
    ]
    height = _height(rows, 10 + spacing * len(panel.series))
    spec = framed(layers, height, panel.tooltip({"row": "Level"}), rows=rows)
    return Drawing(spec, panel.interval_notes("Lines", extent))


def bars(panel: Panel) -> Drawing:
    """Percentages are drawn against the whole. Series stand side by side, and are not stacked."""
    rows, values = _labelled(panel, _BAR), panel.scaled["value"]
    extent = [min(0, float(values.min())), max(0, float(values.max()))]
    unit = panel.unit.lower().replace("per cent", "percent")
    is_share = ("percent" in unit or "%" in unit) and values.dropna().between(0, 100).all()
    x = _values(panel, alt.Scale(domain=[0, 100] if is_share else extent, nice=True))
    shown = panel.base.transform_filter(SHOWN).encode(x=x.stack(None), y=_labels(rows))
    text = alt.Text("value:Q", format=".1f" if is_share else ",~f")
    # The number of a long bar is inside it, where the edge of the screen cannot cut it off.
    is_long = f"datum.value > {0.7 * (100 if is_share else extent[1])}"
    layers = [
        shown.mark_bar(height=_BAR - 1, yOffset=_SHIFT)
        .encode(color=_colour(panel, rows))
        .properties(name=POINTS),
        shown.transform_filter(f"!({is_long})")
        .mark_text(align="left", dx=3, yOffset=_SHIFT)
        .encode(text=text),
        shown.transform_filter(is_long)
        .mark_text(align="right", dx=-3, yOffset=_SHIFT, color="white")
        .encode(text=text),
        *_absences(panel, rows),
    ]
    height = _height(rows, 5 + _BAR * len(panel.series))
    return Drawing(framed(layers, height, panel.tooltip({"row": "Level"}), rows=rows))


def _values(panel: Panel, scale: Any) -> Any:
    axis = alt.Axis(tickCount=5, labelOverlap="greedy", labelSeparation=4)
    return alt.X("value:Q", title=wrapped(panel.unit, _AXIS_TITLE_WIDTH), scale=scale, axis=axis)


def _labelled(panel: Panel, spacing: int) -> pd.DataFrame:
    labels = panel.rows["row"].map(lambda row: broken(row, _LABEL_WIDTH))
    return panel.rows[_FIELDS].assign(label=labels, shift=panel.shifts(spacing))


def _colour(panel: Panel, rows: pd.DataFrame) -> Any:
    lines = rows["label"].str.split("\n").explode()
    return panel.colour(axis_letters=int(lines.str.len().max()) + 2)


def _labels(rows: pd.DataFrame) -> Any:
    lines = LINES.format("datum.value")
    axis = alt.Axis(
        labelExpr=lines,
        labelLimit=0,
        labelLineHeight=LINE_HEIGHT,
        labelOffset=alt.expr(f"(1 - length({lines})) * {LINE_HEIGHT / 2}"),
        labelPadding=6,
        ticks=False,
    )
    order = ranges_in_order(rows["label"])
    return alt.Y("label:N", title=None, scale=alt.Scale(domain=order), axis=axis)


def _absences(panel: Panel, rows: pd.DataFrame) -> list[Any]:
    """In words, since any mark in a row would be read against the axis."""
    if rows["absence"].isna().all():
        return []
    words = (
        panel.base.transform_filter("isValid(datum.absence)")
        .mark_text(align="left", dx=5, yOffset=_SHIFT, fontSize=10, fontStyle="italic")
        .encode(x=alt.value(0), y=_labels(rows), text="absence:N")
    )
    return [words.encode(color=_colour(panel, rows) if panel.series[1:] else alt.value(SOFT_INK))]


def _height(rows: pd.DataFrame, least: int) -> int:
    """A label of several lines can borrow room from neighbours that have fewer."""
    lines = rows["label"].drop_duplicates().str.count("\n") + 1
    tallest = lines.rolling(2, min_periods=1).mean().max()
    return int(max(least, LINE_HEIGHT * tallest + 5) * len(lines))
