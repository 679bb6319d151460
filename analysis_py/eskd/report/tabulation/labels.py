"""The labels of a table's rows, bands, columns and blocks, and their order."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from eskd.charts.labels import TOTAL
from eskd.charts.wording import Wording, with_en_dashes
from eskd.report.tabulation.plan import OWNERS

# The values that a row has in some labels. A missing one is None.
Key = tuple[Any, ...]

_RANGE = re.compile(r"(\d+)(-\d+|\+)?( \(part\))?")
# Values that do not say what they are values of.
_BARE = re.compile(r"All|Yes|No|Other|Unknown|Missing|(?!(19|20)\d\d)[\d\W]+")


def keys_of(rows: pd.DataFrame, names: Sequence[str]) -> list[Key]:
    values = rows[list(names)].to_numpy(object, copy=True)
    values[pd.isna(values)] = None
    return list(map(tuple, values))


def label(name: str, value: Any, say: Wording) -> str:
    if value is None or value == "":
        return "Missing"
    if name.endswith("_id"):
        return str(value)
    return with_en_dashes(say(int(value) if isinstance(value, float) and value % 1 == 0 else value))


def phrase(values: Mapping[str, Any], say: Wording, is_headed: bool = False) -> str:
    """Several labels' values as one text. ``is_headed`` if a heading says what the last one is."""
    words: list[str] = []
    owner = next((name for name in OWNERS if name in values), None)
    for name, value in values.items():
        text = label(name, value, say)
        if name == owner and ("level" in values or (value == TOTAL and len(values) > 1)):
            continue
        if name == "level" and owner:
            text = ": ".join(dict.fromkeys([label(owner, values[owner], say), text]))
        elif name not in (owner, "level") and _BARE.fullmatch(text):
            is_said = is_headed and len(values) == 1
            text = text if is_said else f"{say(name)}: {text}"
        words.append(text)
    return "; ".join(dict.fromkeys(words))


def names_of(names: Sequence[str], rows: pd.DataFrame, say: Wording) -> list[str]:
    """What the labels are called. A level is called after its characteristic."""
    owner = next((name for name in OWNERS if name in rows), None)
    if owner in names:
        names = [name for name in names if name != "level"]
    elif owner == "characteristic" and rows[owner].nunique() == 1:
        names = [rows[owner].dropna().iloc[0] if name == "level" else name for name in names]
    return list(dict.fromkeys(map(say, names)))


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def in_table_order(keys: Iterable[Key], is_total_last: bool = False) -> list[Key]:
    """Each once. Those that start alike are together, in the order of their first appearance.

    Numbers and ranges are put in order, since the first row or column may lack some.
    """
    rests: dict[Any, list[Key]] = {}
    for key in keys:
        if not key:
            return [key]
        rests.setdefault(key[0], []).append(key[1:])
    firsts = list(rests)
    starts = {first: _RANGE.fullmatch(str(first)) for first in firsts if first != TOTAL}
    if all(starts.values()):
        ranges = iter(sorted(starts, key=lambda x: int(m[1]) if (m := starts[x]) else 0))
        firsts = [first if first == TOTAL else next(ranges) for first in firsts]
    if is_total_last:
        firsts.sort(key=lambda first: first == TOTAL)
    return [(x, *rest) for x in firsts for rest in in_table_order(rests[x], is_total_last)]
