"""Which counts are small, and how the others are shown."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from eskd.charts.labels import HIDDEN

BASE = 5
# More digits would let a reader solve an estimate and its interval for the counts behind them.
DIGITS = 4


@dataclass(frozen=True)
class Policy:
    """Counts from 1 to ``threshold`` are small. A zero is never hidden."""

    threshold: int = 10
    counts: Literal["rounded", "exact"] = "exact"

    @property
    def is_rounded(self) -> bool:
        return self.counts == "rounded"

    @property
    def hidden_up_to(self) -> int:
        """A count that would round to a small count, or to zero, is hidden too."""
        if not self.is_rounded:
            return self.threshold
        return max(self.threshold, self.threshold // BASE * BASE + BASE // 2)

    def is_small(self, counts: pd.Series) -> pd.Series:
        return _is_up_to(counts, self.threshold)

    def is_hidden(self, counts: pd.Series) -> pd.Series:
        return _is_up_to(counts, self.hidden_up_to)

    @property
    def note(self) -> str:
        """For every page and workbook."""
        digits = f"Estimates have about {DIGITS} significant digits."
        if self.is_rounded:
            return (
                f"Counts are rounded to the nearest {BASE}, so they may not add up to their "
                "totals. Crude rates, shares and their confidence intervals come from the rounded "
                f"counts. {HIDDEN} is hidden: a count from 1 to {self.hidden_up_to}, or a figure "
                f"that rests on one. {digits}"
            )
        if not self.threshold:
            return "Small counts are not hidden in this report."
        return (
            f"{HIDDEN} is hidden: a count from 1 to {self.threshold}, a figure that rests on one, "
            f"or one that would give one back. {digits}"
        )


def rounded_counts(counts: pd.Series) -> pd.Series:
    return (counts.astype(float) / BASE).round() * BASE


def _is_up_to(values: pd.Series, most: int) -> pd.Series:
    return values.astype(float).between(0, most, inclusive="right")
