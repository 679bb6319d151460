"""Charts of a grid of cells. A hidden cell is grey, and one with no time in it is blank."""

from typing import Any

import altair as alt

from eskd.charts.labels import HIDDEN, in_order
from eskd.charts.panel import HIDDEN_COLOUR, SHOWN, Layer, Panel, framed

_FIELDS = ["x", "y", "series", "value", "lower", "upper", "hidden"]


def heat_map(panel: Panel) -> dict[str, Any]:
    groups = in_order(panel.scaled["y"].astype(str))[::-1]
    rows = panel.rows[_FIELDS].astype({"y": str})
    years: list[Any] = in_order(panel.scaled["x"].astype(str))
    if not isinstance(rows["x"].iloc[0], str):
        years = list(range(int(panel.scaled["x"].min()), int(panel.scaled["x"].max()) + 1))
    axis = alt.Axis(labelAngle=0, labelOverlap="greedy", labelSeparation=6)
    base = panel.base.encode(
        x=alt.X("x:O", title=panel.x_title, axis=axis, scale=alt.Scale(domain=years)),
        y=alt.Y("y:N", title=panel.y_title, scale=alt.Scale(domain=groups)),
    )
    marks = base.transform_filter("datum.hidden").mark_text(text=HIDDEN, dy=3, color="#555")
    return framed([*_tiles(panel, base), marks], min(28 * len(groups), 260), rows=rows)


def lexis(panel: Panel) -> dict[str, Any]:
    """Cells of one calendar year by one year of follow-up, under the lines of entry cohorts."""
    rows = panel.rows[_FIELDS].assign(x2=lambda r: r["x"] + 1, y2=lambda r: r["y"] + 1)
    first, end = int(rows["x"].min()), int(rows["x2"].max())
    top = int(rows["y2"].max())
    whole = alt.Axis(format="d", tickMinStep=1, grid=False)
    x = alt.X(
        "x:Q", title=panel.x_title, axis=whole, scale=alt.Scale(domain=[first, end], nice=False)
    )
    y = alt.Y("y:Q", title=panel.y_title, axis=whole, scale=alt.Scale(domain=[0, top], nice=False))
    base = panel.base.encode(x=x, x2="x2", y=y, y2="y2")
    cohorts = [
        {"x": year, "y": 0, "x2": end, "y2": end - year}
        for year in range(first, end, 5 if end - first > 10 else 1)
    ]
    diagonals = Layer(alt.InlineData(cohorts)).mark_rule(strokeWidth=0.7, clip=True)
    layers = [*_tiles(panel, base), diagonals.encode(x=x, x2="x2", y=y, y2="y2")]
    return framed(layers, 340, rows=rows)


def _tiles(panel: Panel, base: Any) -> list[Any]:
    places = [alt.Tooltip("x:N", title=panel.x_title), alt.Tooltip("y:N", title=panel.y_title)]
    return tiles(panel, base, places, min(0, panel.scaled["value"].min()))


def tiles(panel: Panel, base: Any, places: list[Any], lightest: float) -> list[Any]:
    extent = [lightest, panel.scaled["value"].max()]
    colour = alt.Color(
        "value:Q",
        scale=alt.Scale(scheme="viridis", reverse=True, domain=[*map(float, extent)]),
        legend=alt.Legend(
            title=panel.unit, orient="bottom", tickCount=4, titleLimit=280, gradientLength=180
        ),
    )
    edge = {"stroke": "white", "strokeWidth": 0.5}
    return [
        base.transform_filter(SHOWN)
        .mark_rect(**edge)
        .encode(color=colour, tooltip=panel.tooltip(*places)),
        base.transform_filter("datum.hidden")
        .mark_rect(color=HIDDEN_COLOUR, **edge)
        .encode(tooltip=alt.value("Hidden")),
    ]
