"""Which panels and series of a figure are drawn, and the sentences that name the others."""

from collections import defaultdict
from collections.abc import Iterator

import pandas as pd

from eskd.charts import fairness, trends
from eskd.charts.labels import TOTAL, in_order, ranges_in_order
from eskd.charts.panel import PALETTE

# The groups that are not drawn, under each reason.
LeftOut = dict[str, list[str]]


def fair_panels(
    plotted: pd.DataFrame, everything: pd.DataFrame, kind: str, is_protected: bool
) -> tuple[list[tuple[str, pd.DataFrame]], LeftOut]:
    """``everything`` has all the item's rows, of which ``plotted`` are to be drawn here.

    A notebook, where nothing ``is_protected``, draws even a panel that says little.
    """
    panels, left_out = [], defaultdict[str, list[str]](list)
    for title in ranges_in_order(plotted["panel"]):
        rows = plotted[plotted["panel"] == title]
        # That all patients are 100% of themselves needs neither a panel nor a note.
        if kind == "bars" and len(rows) == 1 < len(plotted) and rows["value"].eq(100).all():
            continue
        faults = _series_faults(rows, kind)
        kept = rows[~rows["series"].isin(faults)]
        has_hidden = rows["hidden"].any() or (
            kind not in fairness.OVER_TIME
            and everything["hidden"][everything["panel"] == title].any()
        )
        is_judged = is_protected and len(kept)
        if is_judged and (fault := fairness.panel_fault(kept, kind, bool(has_hidden))):
            faults |= dict.fromkeys(kept["series"], fault)
        elif len(kept):
            panels.append((title, kept))
        if len(faults) == rows["series"].nunique() and len(set(faults.values())) == 1 and title:
            faults = {"": next(iter(faults.values()))}
        for name, fault in faults.items():
            left_out[fault].append(": ".join(dict.fromkeys(filter(None, [title, name]))))
    return panels, left_out


def _series_faults(rows: pd.DataFrame, kind: str) -> dict[str, str]:
    """The series of a flow diagram stand or fall together."""
    if kind == "flow":
        fault = fairness.series_fault(rows[rows["to_state"] != TOTAL], kind)
        return dict.fromkeys(rows["series"], fault) if fault else {}
    if kind in fairness.OVER_TIME:
        order = {place: n for n, place in enumerate(trends.places(rows["x"]))}
        rows = rows.sort_values("x", key=lambda places: places.map(order), kind="stable")
    series = rows.groupby("series", sort=False)
    return {str(name): why for name, own in series if (why := fairness.series_fault(own, kind))}


def why_not(left_out: LeftOut, is_drawn: bool) -> list[str]:
    if not is_drawn and len(left_out) == 1:
        return [f"No figure is drawn, because {next(iter(left_out))}."]
    named = [f"Not drawn, because {why}: {'; '.join(names)}." for why, names in left_out.items()]
    return [" ".join(named if is_drawn else ["No figure is drawn.", *named])]


def split(title: str, rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """No panel has more series than there are colours."""
    names = in_order(rows["series"])
    parts = -(-len(names) // len(PALETTE))
    each = -(-len(names) // parts)
    for part in range(parts):
        own = rows[rows["series"].isin(names[part * each : (part + 1) * each])]
        yield f"{title} (part {part + 1} of {parts})".strip() if parts > 1 else title, own
