"""Charts of a grid of cells. A hidden cell is grey, and one with no time in it is blank."""

from typing import Any

import altair as alt

from eskd.charts.labels import in_order
from eskd.charts.panel import (
    HIDDEN_COLOUR,
    POINTS,
    SHOWN,
    Drawing,
    Layer,
    Panel,
    Tooltip,
    framed,
    wrapped,
)
from eskd.charts.trends import ordinal_axis, places

_FIELDS = ["x", "y", "series", "value", "lower", "upper", "hidden", "absence"]


def heat_map(panel: Panel) -> Drawing:
    groups = in_order(panel.scaled["y"].astype(str))[::-1]
    rows = panel.rows[_FIELDS].astype({"y": str})
    years = places(panel.scaled["x"])
    base = panel.base.encode(
        x=alt.X(
            "x:O", title=panel.x_title, axis=ordinal_axis(years), scale=alt.Scale(domain=years)
        ),
        y=alt.Y("y:N", title=panel.y_title, scale=alt.Scale(domain=groups)),
    )
    height = max(min(28 * len(groups), 260), 13 * len(groups))
    spec = framed(_tiles(panel, base), height, _tooltip(panel), rows=rows)
    return Drawing(spec, cell_notes(panel))


def lexis(panel: Panel) -> Drawing:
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
    notes = ["A diagonal line follows those who began at the start of a year.", *cell_notes(panel)]
    return Drawing(framed(layers, 340, _tooltip(panel), rows=rows), notes)


def _tooltip(panel: Panel) -> Tooltip:
    return panel.tooltip({"x": panel.x_title, "y": panel.y_title})


def _tiles(panel: Panel, base: Any) -> list[Any]:
    return tiles(panel, base, min(0, panel.scaled["value"].min()))


def cell_notes(panel: Panel) -> list[str]:
    grey = ["Grey cells are hidden, to protect small counts."] * bool(panel.rows["hidden"].any())
    return [*grey, "A white cell has no value."]


def tiles(panel: Panel, base: Any, lightest: float) -> list[Any]:
    extent = [lightest, panel.scaled["value"].max()]
    colour = alt.Color(
        "value:Q",
        scale=alt.Scale(scheme="viridis", reverse=True, domain=[*map(float, extent)]),
        legend=alt.Legend(
            title=wrapped(panel.unit, 40),
            orient="bottom",
            tickCount=4,
            titleLimit=0,
            gradientLength=220,
            labelSeparation=6,
        ),
    )
    edge = {"stroke": "white", "strokeWidth": 0.5}
    return [
        base.transform_filter(SHOWN).mark_rect(**edge).encode(color=colour).properties(name=POINTS),
        base.transform_filter("datum.hidden")
        .mark_rect(color=HIDDEN_COLOUR, **edge)
        .properties(name=f"hidden_{POINTS}"),
    ]
