"""Charts over calendar years, months or periods."""

import json
import re
from itertools import groupby
from typing import Any

import altair as alt
import pandas as pd

from eskd.charts.labels import in_order
from eskd.charts.panel import POINTS, SHOWN, SOFT_INK, Drawing, Layer, Panel, framed, wrapped

_FIELDS = ["x", "series", "value", "lower", "upper"]
_PALE = 0.35
_COLUMN_HEIGHT = 200
# The letters that fit side by side under a narrow chart.
_AXIS_LETTERS = 36
_MOST_STRETCHES = 3
_DASH = "\N{EN DASH}"


def places(held: pd.Series) -> list[Any]:
    """The values of an axis in order, with any years that a yearly series lacks."""
    if not pd.api.types.is_numeric_dtype(held):
        return in_order(held)
    known = sorted(set(held.dropna().tolist()))
    if all(x % 1 == 0 for x in known) and 2 * len(known) > known[-1] - known[0] + 1:
        return list(range(int(known[0]), int(known[-1]) + 1))
    return known


def ordinal_axis(labels: list[Any]) -> Any:
    """Years may be thinned out, and months are named once a year. Every period is named."""
    if not isinstance(labels[0], str):
        return alt.Axis(labelAngle=0, labelOverlap="greedy", labelSeparation=6)
    if len(labels) > 24:
        januaries = [label for label in labels if re.fullmatch(r"\d{4}-01", label)]
        named = januaries or alt.Undefined
        return alt.Axis(labelAngle=0, values=named, labelOverlap="greedy", labelSeparation=6)
    halves = [re.split(f"(?<=[ {_DASH}])", label, maxsplit=1) for label in labels]
    if len(labels) * (max(map(len, labels)) + 1) <= _AXIS_LETTERS:
        return alt.Axis(labelAngle=0, labelLimit=0)
    if len(labels) * (max(len(half) for own in halves for half in own) + 1) <= _AXIS_LETTERS:
        lines = json.dumps(dict(zip(labels, halves, strict=True)))
        return alt.Axis(labelAngle=0, labelLimit=0, labelExpr=f"{lines}[datum.value]")
    return alt.Axis(labelAngle=-45, labelLimit=0)


def columns(panel: Panel) -> Drawing:
    """A place with no value says why, so that it is not taken for a zero."""
    labels = places(panel.scaled["x"])
    rows = pd.concat([_dated_rows(panel, "absence"), _unlisted(panel, labels)])
    x = alt.X("x:O", title=panel.x_title, axis=ordinal_axis(labels), scale=alt.Scale(domain=labels))
    base = panel.base.encode(x=x)
    if panel.series[1:]:
        base = base.encode(xOffset=alt.XOffset("series:N", scale=alt.Scale(domain=panel.series)))
    values = panel.scaled["value"]
    scale = alt.Scale(domain=[min(0, float(values.min())), max(0, float(values.max()))], nice=True)
    y = alt.Y("value:Q", title=wrapped(panel.unit), scale=scale, stack=None)
    layers = [
        base.transform_filter(SHOWN)
        .mark_bar()
        .encode(y=y, color=panel.colour(), opacity=_part_years_paler())
        .properties(name=POINTS),
        base.transform_filter("isValid(datum.absence)")
        .mark_text(angle=270, align="left", dx=4, fontSize=10, fontStyle="italic", color=SOFT_INK)
        .encode(y=alt.value(_COLUMN_HEIGHT), text="absence:N"),
    ]
    spec = framed(layers, _COLUMN_HEIGHT, panel.tooltip({"x": panel.x_title}), rows=rows)
    return Drawing(spec, _part_year_notes(rows))


