"""A figure: a chart of the kind that a layout names, for each of its panels."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd
from altair.utils.schemapi import debug_mode

from eskd.charts import bands, cells, curves, estimates, flows, funnel, states, trends
from eskd.charts.labels import in_order
from eskd.charts.panel import PALETTE, Drawing, Panel
from eskd.charts.selection import fair_panels, split, why_not
from eskd.charts.wording import Wording


class _Kind(NamedTuple):
    """``role`` is the option that names its values. Labels fill ``places`` in turn."""

    draw: Callable[[Panel], Drawing]
    role: str
    name: str
    places: tuple[str, ...] = ()


_GROUPS = ("series", "panel")
_ROWS, _ALONG = ("rows", *_GROUPS), ("x", *_GROUPS)
KINDS = {
    "curve": _Kind(curves.curve, "y", "Curves over follow-up", _GROUPS),
    "line": _Kind(curves.line, "y", "Curves over follow-up", _GROUPS),
    "stacked": _Kind(curves.stacked, "y", "Stacked areas over follow-up", _GROUPS),
    "forest": _Kind(estimates.forest, "x", "Forest plot", _ROWS),
    "intervals": _Kind(estimates.intervals, "x", "Dot plot", _ROWS),
    "bars": _Kind(estimates.bars, "x", "Bar chart", _ROWS),
    "columns": _Kind(trends.columns, "y", "Column chart", _ALONG),
    "trend": _Kind(trends.trend, "y", "Line chart", _ALONG),
    "band": _Kind(bands.band, "y", "Line chart", _ALONG),
    "ratio_band": _Kind(bands.ratio_band, "y", "Line chart", _ALONG),
    "funnel": _Kind(funnel.funnel, "y", "Funnel plot", ("rows",)),
    "heat_map": _Kind(cells.heat_map, "colour", "Heat map", ("x", "y", "panel")),
    "lexis": _Kind(cells.lexis, "colour", "Lexis diagram"),
    "map": _Kind(states.state_map, "colour", "Map of the states"),
    "attrition": _Kind(flows.attrition, "x", "Bar chart of those who remain"),
    "flow": _Kind(flows.flow, "y", "Flow diagram"),
}


@dataclass(frozen=True)
class Chart:
    """``description`` is its text alternative, and ``gaps`` says which of its points it lacks."""

    title: str
    spec: dict[str, Any]
    description: str
    gaps: str


@dataclass(frozen=True)
class Figure:
    """``notes`` are paragraphs on what is not drawn and why, and on how to read the charts."""

    charts: list[Chart]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Subject:
    """What is drawn. ``options`` are those of its layout, and Panel describes the last three."""

    title: str
    unit: str
    options: Mapping[str, str]
    interval: str
    count_error: int = 0
    is_protected: bool = True


def draw_figure(
    kind: str, plotted: pd.DataFrame, everything: pd.DataFrame, subject: Subject, say: Wording
) -> Figure:
    """``plotted`` are some of the rows of ``everything``, whose colours they keep."""
    options = subject.options
    role = KINDS[options["chart"]].role
    panels, left_out = fair_panels(plotted, everything, kind, subject.is_protected)
    if not panels:
        return Figure([], why_not(left_out, is_drawn=False))
    most = int(options.get("panels") or len(panels))
    for title, _ in panels[most:]:
        left_out[f"the figure has room for {most} panel{'s' * (most > 1)}"].append(title)
    panels = [part for title, rows in panels[:most] for part in split(title, rows)]

    shared = pd.concat(rows for _, rows in panels)
    is_free = options.get("scales") == "free" and len(panels) > 1
    unit = say(options.get("unit")) or _sentence(subject.unit)
    charts, notes = [], ["Each panel has its own scale."] * is_free
    for title, rows in panels:
        panel = Panel(
            rows=rows,
            scaled=rows if is_free else shared,
            colours=_colours(rows, plotted, everything),
            # An item with several units has a panel for each.
            unit=(title or say(options[role])) if ";" in unit else unit,
            x_title=say(_x_name(rows, options)),
            y_title=say(options.get("y")),
            interval=subject.interval,
            is_alone=len(panels) == 1,
            has_groups=everything["series"].nunique() > 1 and set(rows["series"]) != {title},
            count_error=subject.count_error,
            is_protected=subject.is_protected,
        )
        # A stack that lacked an outcome would fall short of their sum.
        is_short = kind == "stacked" and not _can_stack(rows, plotted)
        drawn = KINDS["line" if is_short else kind]
        # Otherwise Altair checks each part against the schema as it is made, which is slow.
        with debug_mode(False):
            drawing = drawn.draw(panel)
        description = _description(drawn.name, [subject.title, title], panel)
        charts.append(Chart(title, drawing.spec, description, drawing.gaps))
        notes += drawing.notes
    paragraphs = [*why_not(left_out, is_drawn=True), " ".join(dict.fromkeys(notes))]
    return Figure(charts, list(filter(None, paragraphs)))


def _x_name(rows: pd.DataFrame, options: Mapping[str, str]) -> str | None:
    """A ratio's curve says in its rows whose values it runs along."""
    is_named = options["chart"] == "ratio_band" and "covariate" in rows
    return rows["covariate"].iloc[0] if is_named else options.get("x")


def _colours(rows: pd.DataFrame, *views: pd.DataFrame) -> list[str]:
    """The widest set of series that the palette can hold: the item's, the panel's, or the drawn."""
    known = pd.concat(view[["panel", "series"]] for view in reversed(views))
    choices = (known, known[known["panel"] == rows["panel"].iloc[0]], rows)
    return next(own for c in choices if len(own := in_order(c["series"])) <= len(PALETTE))


def _can_stack(rows: pd.DataFrame, plotted: pd.DataFrame) -> bool:
    outcomes = plotted.loc[plotted["panel"] == rows["panel"].iloc[0], "series"]
    return set(outcomes) == set(rows["series"]) and bool(curves.stackable(rows)["x"].gt(0).any())


def _description(kind: str, titles: Sequence[str], panel: Panel) -> str:
    values = panel.rows["value"]
    groups = f" Groups: {'; '.join(panel.series)}." * panel.has_groups
    return (
        f"{kind}: {', '.join(filter(None, titles))}.{groups} {panel.unit or 'Values'}: from "
        f"{values.min():,.10g} to {values.max():,.10g}. The CSV file has every number."
    )


def _sentence(text: str) -> str:
    """A symbol such as g/dL keeps its case."""
    return text if re.match(r"\w+[/A-Z]", text) else text[:1].upper() + text[1:]
