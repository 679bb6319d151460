"""A map of the US with a square for each state, so that the small ones can be read too."""

import altair as alt
import pandas as pd

from eskd.charts.cells import cell_notes, tiles
from eskd.charts.panel import Drawing, Layer, Panel, framed

_PLAN = """
    AK .  .  .  .  .  .  .  .  .  ME
    .  .  .  .  .  WI .  .  .  VT NH
    WA ID MT ND MN IL MI .  NY MA .
    OR NV WY SD IA IN OH PA NJ CT RI
    CA UT CO NE MO KY WV VA MD DE .
    .  AZ NM KS AR TN NC SC DC .  .
    .  .  .  OK LA MS AL GA .  .  .
    HI .  .  TX .  .  .  .  FL .  .
"""
_SQUARES = pd.DataFrame(
    {"place": state, "x": column, "y": row}
    for row, line in enumerate(_PLAN.strip().splitlines())
    for column, state in enumerate(line.split())
    if state != "."
)


def has_states(names: pd.Series) -> bool:
    """Another country's states may share a few of these codes, but not most."""
    return bool(names.isin(_SQUARES["place"]).mean() > 0.6)


def state_map(panel: Panel) -> Drawing:
    """A state with no figure is an empty square."""
    own = panel.rows[["series", "value", "lower", "upper", "hidden", "absence"]]
    rows = _SQUARES.merge(own.assign(place=panel.rows["row"].str.upper()), how="left")
    rows["hidden"] = rows["hidden"].eq(True)
    low, high = panel.scaled["value"].min(), panel.scaled["value"].max()
    rows["is_dark"] = rows["value"] > low + 0.4 * (high - low)
    base = Layer(alt.NamedData("rows")).encode(x=alt.X("x:O", axis=None), y=alt.Y("y:O", axis=None))
    ink = alt.expr("datum.is_dark ? 'white' : '#333'")
    layers = [
        base.mark_rect(fill="white", stroke="#ddd", strokeWidth=0.5),
        *tiles(panel, base, low),
        base.mark_text(fontSize=10, color=ink).encode(text="place:N"),
    ]
    elsewhere = panel.rows.loc[~panel.rows["row"].str.upper().isin(_SQUARES["place"]), "row"]
    gaps = f"Not on the map: {', '.join(elsewhere)}." if len(elsewhere) else ""
    spec = framed(layers, 280, panel.tooltip({"place": "State"}), rows=rows)
    return Drawing(spec, cell_notes(panel), gaps)