def trend(panel: Panel) -> Drawing:
    """A line joins only neighbours that both have a value. Nothing is drawn for any other."""
    labels = places(panel.scaled["x"])
    is_numeric = not isinstance(labels[0], str)
    # Side by side, the intervals of a few periods do not cover one another.
    spacing = 0 if is_numeric or len(labels) > 12 else min(5, 16 / len(panel.series))
    rows = _dated_rows(panel).assign(shift=panel.shifts(spacing)).dropna(subset=["x", "value"])
    rows = rows.assign(run=rows["x"].map(labels.index)).sort_values("run", kind="stable")
    rows["run"] -= rows.groupby("series").cumcount()
    extent, shift = panel.extent(), alt.expr("datum.shift")
    y = alt.Y("value:Q", title=wrapped(panel.unit), scale=alt.Scale(domain=extent, nice=True))
    base = panel.base.encode(x=time_axis(panel, labels), color=panel.colour())
    line = base.encode(y=y, detail="run:N")
    layers = [
        line.transform_filter("!datum.is_part_year").mark_line(strokeWidth=1.5, xOffset=shift),
        base.transform_filter("isValid(datum.lower)")
        .mark_rule(clip=True, opacity=0.8 if spacing else _PALE, xOffset=shift)
        .encode(y="lower:Q", y2="upper"),
        base.mark_circle(size=22, xOffset=shift)
        .encode(y=y, opacity=_part_years_paler())
        .properties(name=POINTS),
    ]
    if "is_part_year" in rows:
        layers.insert(0, line.mark_line(strokeWidth=1.5, opacity=_PALE, xOffset=shift))
    if extent[0] < 0:
        layers.insert(0, Layer(alt.InlineData([{"value": 0}])).mark_rule(color="#888").encode(y=y))
    spec = framed(layers, panel.height, panel.tooltip({"x": panel.x_title}), rows=rows)
    notes = [*panel.interval_notes("Vertical lines", extent), *_part_year_notes(rows)]
    return Drawing(spec, notes, _gaps(panel, labels))


def time_axis(panel: Panel, labels: list[Any]) -> Any:
    """Years and periods need no title."""
    title = None if all(re.match(r"\d{4}", str(label)) for label in labels) else panel.x_title
    if isinstance(labels[0], str):
        return alt.X("x:N", title=title, scale=alt.Scale(domain=labels), axis=ordinal_axis(labels))
    scale = alt.Scale(domain=[labels[0], labels[-1]], nice=False, padding=6)
    axis = _whole_years(labels) if title is None else alt.Axis(format="~f", tickCount=5)
    return alt.X("x:Q", title=title, scale=scale, axis=axis)


def _whole_years(years: list[int]) -> Any:
    step = next((n for n in (1, 2, 5, 10) if years[-1] - years[0] <= 5 * n), 20)
    ticks = [year for year in range(int(years[0]), int(years[-1]) + 1) if year % step == 0]
    return alt.Axis(format="d", values=ticks)


def _dated_rows(panel: Panel, *more: str) -> pd.DataFrame:
    marks = ["is_part_year"] if panel.rows["is_part_year"].any() else []
    return panel.rows[[*_FIELDS, *more, *marks]]


def _part_years_paler() -> Any:
    return alt.condition("datum.is_part_year", alt.value(_PALE), alt.value(1))


def _part_year_notes(rows: pd.DataFrame) -> list[str]:
    is_period = rows["x"].astype(str).str.contains(_DASH).any()
    paler = "A period that holds a part year" if is_period else "A part year"
    is_drawn = (
        "is_part_year" in rows and (rows["is_part_year"].eq(True) & rows["value"].notna()).any()
    )
    return [f"{paler} is drawn paler."] if is_drawn else []


def _unlisted(panel: Panel, labels: list[Any]) -> pd.DataFrame:
    """The places between a series' first and last for which it has no row at all."""
    found = []
    for name, held in panel.rows.dropna(subset="x").groupby("series", sort=False)["x"]:
        own = set(held.map(labels.index))
        found += [(labels[n], name, "no value") for n in range(min(own), max(own)) if n not in own]
    return pd.DataFrame(found, columns=["x", "series", "absence"], dtype=object)


def _gaps(panel: Panel, labels: list[Any]) -> str:
    """Such as "Hidden: 1995 to 1997 (Asian, Other); 2001 (Black)"."""
    sentences = []
    listed = panel.rows.dropna(subset="x")[["x", "series", "absence"]].astype(object)
    for absence, absent in pd.concat([listed, _unlisted(panel, labels)]).groupby(
        "absence", sort=False
    ):
        sharing: dict[str, list[str]] = {}
        for name, own in absent.groupby("series", sort=False):
            sharing.setdefault(_stretches(set(own["x"]), labels), []).append(str(name))
        parts = [
            when if names == panel.series else f"{when} ({', '.join(names)})"
            for when, names in sharing.items()
        ]
        sentences.append(f"{str(absence).capitalize()}: {'; '.join(parts)}.")
    return " ".join(sentences)


def _stretches(absent: set[Any], labels: list[Any]) -> str:
    runs = [list(run) for is_absent, run in groupby(labels, absent.__contains__) if is_absent]
    if len(runs) > _MOST_STRETCHES:
        return f"{len(absent)} of {len(labels)} points"
    return ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)
