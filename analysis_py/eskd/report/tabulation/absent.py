"""What stands in a cell for which the warehouse has no row: a zero, or "not available"."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd

from eskd.charts.labels import TOTAL
from eskd.report.disclosure.policy import BASE
from eskd.report.disclosure.protect import Protected
from eskd.report.tabulation.labels import Key, keys_of
from eskd.report.wording import MISSING

_SHARE = "percentage"


class Absences:
    """A count is 0 if the other parts of its total leave nothing for it, and so is its share.

    A layout's `absent: zero` says that they always are, and `absent: unknown` that they never are.
    """

    def __init__(self, data: Protected) -> None:
        self.data, layout = data, data.item.table
        self.keys = [name for name in layout.keys if name in data.rows]
        held = keys_of(data.rows, self.keys)
        self.places = dict(zip(held, data.rows.index, strict=True))
        # A year may be absent for want of records, and a slice may have taken other rows away.
        split = [n for n in layout.sums_over if n in self.keys and n not in ("year", "period")]
        self.parts: dict[str, dict[Key, list[Hashable]]] = {
            name: defaultdict(list) for name in split if name not in (data.item.slice or "")
        }
        for key, index in self.places.items():
            for name, families in self.parts.items():
                if key[self.keys.index(name)] != TOTAL:
                    families[self._changed(key, {name: TOTAL})].append(index)

    def text(self, labels: Mapping[str, Any], column: str) -> str:
        """``labels`` has a value for each key."""
        counts, said = self.data.item.table.counts, self.data.item.options.get("absent")
        if said == "unknown" or column not in (*counts, _SHARE):
            return MISSING
        key = tuple(labels[name] for name in self.keys)
        if said == "zero" or any(self._is_zero(key, name, column) for name in self.parts):
            return "0" if column in counts else "0.0"
        return MISSING

    def _is_zero(self, key: Key, name: str, column: str) -> bool:
        rows, counts = self.data.rows, self.data.item.table.counts
        whole = self._changed(key, {name: TOTAL})
        others = self.parts[name].get(whole)
        if key == whole or key in self.places or not others or not counts:
            return False
        if name == "level" and whole not in self.places:
            whole = self._changed(whole, {"characteristic": TOTAL})
        if whole not in self.places:
            return False
        count = column if column in counts else counts[0]
        parts, total = rows[count].loc[others], rows[count].loc[self.places[whole]]
        is_hidden = self.data.hidden[count].loc[[*others, self.places[whole]]]
        if column == _SHARE and not _is_share_of_total(rows[_SHARE].loc[others], parts, total):
            return False
        if is_hidden.any() or pd.isna(total):
            # Nothing shown contradicts the layout, which says that the parts make up the total.
            return bool(is_hidden.any())
        return bool(abs(total - parts.sum()) <= rounding_error(rows[count]) * len(is_hidden))

    def _changed(self, key: Key, values: Mapping[str, Any]) -> Key:
        return tuple(values.get(name, value) for name, value in zip(self.keys, key, strict=True))


def rounding_error(counts: pd.Series) -> int:
    """The most by which one of these counts may differ from the truth."""
    return 0 if (counts.dropna() % BASE).any() else BASE // 2


def _is_share_of_total(shares: pd.Series, parts: pd.Series, total: Any) -> bool:
    """A share of the absent group's own patients would have no denominator."""
    if pd.isna(total) or not total:
        return False
    errors = (shares - 100 * parts.astype(float) / total).abs().dropna()
    return bool(len(errors) and errors.max() < 0.1)
