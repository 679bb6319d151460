"""An item's figure: a chart of the kind that its layout names, for each of its panels."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd
from altair.utils.schemapi import debug_mode

from eskd.charts import cells, curves, estimates, fairness, flows, funnel, states, trends
from eskd.charts.labels import in_order
from eskd.charts.panel import PALETTE, Drawing, Panel
from eskd.charts.selection import fair_panels, split, why_not
from eskd.report.disclosure.policy import BASE
from eskd.report.disclosure.protect import Protected
from eskd.report.plotted import interval_name, plotted_rows, with_every_year
from eskd.report.wording import Wording


class _Kind(NamedTuple):
    """``role`` is the option that names the column of its values."""

    draw: Callable[[Panel], Drawing]
    role: str
    name: str


_KINDS = {
    "curve": _Kind(curves.curve, "y", "Curves over follow-up"),
    "line": _Kind(curves.line, "y", "Curves over follow-up"),
    "stacked": _Kind(curves.stacked, "y", "Stacked areas over follow-up"),
    "forest": _Kind(estimates.forest, "x", "Forest plot"),
    "intervals": _Kind(estimates.intervals, "x", "Dot plot"),
    "bars": _Kind(estimates.bars, "x", "Bar chart"),
    "columns": _Kind(trends.columns, "y", "Column chart"),
    "trend": _Kind(trends.trend, "y", "Line chart"),
    "funnel": _Kind(funnel.funnel, "y", "Funnel plot"),
    "heat_map": _Kind(cells.heat_map, "colour", "Heat map"),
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


def make_figure(
    data: Protected,
    say: Wording,
    is_part_year: pd.Series | bool = False,
    whole: Protected | None = None,
    is_rounded: bool = False,
) -> Figure:
    """``whole`` is the item of which ``data`` is a view. Its views share its colours."""
    item, options, whole = data.item, data.item.options, whole or data
    if (kind := options.get("chart")) not in _KINDS:
        return Figure([])
    if data.rows.empty:
        return Figure([], ["No figure is drawn, because there are no data for it."])
    role = _KINDS[kind].role
    if kind == "map" and not states.has_states(data.rows[options["rows"]]):
        kind = "intervals"
    plotted = plotted_rows(data, whole, role, say)
    if kind in fairness.OVER_TIME:
        plotted = with_every_year(plotted, data, whole, role, say)
    is_paler = pd.Series(is_part_year, data.rows.index).reindex(plotted.index, fill_value=False)
    plotted = plotted.assign(is_part_year=is_paler)
    everything = plotted if whole is data else plotted_rows(whole, whole, role, say)
    panels, left_out = fair_panels(plotted, everything, kind)
    if not panels:
        return Figure([], why_not(left_out, is_drawn=False))
    most = int(options.get("panels") or len(panels))
    for title, _ in panels[most:]:
        left_out[f"the figure has room for {most} panel{'s' * (most > 1)}"].append(title)
    panels = [part for title, rows in panels[:most] for part in split(title, rows)]

    shared = pd.concat(rows for _, rows in panels)
    is_free = options.get("scales") == "free" and len(panels) > 1
    unit = say(options.get("unit")) or _sentence(item.unit or "")
    charts, notes = [], ["Each panel has its own scale."] * is_free
    for title, rows in panels:
        panel = Panel(
            rows=rows,
            scaled=rows if is_free else shared,
            colours=_colours(rows, plotted, everything),
            # An item with several units has a panel for each.
            unit=(title or say(options[role])) if ";" in unit else unit,
            x_title=say(options.get("x")),
            y_title=say(options.get("y")),
            interval=interval_name(item, role),
            is_alone=len(panels) == 1,
            has_groups=everything["series"].nunique() > 1 and set(rows["series"]) != {title},
            count_error=BASE // 2 * is_rounded,
        )
        # A stack that lacked an outcome would fall short of their sum.
        is_short = kind == "stacked" and not _can_stack(rows, plotted)
        drawn = _KINDS["line" if is_short else kind]
        # Otherwise Altair checks each part against the schema as it is made, which is slow.
        with debug_mode(False):
            drawing = drawn.draw(panel)
        description = _description(drawn.name, [item.title, title], panel)
        charts.append(Chart(title, drawing.spec, description, drawing.gaps))
        notes += drawing.notes
    paragraphs = [*why_not(left_out, is_drawn=True), " ".join(dict.fromkeys(notes))]
    return Figure(charts, list(filter(None, paragraphs)))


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
