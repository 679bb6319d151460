"""The funnel plot: ratios of observed to expected events, within the spread that chance gives."""

import altair as alt
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import pdtr, pdtrik

from eskd.charts.panel import PALETTE, POINTS, Drawing, Layer, Panel, framed, legend, wrapped

_TAILS = {"95% control limits": 0.025, "99.8% control limits": 0.001}
_PLACES = ("Other facilities", "Outside the 95% limits", "Outside the 99.8% limits")
_SHAPES = ("circle", "square", "diamond")
_MOST_NAMED = 12
_NOTE = (
    "By chance alone, 1 facility in 20 lies outside the 95% control limits, and 1 in 500 outside "
    "the 99.8% limits. A facility just outside them may have a confidence interval that includes 1."
)
_ROUNDED = (
    "The ratios come from rounded counts, so a facility is marked only if it would lie outside "
    "the limits whatever its exact count."
)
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


def funnel(panel: Panel) -> Drawing:
    """The limits follow from the axis alone. A facility whose ratio is hidden is not drawn."""
    rows = panel.rows[panel.rows["x"].gt(0) & panel.rows["value"].notna()]
    rows = rows[["row", "name", "x", "value", "lower", "upper"]].assign(
        place=_places(rows, panel.count_error)
    )
    right, top = 1.05 * rows["x"].max(), max(2, 1.05 * rows["value"].max())
    x = alt.X("x:Q", title=panel.x_title, scale=alt.Scale(domain=[0, right], nice=False))
    y = alt.Y("value:Q", title=wrapped(panel.unit), scale=alt.Scale(domain=[0, top], nice=False))
    dashes = alt.StrokeDash(
        "limit:N",
        scale=alt.Scale(domain=list(_TAILS), range=[[4, 3], [1, 0]]),
        legend=legend(list(_TAILS), "top", symbolStrokeColor="#555"),
    )
    colours = alt.Scale(domain=_PLACES, range=[PALETTE[0], PALETTE[4], PALETTE[1]])
    layers = [
        Layer(alt.InlineData([{"value": 1}])).mark_rule(color="#888").encode(y=y),
        Layer(alt.NamedData("limits"))
        .mark_line(color="#555", strokeWidth=1, clip=True)
        .encode(x=x, y=y, strokeDash=dashes, detail="side:N"),
        panel.base.mark_point(filled=True, size=50 if len(rows) < 500 else 12, opacity=0.85)
        .encode(
            x=x,
            y=y,
            color=alt.Color("place:N", scale=colours, legend=legend(_PLACES)),
            shape=alt.Shape("place:N", scale=alt.Scale(domain=_PLACES, range=_SHAPES)),
        )
        .properties(name=POINTS),
    ]
    tooltip = {**panel.tooltip({"name": "Facility", "x": panel.x_title}), "Place": ["place"]}
    spec = framed(layers, _HEIGHT, tooltip, rows=rows, limits=_limits(right))
    notes = [_NOTE, *[_ROUNDED] * bool(panel.count_error)]
    return Drawing(spec, notes, " ".join([*_outliers(rows), *_left_out(panel.rows)]))


def _places(rows: pd.DataFrame, count_error: int) -> list[str]:
    """How far out each ratio lies. Rounding alone must never make a facility an outlier."""
    expected, ratios = rows["x"].to_numpy(float), rows["value"].to_numpy(float)
    passed, error = np.zeros(len(rows), int), count_error * (ratios > 0) / expected
    for tail in _TAILS.values():
        is_high = (ratios - error > control_limit(expected, 1 - tail)) & (ratios > 1)
        passed += is_high | (ratios + error < control_limit(expected, tail))
    return [_PLACES[count] for count in passed]


def _outliers(rows: pd.DataFrame) -> list[str]:
    outside, sentences = rows[rows["place"] == _PLACES[-1]], []
    for side, own in outside.groupby(np.where(outside["value"] > 1, "Above", "Below")):
        named = "; ".join(own["name"]) if len(own) <= _MOST_NAMED else f"{len(own):,} facilities"
        sentences.append(f"{side} the 99.8% limits: {named}.")
    return sentences


def _left_out(rows: pd.DataFrame) -> list[str]:
    sentences = []
    for absence, own in rows.groupby("absence"):
        named = f" ({'; '.join(own['name'])})" * (len(own) <= _MOST_NAMED)
        sentences.append(
            f"Not drawn, because the ratio is {absence}: {len(own):,} of the {len(rows):,} "
            f"facilities{named}."
        )
    if rows["hidden"].any():
        sentences.append("Small facilities are thus drawn only if they had many events, or none.")
    return sentences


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
