"""Rows of adr.mortality_cells, as arrays with an axis per factor."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
import pandas as pd

from eskd.stats.frames import Floats, Integers
from eskd.steps.adr.rate_smoothing import Factor

FACTORS = ("age_band", "age_group", "sex", "race", "cause", "vintage", "ethnicity")
_ORDERED = ("age_band", "age_group", "vintage")
_MAIN_EFFECT_ONLY = ("vintage", "ethnicity")


class Cells:
    """Counts and days are whole numbers, so their sums do not depend on the order of the rows."""

    def __init__(self, rows: pd.DataFrame) -> None:
        self.is_detailed = rows["is_detailed"].to_numpy(dtype=bool)
        self._sums = {name: rows[name].to_numpy(dtype=float) for name in ("deaths", "person_days")}
        self.year = rows["year"].to_numpy(dtype=int)
        self.factors, self.codes = {}, {}
        for name in FACTORS:
            levels = sorted(
                rows[name].dropna().unique(), key=first_number if name in _ORDERED else str
            )
            self.factors[name] = Factor(
                name, levels, name in _ORDERED, name not in _MAIN_EFFECT_ONLY
            )
            self.codes[name] = pd.Index(levels, dtype=object).get_indexer(pd.Index(rows[name]))
        self._first_ages = [*map(first_number, self.factors["age_band"].levels)]
        self._cohorts = rows.groupby(["basis", "cohort"]).indices

    def cohorts(self, basis: str) -> list[str]:
        return sorted(cohort for own, cohort in self._cohorts if own == basis)

    def of(self, basis: str, cohort: str, from_age: int | None) -> Integers:
        """The numbers of a cohort's rows. With ``from_age``, an unknown age is left out too."""
        own = np.asarray(self._cohorts.get((basis, cohort), []), dtype=np.int64)
        if from_age is None:
            return own
        return np.compress(
            self.codes["age_band"][own] >= bisect_left(self._first_ages, from_age), own
        )

    def is_inside_band(self, age: int) -> bool:
        """Whether a band holds both this age and the one before it."""
        return any(
            first_number(band) < age and (band.endswith("+") or age <= int(band.split("-")[-1]))
            for band in self.factors["age_band"].levels
        )

    def during(self, chosen: Integers, year: int) -> Integers:
        return np.compress(self.year[chosen] == year, chosen)

    def years(self, chosen: Integers) -> list[int]:
        return [int(year) for year in np.unique(self.year[chosen])]

    def recorded(self, names: Sequence[str], *groups: Integers) -> list[str]:
        """The factors that someone has in each of the groups."""
        return [n for n in names if all((self.codes[n][group] >= 0).any() for group in groups)]

    def array(self, column: str, chosen: Integers, names: Sequence[str]) -> Floats:
        """Sums by the factors. Rows that lack one of them are left out."""
        codes = np.array([self.codes[name][chosen] for name in names])
        is_held = (codes >= 0).all(axis=0)
        sums = np.zeros([len(self.factors[name].levels) for name in names])
        np.add.at(sums, tuple(codes[:, is_held]), self._sums[column][chosen][is_held])
        return sums


def first_number(label: str) -> int:
    return int(label.rstrip("+").partition("-")[0])
