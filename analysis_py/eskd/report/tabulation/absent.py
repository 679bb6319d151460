"""What stands in a cell for which the warehouse has no row: a zero, or "not available"."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from eskd.charts.wording import MISSING
from eskd.report.disclosure.breakdowns import Breakdown, Families
from eskd.report.disclosure.protect import Protected

_SHARE = "percentage"


class Absences:
    """A count is 0 if the other parts of its total leave nothing for it, and so is its share.

    A layout's `absent: zero` says that they always are, and `absent: unknown` that they never are.
    """

    def __init__(self, data: Protected) -> None:
        self.data, self.families = data, Families(data.rows, data.item.table)

    def text(self, labels: Mapping[str, Any], column: str) -> str:
        """``labels`` has a value for each key."""
        counts, said = self.data.item.table.counts, self.data.item.options.get("absent")
        if said == "unknown" or column not in (*counts, _SHARE) or self.families.has(labels):
            return MISSING
        if said == "zero" or any(self._is_zero(labels, n, column) for n in self.families.labels):
            return "0" if column in counts else "0.0"
        return MISSING

    def _is_zero(self, labels: Mapping[str, Any], label: str, column: str) -> bool:
        rows, counts = self.data.rows, self.data.item.table.counts
        count = counts[0] if column == _SHARE and counts else column
        is_complete = Breakdown(count, label, labels.get("characteristic")) in self.data.complete
        if not is_complete or not (family := self.families.of(labels, label)):
            return False
        total, parts = family
        return column == count or _are_shares(rows.iloc[parts], count, rows[count].iloc[total])


def _are_shares(parts: pd.DataFrame, count: str, total: Any) -> bool:
    """Of the total. A share of the absent group's own patients would have no denominator."""
    if pd.isna(total) or not total:
        return False
    errors = (parts[_SHARE] - 100 * parts[count].astype(float) / total).abs().dropna()
    return bool(len(errors) and errors.max() < 0.1)
