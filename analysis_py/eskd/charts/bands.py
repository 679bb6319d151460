"""A fitted line within its interval, over calendar years or the values of a covariate."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import altair as alt
import pandas as pd

from eskd.charts.estimates import ratio_axis
from eskd.charts.panel import POINTS, SHOWN, Drawing, Layer, Panel, framed, wrapped
from eskd.charts.trends import places, time_axis

_INK = "#222"


def band(panel: Panel) -> Drawing:
    """Where the rows have a ``point``, it is what was observed there."""
    with_points = pd.concat([panel.scaled, panel.scaled.assign(value=panel.scaled["point"])])
    extent = replace(panel, scaled=with_points).extent()
    y = alt.Y("value:Q", title=wrapped(panel.unit), scale=alt.Scale(domain=extent, nice=True))
    return _draw(panel, y, extent, [])


def ratio_band(panel: Panel) -> Drawing:
    extent, scale, axis = ratio_axis(panel)
    title = wrapped(f"{panel.unit} (log\N{NO-BREAK SPACE}scale)")
    y = alt.Y("value:Q", title=title, scale=scale, axis=axis)
    no_effect = Layer(alt.InlineData([{"value": 1}])).mark_rule(color="#888").encode(y=y)
    return _draw(panel, y, extent, [no_effect])


def _draw(panel: Panel, y: Any, extent: Sequence[float], beneath: list[Any]) -> Drawing:
    """A row with no value breaks the line."""
    rows = panel.rows[["x", "series", "value", "lower", "upper", "point"]].sort_values("x")
    rows["run"] = rows["value"].isna().groupby(rows["series"]).cumsum()
    placed = panel.base.encode(x=time_axis(panel, places(panel.scaled["x"])))
    fitted = placed.transform_filter(SHOWN).encode(color=panel.colour(), detail="run:N")
    is_alone = rows["value"].groupby([rows["series"], rows["run"]]).transform("count") == 1
    rows["opacity"] = is_alone.astype(int)
    layers = [
        *beneath,
        fitted.mark_area(opacity=0.13, clip=True).encode(y="lower:Q", y2="upper"),
        fitted.mark_line(strokeWidth=1.6).encode(y=y),
        # A value that has no neighbour would otherwise not be seen.
        fitted.mark_circle(size=20)
        .encode(y=y, opacity=alt.Opacity("opacity:Q", scale=None))
        .properties(name=POINTS),
    ]
    notes = panel.interval_notes("Shaded areas", extent)
    if rows["point"].notna().any():
        observed = placed.transform_filter("isValid(datum.point)").encode(y="point:Q")
        layers.append(observed.mark_circle(size=22, color=_INK, opacity=1))
        notes.insert(0, "The dots are what was observed.")
    tooltip = {**panel.tooltip({"x": panel.x_title}), "Observed": ["point"]}
    gaps = "Values that rest on small counts are not drawn." * bool(panel.rows["hidden"].any())
    return Drawing(framed(layers, panel.height, tooltip, rows=rows), notes, gaps)
