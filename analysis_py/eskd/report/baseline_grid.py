"""The result of eskd.baseline_table as a Table 1: a column for each group."""

import pandas as pd

from eskd.charts.labels import HIDDEN, TOTAL
from eskd.report.disclosure.protect import Protected
from eskd.report.grid import Grid, without_repeats
from eskd.report.wording import MISSING, Wording, decimal_places, number

# The label of each line that a row may give, and the columns in its cell.
_LINES = {
    "Mean (standard deviation)": ("mean", "standard_deviation"),
    "Median (quartiles)": ("median", "lower_quartile", "upper_quartile"),
}


def baseline_grid(data: Protected, say: Wording) -> Grid:
    rows, by = data.rows, data.item.columns("across")
    labels = [rows[name].map(say).replace("", "Missing") for name in by]
    group = pd.Series(
        [": ".join(parts) for parts in zip(*labels, strict=True)] or "All", rows.index
    )
    groups = list(dict.fromkeys(group))
    stubs, cells = [], []
    for (characteristic, level), own in rows.groupby(["characteristic", "level"], sort=False):
        lines: dict[str, tuple[str, ...]] = {f"{say(level)}, n (%)": ("patients", "percentage")}
        if characteristic == TOTAL:
            lines = {"n": ("patients",)}
        elif level == "recorded" and own["percentage"].isna().all():
            lines = dict(_LINES)
        places = decimal_places(own["mean"] + 0.01, pd.Series([1.0]))
        for place, (label, columns) in enumerate(lines.items()):
            stubs.append(["Patients" if characteristic == TOTAL else say(characteristic), label])
            line = [_cell(data, index, columns, places) for index in own.index]
            if place or characteristic == TOTAL:
                cells.append(line + [""] * len(groups[1:]))
            else:
                difference = ("standardised_difference",)
                cells.append(line + [_cell(data, i, difference, 2) for i in own.index[1:]])
    differences = [
        f"Standardised difference{f': {name}' * bool(groups[2:])}" for name in groups[1:]
    ]
    table = [stub + line for stub, line in zip(without_repeats(stubs), cells, strict=True)]
    captions = [f"Columns are for {' and '.join(say(name).lower() for name in by)}."] if by else []
    return Grid([], ["Characteristic", "", *groups, *differences], 2, table, captions)


def _cell(data: Protected, index: int, columns: tuple[str, ...], places: int) -> str:
    """The first column's figure, with the others in brackets."""
    first, *rest = (
        HIDDEN
        if data.hidden.at[index, name]
        else number(
            data.rows.at[index, name], {"patients": 0, "percentage": 1}.get(name, places), name
        )
        for name in columns
    )
    return first if first in (HIDDEN, MISSING) or not rest else f"{first} ({' to '.join(rest)})"
