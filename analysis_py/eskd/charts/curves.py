"""Charts over the time since the start of follow-up."""

from dataclasses import replace
from typing import Any

import altair as alt
import pandas as pd

from eskd.charts.fairness import is_cumulative
from eskd.charts.labels import HIDDEN, tick_days
from eskd.charts.panel import (
    LINE_HEIGHT,
    LINES,
    POINTS,
    Drawing,
    Layer,
    Panel,
    broken,
    framed,
    wrapped,
)

_RISK_TOP, _RISK_ROW = 64, 18
_NAME_WIDTH = 44
_END = "A curve ends where few patients remain at risk, or few events remain to be shown."
_DASHED = "A dashed line passes over steps that are hidden because they hold few events."
_UNJOINED = "Points that rest on few events are hidden, and no line is drawn across them."
_STACKED = "The areas are drawn straight between the days on which every outcome can be shown."


def curve(panel: Panel) -> Drawing:
    """Steps, with the numbers at risk beneath in place of a legend."""
    if "at_risk" not in panel.rows or _counted(panel.scaled).empty:
        return line(panel, "step-after")
    names = pd.DataFrame({"series": panel.series})
    names["label"] = [broken(name, _NAME_WIDTH) for name in panel.series]
    words = LINE_HEIGHT * (names["label"].str.count("\n") + 1) * panel.has_groups
    ends = panel.height + _RISK_TOP + (words + _RISK_ROW).cumsum() - _RISK_ROW
    names["place"] = ends - words
    counted = _counted(panel.rows)
    risk = counted[["x", "series"]].assign(
        count=[HIDDEN if pd.isna(count) else f"{count:,}" for count in counted["at_risk"]],
        place=counted["series"].map(dict(zip(panel.series, ends, strict=True))),
    )
    y = alt.Y("place:Q", scale=None, axis=None)
    text: dict[str, Any] = {"fontSize": 10, "baseline": "top"}
    colour = panel.colour(has_legend=False)
    layers = [
        *_lines(panel, "step-after", colour),
        Layer(alt.NamedData("risk")).mark_text(**text).encode(x=_years(panel), y=y, text="count:N"),
        Layer(alt.InlineData([{"place": panel.height + _RISK_TOP - 15}]))
        .mark_text(**text, align="left", fontWeight="bold", text="Number at risk")
        .encode(x=alt.value(-30), y=y),
    ]
    if panel.has_groups:
        key = Layer(alt.NamedData("names")).encode(x=alt.value(-26), y=y)
        layers += [
            key.mark_square(size=60, opacity=1, yOffset=5).encode(color=colour),
            key.transform_calculate(lines=LINES.format("datum.label"))
            .mark_text(**text, align="left", dx=8, lineHeight=LINE_HEIGHT)
            .encode(text="lines:N"),
        ]
    spec = framed(
        layers, panel.height, _tooltip(panel), rows=_points(panel), risk=risk, names=names
    )
    hidden = [f"{HIDDEN} is a hidden number at risk."] * bool(counted["at_risk"].isna().any())
    return Drawing(spec, [*_notes(panel), *hidden])


def line(panel: Panel, interpolate: str = "linear") -> Drawing:
    layers = _lines(panel, interpolate, panel.colour())
    return Drawing(
        framed(layers, panel.height, _tooltip(panel), rows=_points(panel)), _notes(panel)
    )


def stacked(panel: Panel) -> Drawing:
    """Only days on which every outcome has a value are stacked, so the total is never short."""
    rows = stackable(panel.rows)[["x", "series", "value", "lower", "upper"]]
    rows = rows.sort_values(
        "series", key=lambda names: names.map(panel.series.index), kind="stable"
    )
    rows["top"] = rows.groupby("x")["value"].cumsum()
    rows["bottom"] = rows["top"] - rows["value"]
    scale = alt.Scale(domain=[0, max(1, round(float(rows["top"].max()), 2))])
    y = alt.Y("top:Q", title=wrapped(panel.unit), scale=scale)
    drawn = pd.concat(stackable(own) for _, own in panel.scaled.groupby("panel"))
    base = panel.base.encode(x=_years(replace(panel, scaled=drawn)), y=y, color=panel.colour())
    layers = [
        base.mark_area(opacity=0.85).encode(y2="bottom"),
        base.mark_rule(opacity=0).encode(y2="bottom").properties(name=POINTS),
    ]
    notes = ["The outcomes are stacked, so the top edge is their sum.", *_end(panel)]
    spec = framed(layers, panel.height, _tooltip(panel), rows=rows)
    return Drawing(spec, [*notes, *[_STACKED] * bool(panel.rows["hidden"].any())])


