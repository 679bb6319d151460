"""The text of a table's cells, and of the headings over them."""

from collections.abc import Hashable

import pandas as pd

from eskd.charts.labels import HIDDEN
from eskd.charts.wording import MISSING, Wording, decimal_places, interval_name, limits_of, number
from eskd.report.disclosure.protect import Protected
from eskd.report.tabulation.labels import keys_of, label

REFERENCE = "1 (reference)"
# One column may hold figures of different sizes, which these labels tell apart.
_KINDS = ("measure", "marker")


def known_interval(data: Protected, column: str) -> list[str]:
    """The columns of its interval's ends, unless no row has one, as a pooled mean may not."""
    limits = list(limits_of(column, data.item.table.estimates))
    return limits if data.rows[limits].notna().any(axis=None) else []


def heading(data: Protected, column: str, say: Wording, has_interval: bool = True) -> str:
    limits = known_interval(data, column) if has_interval else []
    if not limits:
        return say(column)
    interval = interval_name(column, data.item.table.estimates, data.item.options)
    return f"{say(column)} ({interval.replace('confidence interval', 'CI')})"


def texts(
    data: Protected, column: str, say: Wording, has_interval: bool = True
) -> dict[Hashable, str]:
    """By the index of the rows."""
    rows, layout = data.rows, data.item.table
    if column in layout.labels:
        values = (value for (value,) in keys_of(rows, [column]))
        words = (MISSING if value in (None, "") else label(column, value, say) for value in values)
        return dict(zip(rows.index, words, strict=True))
    limits = list(limits_of(column, layout.estimates))
    kinds = [name for name in _KINDS if name in layout.keys]
    written: dict[Hashable, str] = {}
    for _, own in rows.groupby(kinds, dropna=False) if kinds else [(None, rows)]:
        widths = own[limits[1]] - own[limits[0]] if limits[1:] else pd.Series([1.0])
        places = decimal_places(own[column], widths)
        for index, *figures in own[[column, *limits * has_interval]].itertuples(name=None):
            first, *ends = (number(figure, places, column) for figure in figures)
            if ends and ends[0] == ends[-1] and figures[1] < figures[-1] and 0 < places < 3:
                first, *ends = (number(figure, places + 1, column) for figure in figures)
            is_known = any(end != MISSING for end in ends)
            written[index] = f"{first} ({' to '.join(ends)})" if is_known else first
    written |= dict.fromkeys(rows.index[data.hidden[column]], HIDDEN)
    if "is_reference" in rows and column.endswith("ratio"):
        written |= dict.fromkeys(rows.index[rows["is_reference"].isin([True])], REFERENCE)
    return written


def joined(cells: list[str]) -> str:
    """A count with its share in brackets, or whichever of the figures the row has."""
    first, *rest = [text for text in cells if text != MISSING] or [MISSING]
    return f"{first} ({rest[0]})" if rest and (first, rest[0]) != (HIDDEN, HIDDEN) else first
