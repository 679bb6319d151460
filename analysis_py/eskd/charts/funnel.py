"""The funnel plot: centres' ratios or shares, within the spread that is usual for their size.

Rows with a ``share`` of ``patients`` are drawn about their ``overall_share``, or failing that about
the share of all that are drawn. Others are ratios to the expected events in ``x``. With
``between_variance``, the limits are widened for overdispersion.
"""

from dataclasses import fields
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from eskd.charts.control_limits import TAILS, Funnel
from eskd.charts.funnel_words import Words
from eskd.charts.panel import PALETTE, POINTS, Drawing, Layer, Panel, framed, legend, wrapped

_SHAPES = ("circle", "square", "diamond")
_BANDS = ("#d3dfe9", "#ebf0f5")
_HEIGHT = 320
_POINTS = 80


def funnel(panel: Panel) -> Drawing:
    """The limits follow from the axis and the stratum. A centre that is hidden is not drawn."""
    given = panel.rows.assign(name=panel.rows.get("name", panel.rows["row"]))
    rows = given[given["x"].gt(0) & given["value"].notna()].astype({"x": float})
    funnels = _funnels(rows)
    words = Words.of(given, list(funnels))
    passed, passed_plain = pd.Series(0, rows.index), pd.Series(0, rows.index)
    targets = pd.Series(1.0, rows.index)
    for own, members in funnels.items():
        targets[members] = own.target
        passed[members] = _limits_passed(rows[members], own, panel.count_error)
        passed_plain[members] = _limits_passed(rows[members], own.plain, panel.count_error)
    rows = rows[["row", "name", "x", "value", "lower", "upper"]]
    rows = rows.assign(place=[words.places[count] for count in passed])

    right, top = 1.05 * rows["x"].max(), max(2 * targets.max(), 1.05 * rows["value"].max())
    top = min(top, 1) if words.is_shares else top
    x = alt.X("x:Q", title=panel.x_title, scale=alt.Scale(domain=[0, right], nice=False))
    y = alt.Y("value:Q", title=wrapped(panel.unit), scale=alt.Scale(domain=[0, top], nice=False))
    datasets = {"rows": rows, "limits": _curves(list(funnels), right, words.lines)}
    layers = [*_lines(x, y, words, list(funnels)), _points(panel, x, y, words, len(rows))]
    if words.is_widened:
        datasets["plain"] = _curves([own.plain for own in funnels], right, words.bands)
        layers.insert(0, _bands(x, y, words))
    titles = {"name": words.centre.capitalize(), "x": panel.x_title}
    spec = framed(layers, _HEIGHT, {**panel.tooltip(titles), "Place": ["place"]}, **datasets)
    is_outside, is_above = passed == len(TAILS), rows["value"] > targets
    gaps = [
        *words.outliers("Above", rows["name"][is_outside & is_above]),
        *words.outliers("Below", rows["name"][is_outside & ~is_above]),
        *words.outside_plain(int(((passed_plain == len(TAILS)) & ~is_outside).sum())),
        *words.left_out(given),
    ]
    return Drawing(spec, words.notes(len(given), bool(panel.count_error)), " ".join(gaps))


def _funnels(rows: pd.DataFrame) -> dict[Funnel, pd.Series]:
    """The funnel of each stratum, and which rows belong to it."""
    if "overall_share" not in rows and "expected" not in rows and {"share", "patients"} <= {*rows}:
        rows = rows.assign(overall_share=np.average(rows["value"], weights=rows["x"]))
    given = rows.reindex(columns=[field.name for field in fields(Funnel)]).astype(float)
    funnels = pd.Series(
        [
            Funnel(**{str(name): value for name, value in row.items() if pd.notna(value)})
            for row in given.to_dict("records")
        ],
        rows.index,
    )
    return {own: funnels == own for own in funnels.unique()}


def _limits_passed(rows: pd.DataFrame, own: Funnel, count_error: int) -> np.ndarray:
    """How far out each centre lies. Rounding alone must never make it an outlier."""
    sizes, passed = rows["x"].to_numpy(float), np.zeros(len(rows), int)
    values = rows["value"].to_numpy(float)
    error = count_error * (values > 0)
    # The patients of a share are rounded too. Expected events are not.
    size_error = 0 if own.overall_share is None else count_error
    most, least = sizes + size_error, np.maximum(sizes - size_error, 1 if size_error else 0)
    lowest, highest = (
        values * (sizes / most) - error / most,
        values * (sizes / least) + error / least,
    )
    for tail in TAILS.values():
        passed += (lowest > own.limit(most, tail, 1)) | (highest < own.limit(least, tail, -1))
    return passed


def _curves(funnels: list[Funnel], right: float, names: list[str]) -> pd.DataFrame:
    # Closer together near 0, where the curves bend.
    sizes = right * np.linspace(0, 1, _POINTS + 1)[1:] ** 2
    return pd.concat(
        pd.DataFrame(
            {"x": sizes, "low": own.limit(sizes, tail, -1), "value": own.limit(sizes, tail, 1)}
        )
        .round(5)
        .assign(limit=name, stratum=number)
        for number, own in enumerate(funnels)
        # The wider band comes first, so that it lies under the other.
        for name, tail in reversed(list(zip(names, TAILS.values(), strict=True)))
    )


def _lines(x: Any, y: Any, words: Words, funnels: list[Funnel]) -> list[Any]:
    """Their legend has the bands too, since two legends would overrun a phone."""
    names = [*words.lines, *words.bands * words.is_widened]
    colour = alt.expr(f"{['#555', '#555', *_BANDS]}[datum.index]")
    shape = alt.expr("datum.index < 2 ? 'stroke' : 'square'")
    dashes = alt.StrokeDash(
        "limit:N",
        scale=alt.Scale(domain=names, range=[[4, 3], *[[1, 0]] * 3]),
        legend=legend(
            names, "top", symbolStrokeColor=colour, symbolFillColor=colour, symbolType=shape
        ),
    )
    return [
        Layer(alt.InlineData([{"value": own.target} for own in funnels]))
        .mark_rule(color="#888")
        .encode(y=y),
        Layer(alt.NamedData("limits"))
        .transform_fold(["low", "value"], as_=["side", "value"])
        .mark_line(color="#555", strokeWidth=1, clip=True)
        .encode(x=x, y=y, strokeDash=dashes, detail=["side:N", "stratum:N"]),
    ]


def _bands(x: Any, y: Any, words: Words) -> Any:
    fill = alt.Fill("limit:N", scale=alt.Scale(domain=words.bands, range=_BANDS), legend=None)
    area = Layer(alt.NamedData("plain")).mark_area(clip=True)
    return area.encode(x=x, y=y, y2="low:Q", fill=fill, detail="stratum:N")


def _points(panel: Panel, x: Any, y: Any, words: Words, count: int) -> Any:
    colours = alt.Scale(domain=words.places, range=[PALETTE[0], PALETTE[4], PALETTE[1]])
    return (
        panel.base.mark_point(filled=True, size=50 if count < 500 else 12, opacity=0.85)
        .encode(
            x=x,
            y=y,
            color=alt.Color("place:N", scale=colours, legend=legend(words.places)),
            shape=alt.Shape("place:N", scale=alt.Scale(domain=words.places, range=_SHAPES)),
        )
        .properties(name=POINTS)
    )
