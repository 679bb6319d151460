"""Charts over the time since the start of follow-up."""

from typing import Any

import altair as alt
import pandas as pd

from eskd.charts.labels import HIDDEN, in_order, tick_days
from eskd.charts.panel import SHOWN, Layer, Panel, framed, wrapped

_RISK_TOP, _RISK_ROW = 58, 14


def curve(panel: Panel) -> dict[str, Any]:
    """Steps, with the numbers at risk beneath in place of a legend."""
    counted = _counted(panel.rows)
    names = in_order(panel.rows["series"])
    risk = counted[["x", "series"]].assign(
        count=[HIDDEN if pd.isna(count) else f"{count:,}" for count in counted["at_risk"]],
        place=panel.height + _RISK_TOP + _RISK_ROW * counted["series"].map(names.index),
    )
    table = Layer(alt.NamedData("risk")).encode(y=alt.Y("place:Q", scale=None, axis=None))
    starts = table.transform_filter("datum.x == 0").encode(x=alt.value(0))
    colour = panel.colour(has_legend=False)
    layers = [
        *_lines(panel, "step-after", colour),
        table.mark_text(fontSize=10).encode(x=_years(panel), text="count:N"),
        starts.mark_text(fontSize=10, align="right", dx=-36, limit=110).encode(text="series:N"),
        starts.mark_square(size=60, opacity=1, xOffset=-29).encode(color=colour),
        table.transform_aggregate(place="min(place)")
        .mark_text(fontSize=10, align="right", dx=-24, dy=-_RISK_ROW, text="At risk")
        .encode(x=alt.value(0)),
    ]
    return framed(layers, panel.height, rows=_points(panel), risk=risk)


def line(panel: Panel) -> dict[str, Any]:
    return framed(_lines(panel, "linear", panel.colour()), panel.height, rows=_points(panel))


def stacked(panel: Panel) -> dict[str, Any]:
    """Only days on which every cause is shown can be stacked."""
    rows = panel.rows[~panel.rows.groupby("x")["hidden"].transform("any")]
    area = panel.base.mark_area(opacity=0.85).encode(
        x=_years(panel),
        y=alt.Y("value:Q", title=panel.unit, scale=alt.Scale(domain=[0, 1]), stack="zero"),
        color=panel.colour(),
        tooltip=panel.tooltip(alt.Tooltip("x:Q", title="Years")),
    )
    return framed([area], panel.height, rows=rows[["x", "series", "value", "lower", "upper"]])


def _counted(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["at_risk"].notna() | rows["at_risk_hidden"]]


def _points(panel: Panel) -> pd.DataFrame:
    """The shown points. ``run`` changes after each stretch of hidden ones."""
    rows = panel.rows.assign(run=panel.rows["hidden"].cumsum())
    return rows.loc[rows["value"].notna(), ["x", "series", "run", "value", "lower", "upper"]]


def _years(panel: Panel) -> Any:
    last = float(panel.scaled["x"].max())
    ticks = [round(day / 365.25, 2) for day in tick_days(last * 365.25 + 2)]
    if "at_risk" in panel.rows:
        ticks = sorted(set(_counted(panel.scaled)["x"]))
    return alt.X(
        "x:Q",
        title="Years",
        scale=alt.Scale(domain=[0, last], nice=False),
        axis=alt.Axis(values=ticks, format="~g", labelFlush=False),
    )


def _lines(panel: Panel, interpolate: str, colour: Any) -> list[Any]:
    """Across hidden points the line is straight and dashed: a step there would be untrue."""
    scale = alt.Scale(domain=panel.extent(), nice=True)
    y = alt.Y("value:Q", title=wrapped(panel.unit), scale=scale)
    base = panel.base.transform_filter(SHOWN).encode(x=_years(panel), color=colour)
    gaps = (
        base.transform_window(
            [{"op": "lead", "field": name, "as": f"next_{name}"} for name in ("x", "value", "run")],
            groupby=["series"],
            sort=[alt.SortField("x")],
        )
        .transform_filter("isValid(datum.next_run) && datum.next_run != datum.run")
        .mark_rule(strokeDash=[3, 2], strokeWidth=1.3)
        .encode(y=y, x2="next_x", y2="next_value")
    )
    edge = "linear" if panel.rows["hidden"].any() else interpolate
    band = base.mark_area(opacity=0.13, clip=True, interpolate=edge).encode(y="lower:Q", y2="upper")
    return [
        base.mark_line(interpolate=interpolate, strokeWidth=1.6).encode(y=y, detail="run:N"),
        *([band] if panel.rows["lower"].notna().any() else []),
        *([gaps] if panel.rows["hidden"].any() else []),
        base.mark_circle(size=70, opacity=0).encode(
            y=y, tooltip=panel.tooltip(alt.Tooltip("x:Q", title="Years"))
        ),
    ]
