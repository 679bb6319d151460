"""A table of counts by year and factors, summed into arrays with an axis for each factor."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from eskd.stats.frames import Floats, Integers
from eskd.steps.levels import first_number

_ORDERED = ("age_band", "age_group", "vintage", "quarter")
_MAIN_EFFECT_ONLY = ("vintage", "ethnicity")


@dataclass(frozen=True)
class Factor:
    """A covariate of a rate model. Those that are crossed may interact in pairs."""

    name: str
    levels: Sequence[str]
    is_ordered: bool
    is_crossed: bool


class Cells:
    """The methods take and return ``chosen``, which holds the numbers of some of the rows.

    ``series`` names the columns that tell one cohort from another. ``sums`` names columns of whole
    numbers, whose totals therefore do not depend on the order of the rows.
    """

    def __init__(
        self, rows: pd.DataFrame, series: Sequence[str], factors: Sequence[str], sums: Sequence[str]
    ) -> None:
        self.series: dict[tuple[str, ...], Integers] = rows.groupby(list(series)).indices
        self.year = rows["year"].to_numpy(dtype=int)
        self.sums = {name: rows[name].to_numpy(dtype=float) for name in sums}
        self.factors: dict[str, Factor] = {}
        # The number of each row's level, or -1 where the factor is not recorded.
        self.codes: dict[str, Integers] = {}
        for name in factors:
            codes, found = rows[name].factorize()
            labels, is_ordered = [str(label) for label in found], name in _ORDERED
            levels = sorted(labels, key=first_number if is_ordered else str)
            self.factors[name] = Factor(name, levels, is_ordered, name not in _MAIN_EFFECT_ONLY)
            self.codes[name] = np.array([*map(levels.index, labels), -1])[codes]

    def of(self, *labels: str) -> Integers:
        return self.series.get(labels, np.zeros(0, dtype=np.intp))

    def during(self, chosen: Integers, year: int) -> Integers:
        return np.compress(self.year[chosen] == year, chosen)

    def years(self, chosen: Integers) -> list[int]:
        return [int(year) for year in np.unique(self.year[chosen])]

    def recorded(self, names: Sequence[str], *groups: Integers) -> list[str]:
        """The factors that someone has in each of the groups."""
        return [n for n in names if all((self.codes[n][group] >= 0).any() for group in groups)]

    def complete(self, chosen: Integers, names: Sequence[str]) -> Integers:
        """The rows that record all of these factors."""
        return np.compress(np.min([self.codes[n][chosen] for n in names], axis=0) >= 0, chosen)

    def totals(self, column: str, chosen: Integers, names: Sequence[str]) -> Floats:
        """A column's sums by these factors. Rows that lack one of them are left out."""
        chosen = self.complete(chosen, names)
        totals = np.zeros([len(self.factors[name].levels) for name in names])
        np.add.at(totals, tuple(self.codes[n][chosen] for n in names), self.sums[column][chosen])
        return totals

    def yearly_totals(
        self, column: str, chosen: Integers, names: Sequence[str], year: int, years: int
    ) -> Floats:
        """The ``totals`` of ``year`` and then of each year before it, along a new first axis."""
        by_year = [self.during(chosen, year - back) for back in range(years)]
        return np.array([self.totals(column, own, names) for own in by_year])
