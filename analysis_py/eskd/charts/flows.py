"""Charts of where patients go: out of a cohort, and from one treatment to another."""

from typing import Any

import altair as alt
import pandas as pd

from eskd.charts.labels import HIDDEN, TOTAL
from eskd.charts.panel import (
    LINE_HEIGHT,
    LINES,
    PALETTE,
    POINTS,
    SHOWN,
    Drawing,
    Layer,
    Panel,
    broken,
    framed,
    legend,
)

_STATES = {
    "hemodialysis_or_other": PALETTE[0],
    "peritoneal_dialysis": PALETTE[4],
    "transplant": PALETTE[2],
    "lost_or_stopped": PALETTE[3],
    "dead": "#777777",
}
_RANKS = {state: rank for rank, state in enumerate(_STATES)}
_STEP_HEIGHT = 26
_CRITERION_WIDTH = 54
_HIDDEN_FLOWS = (
    "Flows that are hidden, to protect small counts, are not drawn, and the bars of the last year "
    "leave them out."
)


def attrition(panel: Panel) -> Drawing:
    """A bar of those who remain after each criterion, under its wording."""

    def text(count: Any) -> str:
        return HIDDEN if pd.isna(count) else f"{count:,.0f}"

    labels = [
        f"{row.criterion}: {text(row.removed)}\N{NO-BREAK SPACE}removed"
        if row.step
        else row.criterion
        for row in panel.rows.itertuples()
    ]
    rows = panel.rows[["step", "value"]].assign(
        label=[broken(label, _CRITERION_WIDTH) for label in labels],
        left=panel.rows["value"].map(text),
    )
    words = LINE_HEIGHT * (rows["label"].str.count("\n") + 1)
    rows["end"] = (words + _STEP_HEIGHT).cumsum()
    rows["top"], rows["bar"] = rows["end"] - _STEP_HEIGHT - words, rows["end"] - _STEP_HEIGHT + 9
    x = alt.X("value:Q", axis=None, scale=alt.Scale(domain=[0, 1.3 * rows["value"].max()]))
    base = panel.base.encode(y=alt.Y("bar:Q", scale=None, axis=None))
    layers = [
        base.transform_filter(SHOWN)
        .mark_rule(color=PALETTE[0], strokeWidth=12)
        .encode(x=x, x2=alt.value(0))
        .properties(name=POINTS),
        panel.base.transform_calculate(lines=LINES.format("datum.label"))
        .mark_text(align="left", baseline="top", lineHeight=LINE_HEIGHT)
        .encode(x=alt.value(0), y=alt.Y("top:Q", scale=None, axis=None), text="lines:N"),
        base.transform_calculate(value="datum.value || 0")
        .mark_text(align="left", dx=4)
        .encode(x=x, text="left:N"),
    ]
    tooltip = {"Step": ["label"], "Remaining": ["left"]}
    spec = framed(layers, int(rows["end"].max()), tooltip, rows=rows)
    has_hidden = rows["label"].str.contains(HIDDEN, regex=False) | rows["value"].isna()
    hidden = [f"{HIDDEN} is hidden, to protect small counts."] * bool(has_hidden.any())
    return Drawing(spec, ["Each bar shows the number who remain.", *hidden])


def flow(panel: Panel) -> Drawing:
    """A bar for each state, and ribbons between them. A hidden flow leaves part of a bar bare."""
    shown = panel.rows.dropna(subset="value")
    shown = shown.sort_values(["from_state", "to_state"], key=lambda states: states.map(_RANKS))
    flows, totals = shown[shown["to_state"] != TOTAL], shown[shown["to_state"] == TOTAL]
    names = dict(zip(shown["from_state"], shown["series"], strict=True))
    names |= dict(zip(flows["to_state"], flows["row"], strict=True))
    years = sorted({*shown["from_year"], *shown["to_year"]})
    nodes = _nodes(flows, totals, years)

    held = [state for state in _STATES if state in names]
    colour = alt.Color(
        "row:N",
        scale=alt.Scale(domain=[names[s] for s in held], range=[_STATES[s] for s in held]),
        legend=legend([names[state] for state in held]),
    )
    ticks = [f"{year} year{'s' * (year > 1)}" if year else "Start" for year in years]
    axis = alt.Axis(values=list(range(len(years))), labelExpr=f"{ticks}[datum.value]", grid=False)
    placed = {
        "x": alt.X("x:Q", title=None, axis=axis, scale=alt.Scale(domain=[0, len(years) - 1])),
        "y": alt.Y("top:Q", axis=None, scale=alt.Scale(reverse=True, nice=False)),
        "y2": "bottom",
        "color": colour,
    }
    tooltip = {"From": ["series"], "To": ["row"], "Patients": ["value"]}
    ribbons = panel.base.mark_area(interpolate="monotone", opacity=0.45)
    layers = [
        ribbons.encode(detail="ribbon:N", **placed).properties(name=POINTS),
        Layer(alt.NamedData("nodes")).mark_rule(strokeWidth=12).encode(**placed),
    ]
    bars = nodes.reset_index().assign(row=lambda rows: rows["state"].map(names))
    spec = framed(layers, 320, tooltip, rows=_ribbons(flows, nodes), nodes=bars)
    return Drawing(spec, [_HIDDEN_FLOWS] * bool(panel.rows["hidden"].any()))


def _nodes(flows: pd.DataFrame, totals: pd.DataFrame, years: list[int]) -> pd.DataFrame:
    """Each state's bar: as tall as its total, or as its flows if that is hidden."""
    sides = [
        rows.groupby([f"{side}_year", f"{side}_state"])["value"].sum()
        for rows, side in ((totals, "from"), (flows, "from"), (flows, "to"))
    ]
    gap, nodes = 0.04 * max(side.max() for side in sides if len(side)), []
    for x, year in enumerate(years):
        top = 0.0
        for state in _STATES:
            if size := max(side.get((year, state), 0) for side in sides):
                nodes.append((year, state, x, top, top + size))
                top += size + gap
    table = pd.DataFrame(nodes, columns=["year", "state", "x", "top", "bottom"])
    return table.set_index(["year", "state"])


def _ribbons(flows: pd.DataFrame, nodes: pd.DataFrame) -> pd.DataFrame:
    """Four points for each flow, so that it leaves and meets its bars level."""
    points, free = [], {side: nodes["top"].to_dict() for side in ("from", "to")}
    for ribbon, row in enumerate(flows.to_dict("records")):
        for side, inward in (("from", 1), ("to", -1)):
            node = row[f"{side}_year"], row[f"{side}_state"]
            top = free[side][node]
            free[side][node] += row["value"]
            shared = {"ribbon": ribbon, "top": top, "bottom": top + row["value"]}
            shared |= {name: row[name] for name in ("series", "row", "value")}
            points += [shared | {"x": nodes.at[node, "x"] + inward * at} for at in (0.01, 0.12)]
    return pd.DataFrame(points)
