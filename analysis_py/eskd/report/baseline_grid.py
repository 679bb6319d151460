"""The result of eskd.baseline_table as a Table 1: a column for each group."""

import pandas as pd

from eskd.charts.labels import HIDDEN, TOTAL
from eskd.charts.wording import MISSING, Wording, decimal_places, in_sentence, number
from eskd.report.disclosure.protect import Protected
from eskd.report.tabulation.labels import keys_of, label, listed
from eskd.report.tabulation.parts import Block, Column, Grid, Part, Row, fitted

# The label of each line that a row may give, and the columns in its cell.
_LINES = {
    "Mean (standard deviation)": ("mean", "standard_deviation"),
    "Median (quartiles)": ("median", "lower_quartile", "upper_quartile"),
}
_DIFFERENCE = ("standardised_difference",)


def baseline_grid(data: Protected, say: Wording) -> Grid:
    rows, by = data.rows, data.item.columns("across")
    names = [": ".join(map(label, by, key, [say] * len(by))) or "All" for key in keys_of(rows, by)]
    group = pd.Series(names, rows.index)
    groups, lines = list(dict.fromkeys(names)), []
    for (characteristic, level), own in rows.groupby(["characteristic", "level"], sort=False):
        held = dict(zip(group[own.index], own.index, strict=True))
        kinds: dict[str, tuple[str, ...]] = {
            f"{label('level', level, say)}, n (%)": ("patients", "percentage")
        }
        if characteristic == TOTAL:
            kinds = {"Patients, n": ("patients",)}
        elif level == "recorded" and own["percentage"].isna().all():
            kinds = dict(_LINES)
        places = decimal_places(own["mean"] + 0.01, pd.Series([1.0]))
        for place, (kind, columns) in enumerate(kinds.items()):
            cells = [_cell(data, held.get(name), columns, places) for name in groups]
            compared = {} if place or characteristic == TOTAL else held
            cells += [_cell(data, compared.get(name), _DIFFERENCE, 2) for name in groups[1:]]
            lines.append(Row(kind, cells, "" if characteristic == TOTAL else say(characteristic)))
    headings = [Column(name) for name in groups]
    title = "Standardised difference"
    headings += [Column(name, title) if groups[2:] else Column(title) for name in groups[1:]]
    captions = [f"Columns are by {listed([in_sentence(say(name)) for name in by])}."] if by else []
    parts = fitted(Part("Characteristic", headings, lines))
    return Grid(data.item.title, [Block("", parts)], captions, [])


def _cell(data: Protected, index: int | None, columns: tuple[str, ...], places: int) -> str:
    """The first column's figure, with the others in brackets."""
    if index is None:
        return MISSING
    first, *rest = (
        HIDDEN
        if data.hidden.at[index, name]
        else number(
            data.rows.at[index, name], {"patients": 0, "percentage": 1}.get(name, places), name
        )
        for name in columns
    )
    return first if first in (HIDDEN, MISSING) or not rest else f"{first} ({' to '.join(rest)})"