def stackable(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows.groupby("x")["value"].transform("count") == rows["series"].nunique()]


def _tooltip(panel: Panel) -> Any:
    return panel.tooltip({"x": "Years"})


def _counted(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["at_risk"].notna() | rows["at_risk_hidden"]]


def _points(panel: Panel) -> pd.DataFrame:
    """The points that have a value. ``run`` changes after each stretch of those that have none."""
    rows = panel.rows.assign(run=panel.rows["value"].isna().groupby(panel.rows["series"]).cumsum())
    return rows.loc[rows["value"].notna(), ["x", "series", "run", "value", "lower", "upper"]]


def _has_gaps(panel: Panel) -> bool:
    return bool(_points(panel).groupby("series")["run"].nunique().max() > 1)


def _is_broken(panel: Panel) -> bool:
    """Whether there are gaps that no line may cross."""
    series = _points(panel).groupby("series")["value"]
    return _has_gaps(panel) and not all(is_cumulative(values) for _, values in series)


def _notes(panel: Panel) -> list[str]:
    marks, gaps = ("Vertical lines", _UNJOINED) if _is_broken(panel) else ("Shaded areas", _DASHED)
    return [*panel.interval_notes(marks, panel.extent()), *_end(panel), *[gaps] * _has_gaps(panel)]


def _end(panel: Panel) -> list[str]:
    return [_END] * panel.is_protected


def _years(panel: Panel) -> Any:
    shown = panel.scaled.dropna(subset="value")
    last = float(shown["x"].max())
    ticks = [round(day / 365.25, 2) for day in tick_days(last * 365.25 + 2)]
    if "at_risk" in panel.rows and (counted := sorted(set(_counted(panel.scaled)["x"]))):
        ticks, last = counted, max(last, counted[-1])
    return alt.X(
        "x:Q",
        title="Years",
        scale=alt.Scale(domain=[0, last], nice=False),
        axis=alt.Axis(values=ticks, format=".2~f", labelFlush=False),
    )


def _lines(panel: Panel, interpolate: str, colour: Any) -> list[Any]:
    """A cumulative curve is straight and dashed across hidden points. Any other is not joined."""
    scale = alt.Scale(domain=panel.extent(), nice=True)
    y = alt.Y("value:Q", title=wrapped(panel.unit), scale=scale)
    base = panel.base.encode(x=_years(panel), color=colour)
    has_gaps = _has_gaps(panel)
    is_broken = _is_broken(panel)
    layers = [
        base.mark_line(interpolate=interpolate, strokeWidth=1.6).encode(y=y, detail="run:N"),
        base.mark_circle(size=20, opacity=int(is_broken)).encode(y=y).properties(name=POINTS),
    ]
    if panel.rows["lower"].notna().any():
        ends = base.encode(y="lower:Q", y2="upper")
        edge = "linear" if has_gaps else interpolate
        band = ends.mark_area(opacity=0.13, clip=True, interpolate=edge)
        layers.append(ends.mark_rule(opacity=0.2, strokeWidth=3, clip=True) if is_broken else band)
    if has_gaps and not is_broken:
        following = [{"op": "lead", "field": f, "as": f"next_{f}"} for f in ("x", "value", "run")]
        layers.append(
            base.transform_window(following, groupby=["series"], sort=[alt.SortField("x")])
            .transform_filter("isValid(datum.next_run) && datum.next_run != datum.run")
            .mark_rule(strokeDash=[3, 2], strokeWidth=1.3)
            .encode(y=y, x2="next_x", y2="next_value")
        )
    return layers
