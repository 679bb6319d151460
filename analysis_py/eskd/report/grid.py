"""An item's rows as the table on its page."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import pandas as pd

from eskd.charts.labels import HIDDEN, in_order
from eskd.report.disclosure.protect import Protected
from eskd.report.wording import MISSING, Wording, decimal_places, limits_of, number

MAX_ROWS = 200


@dataclass(frozen=True)
class Grid:
    """The first ``stubs`` columns are labels, and the rest fall equally under any ``groups``.

    ``captions`` say what holds for every row.
    """

    groups: list[str]
    headings: list[str]
    stubs: int
    rows: list[list[str]]
    captions: list[str]


def make_grid(data: Protected, say: Wording) -> Grid | None:
    """None for a curve that is drawn, or for a table too long to read on a page."""
    item, rows = data.item, data.rows
    layout, across = item.table, item.columns("across")
    if (layout.shape == "curve" and item.options.get("chart")) or rows.empty:
        return None
    fields = item.columns("show") or [
        name for name in layout.numbers if "lower" not in name and "upper" not in name
    ]
    stubs, captions = _labels(data, [*fields, *across], say)
    headings = [_heading(name, layout.estimates, say) for name in fields]
    texts = list(zip(*(_texts(data, name, say) for name in fields), strict=True))
    if item.options.get("join"):
        headings, texts = [" and ".join(headings)], [(_joined(own),) for own in texts]

    lines: dict[Hashable, tuple[list[str], dict[str, Sequence[str]]]] = {}
    columns = say.joined(rows, across)
    for place, (labels, column) in enumerate(
        zip(rows[stubs].to_numpy(object), columns, strict=True)
    ):
        stub = [*map(say, labels)]
        lines.setdefault(tuple(stub) if across else place, (stub, {}))[1][column] = texts[place]
    if len(lines) > MAX_ROWS:
        return None

    names, blank = in_order(columns), [""] * len(headings)
    starts = without_repeats([stub for stub, _ in lines.values()])
    table = [
        start + [text for name in names for text in held.get(name, blank)]
        for start, (_, held) in zip(starts, lines.values(), strict=True)
    ]
    groups: list[str] = []
    if across:
        by = " and ".join(say(name).lower() for name in across)
        if len(headings) == 1:
            captions.append(f"{headings[0]}, with columns for {by}.")
            headings = names
        else:
            captions.append(f"Columns are grouped by {by}.")
            groups, headings = names, headings * len(names)
    return Grid(groups, [*map(say, stubs), *headings], len(stubs), table, captions)


def _labels(data: Protected, shown: Sequence[str], say: Wording) -> tuple[list[str], list[str]]:
    """The labels that tell rows apart, and a caption for each that is the same in all."""
    item, rows = data.item, data.rows
    labels = [name for name in item.table.labels if name not in (*shown, "is_reference", "step")]
    varying = [name for name in labels if rows[name].nunique(dropna=False) > 1]
    captions = [
        f"{say(name)}: {value}."
        for name in labels
        if name not in varying
        and name not in (item.slice or "")
        and f"{name}s" not in labels
        and (value := say(rows[name].iloc[0])) not in ("", say("all"))
    ]
    if item.columns("across") and (keys := [name for name in varying if name in item.table.keys]):
        is_one = rows.groupby(keys)[varying].nunique(dropna=False).max() <= 1
        captions += [
            f"{say(name)}: {say(rows[name].dropna().iloc[0])}."
            for name in varying
            if not is_one[name] and rows[name].nunique() == 1
        ]
        varying = [name for name in varying if is_one[name]]
    return varying, captions


def _heading(column: str, estimates: Sequence[str], say: Wording) -> str:
    if not (limits := limits_of(column, estimates)):
        return say(column)
    return f"{say(column)} ({'quartiles' if 'quartile' in limits[0] else '95% limits'})"


def _texts(data: Protected, column: str, say: Wording) -> list[str]:
    rows, layout = data.rows, data.item.table
    if column in layout.labels:
        return [say(value) or MISSING for value in rows[column]]
    limits = [rows[name] for name in limits_of(column, layout.estimates)]
    places = decimal_places(rows[column], limits[1] - limits[0] if limits else pd.Series([1.0]))
    texts = rows[column].astype(object).map(lambda value: number(value, places, column))
    if limits:
        low, high = (ends.map(lambda value: number(value, places, column)) for ends in limits)
        texts = texts.where(
            (low == MISSING) & (high == MISSING), texts + " (" + low + " to " + high + ")"
        )
    texts = texts.mask(data.hidden[column], HIDDEN)
    if "is_reference" in rows and column.endswith("ratio"):
        texts = texts.mask(rows["is_reference"], "1 (reference)")
    return list(texts)


def _joined(texts: Sequence[str]) -> str:
    """A count with its share in brackets, or whichever of the figures the row has."""
    first, *rest = dict.fromkeys(text for text in texts if text != MISSING) or [MISSING]
    return f"{first} ({rest[0]})" if rest else first


def without_repeats(stubs: list[list[str]]) -> list[list[str]]:
    return [
        [
            "" if stub[: n + 1] == above[: n + 1] and n < len(stub) - 1 else label
            for n, label in enumerate(stub)
        ]
        for above, stub in zip([[], *stubs], stubs, strict=False)
    ]
