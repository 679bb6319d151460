"""The funnel plot: ratios of observed to expected events, within the spread that chance gives."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import pdtr, pdtrik

from eskd.charts.labels import HIDDEN
from eskd.charts.panel import PALETTE, SHOWN, Layer, Panel, framed, wrapped

_TAILS = {"95% limits": 0.025, "99.8% limits": 0.001}
_HEIGHT = 320
_POINTS = 80


def control_limit(expected: NDArray[np.float64], probability: float) -> NDArray[np.float64]:
    """The quantile of a Poisson count over its mean, interpolated between whole counts.

    This is the limit of Spiegelhalter (2005), Statistics in Medicine 24:1185, appendix A.1.
    """
    count = np.ceil(pdtrik(probability, expected))
    reached = pdtr(count, expected)
    before = np.where(count > 0, pdtr(np.maximum(count - 1, 0), expected), 0)
    limit: NDArray[np.float64] = count - (reached - probability) / (reached - before)
    return np.maximum(limit, 0) / expected


def funnel(panel: Panel) -> dict[str, Any]:
    """The limits follow from the axis alone. A hidden ratio is marked above its expected events."""
    rows = panel.rows.dropna(subset="x")[["row", "x", "value", "lower", "upper", "hidden"]]
    right, top = 1.05 * rows["x"].max(), max(2, 1.05 * rows["value"].max())
    x = alt.X("x:Q", title=panel.x_title, scale=alt.Scale(domain=[0, right], nice=False))
    y = alt.Y("value:Q", title=wrapped(panel.unit), scale=alt.Scale(domain=[0, top], nice=False))
    dashes = alt.StrokeDash(
        "limit:N",
        scale=alt.Scale(domain=list(_TAILS), range=[[4, 3], [1, 0]]),
        legend=alt.Legend(title=None, orient="bottom", symbolStrokeColor="#555"),
    )
    places = alt.Tooltip("row:N", title="Facility"), alt.Tooltip("x:Q", title=panel.x_title)
    layers = [
        Layer(alt.InlineData([{"value": 1}])).mark_rule(color="#888").encode(y=y),
        Layer(alt.NamedData("limits"))
        .mark_line(color="#555", strokeWidth=1, clip=True)
        .encode(x=x, y=y, strokeDash=dashes, detail="side:N"),
        panel.base.transform_filter(SHOWN)
        .mark_circle(color=PALETTE[0], size=40 if len(rows) < 500 else 10, opacity=0.75)
        .encode(x=x, y=y, tooltip=panel.tooltip(*places)),
        panel.base.transform_filter("datum.hidden")
        .mark_text(text=HIDDEN, fontSize=18)
        .encode(x=x, y=alt.value(-2), tooltip=alt.value("Hidden")),
    ]
    return framed(layers, _HEIGHT, rows=rows, limits=_limits(right))


def _limits(right: float) -> pd.DataFrame:
    # Closer together near 0, where the curves bend.
    expected = right * np.linspace(0, 1, _POINTS + 1)[1:] ** 2
    curves = [
        pd.DataFrame({"x": expected, "value": control_limit(expected, probability)})
        .round(4)
        .assign(limit=name, side=side)
        for name, tail in _TAILS.items()
        for side, probability in (("lower", tail), ("upper", 1 - tail))
    ]
    # Where next to nothing is expected, the interpolated upper limit turns back towards 0.
    return pd.concat(
        curve.iloc[curve["value"].argmax() :] if curve["side"].iloc[0] == "upper" else curve
        for curve in curves
    )
