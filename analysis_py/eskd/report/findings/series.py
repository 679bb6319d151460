"""The protected rows that a finding speaks of, and its figures as the report prints them."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from eskd.charts.labels import TOTAL
from eskd.charts.wording import Wording, decimal_places, limits_of
from eskd.report.declaration import DeclaredFinding
from eskd.report.disclosure.protect import Protected
from eskd.report.part_years import PartYears
from eskd.report.views import shown_parts

_EARLIER_YEARS = 10


class SeveralRowsError(Exception):
    """A finding's labels do not pick out one series."""


@dataclass(frozen=True)
class Point:
    """One row's figure, rounded to ``places``. A hidden one has no ``value``."""

    labels: dict[str, Any]
    value: float | None
    interval: tuple[float, float] | None
    places: int


def narrowed(data: Protected, given: DeclaredFinding) -> Protected:
    """The rows with the finding's labels, as an item that draws only its column."""
    is_wanted = pd.Series(True, data.rows.index)
    for label, value in given.labels.items():
        is_wanted &= data.rows[label].map(label_text).eq(value)
    if given.along:
        is_wanted &= data.rows[given.along].map(label_text).ne(TOTAL)
    data = data.only(is_wanted)
    pooled = None
    if data.pooled and (pooling := data.pooled.item.pooling) and pooling.column not in given.labels:
        pooled = narrowed(data.pooled, given)
    item = replace(data.item, options=_options(data, given))
    return replace(data, item=item, pooled=pooled if pooled and len(pooled.rows) else None)


def _options(data: Protected, given: DeclaredFinding) -> dict[str, str]:
    """With no label to run along, the item keeps its own chart."""
    item, column = data.item, given.value_column
    if not given.along:
        return dict(item.options)
    keys = [key for key in item.table.keys if key in item.table.labels and key != given.along]
    series = ",".join(key for key in keys if data.rows[key].nunique() > 1)
    unset = ("colour", "join", "panel", "panels", "rows", "scales", "unit")
    return {name: value for name, value in item.options.items() if name not in unset} | {
        "chart": "columns" if column in item.table.counts and not series else "trend",
        "x": given.along,
        "y": column,
        "show": column,
        "series": series,
        "across": series,
    }


def points_of(
    data: Protected, given: DeclaredFinding, say: Wording, part_years: PartYears
) -> list[Point]:
    """In the order of ``along``, and pooled if the item's page shows them so. Part years are left
    out, since they cannot be compared with whole ones, and so are rows that have no figure.

    Raises SeveralRowsError.
    """
    whole, data, column = data, narrowed(data, given), given.value_column
    if (data.rows[given.along].duplicated().any()) if given.along else len(data.rows) > 1:
        raise SeveralRowsError
    if data.rows.empty:
        return []
    # A page may leave out a hidden group, and then the others' highest need not be the highest.
    if given.compare != "lowest":
        parts = (narrowed(part.data, given) for part in shown_parts(whole, say))
        data = next((part for part in parts if len(part.rows)), data)
    has_figure = data.hidden[column] | data.rows[column].notna()
    rows = data.rows[has_figure & ~part_years.marks(data).any(axis=1)]
    if given.along and pd.api.types.is_numeric_dtype(rows[given.along]):
        rows = rows.sort_values(given.along)
    names = [column, *limits_of(column, data.item.table.estimates)]
    figures = rows[names].astype(float) * given.multiplier
    places = _places(whole.source_of(data), names, given)
    points = []
    for labels, own in zip(
        rows[data.item.table.labels].to_dict("records"), figures.to_numpy().tolist(), strict=True
    ):
        value, *ends = (None if pd.isna(x) else round(x, places) for x in own)
        known = [end for end in ends if end is not None]
        interval = (known[0], known[1]) if len(known) == 2 else None
        points.append(Point({str(k): v for k, v in labels.items()}, value, interval, places))
    if given.compare == "lowest":
        # A hidden figure might be the highest or the lowest.
        is_known = len(points) > 1 and all(point.value is not None for point in points)
        return sorted(points, key=lambda point: point.value or 0) if is_known else []
    return points


def _places(whole: Protected, names: list[str], given: DeclaredFinding) -> int:
    """As in the item's own table. ``names`` are the column and the ends of its interval."""
    values, *ends = (whole.rows[name].astype(float) * given.multiplier for name in names)
    widths = ends[1] - ends[0] if ends else values * float("nan")
    return decimal_places(values.rename("percent") if "%" in given.shown_as else values, widths)


def point_to_compare(points: list[Point], given: DeclaredFinding) -> Point | None:
    """None if it is hidden, or was adjusted for other things than the last point."""
    *before, last = points
    if not before or not given.along or given.compare in (None, "one"):
        return None
    other = before[0 if given.compare == "lowest" else -1]
    if given.compare == "earlier":
        year = label_text(last.labels[given.along])
        wanted = str(int(year) - _EARLIER_YEARS) if year.isdigit() else None
        dated = {label_text(point.labels[given.along]): point for point in before}
        other = dated.get(wanted or "", before[0])
    adjusted = {label_text(point.labels.get("adjusted_for")) for point in (other, last)}
    return other if other.value is not None and len(adjusted) == 1 else None


def label_text(value: Any) -> str:
    """A column of years with a blank in it holds fractions."""
    if pd.isna(value):
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)
