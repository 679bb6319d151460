"""One group's deaths, year by year, beside those that its baseline trend predicts."""

import numpy as np
import pandas as pd

from eskd.base.errors import FitError
from eskd.stats.excess_deaths.baseline import BaselineTrend
from eskd.stats.excess_deaths.cells import YearlyCells
from eskd.stats.frames import Flags, Floats, Integers

# If this many deaths are expected, the chance of none is 1 in 22,000.
_DUE_IF_UNREPORTED = 10
_SHARE_OF_A_WHOLE_YEAR = 0.8


class YearlyExcess:
    """``trend`` is None if the baseline gives none. ``unit`` is the exposure in one person-year."""

    def __init__(
        self, cells: YearlyCells, rows: Integers, baseline: tuple[int, int], unreported: Integers
    ) -> None:
        deaths, exposure = cells.deaths[rows], cells.exposure[rows]
        self.years, codes = np.unique(cells.years[rows], return_inverse=True)
        self.deaths, self.exposure = np.bincount(codes, deaths), np.bincount(codes, exposure)
        own = unreported_years(cells.years[rows], deaths, exposure)
        self.is_unreported = np.isin(self.years, [*unreported, *own])
        self.is_baseline = self.years <= baseline[1]
        # Only the first and the last year can be cut short by the dates of a study.
        is_part = np.zeros(len(self.years), dtype=bool)
        if len(self.years) > 1:
            is_part[[0, -1]] = (
                self.exposure[[0, -1]] < _SHARE_OF_A_WHOLE_YEAR * self.exposure[[1, -2]]
            )
        self.notes = [
            *_note(
                np.setdiff1d(np.arange(baseline[0], baseline[1] + 1), self.years),
                "The baseline has no person-time in {}.",
            ),
            *_note(
                self.years[self.is_unreported],
                "No deaths are reported for {}. Such a year is left out of the trend, and neither "
                "it nor a total that includes it has an excess. Filter it out.",
            ),
            *_note(
                self.years[is_part],
                "There is much less person-time in {} than in the neighbouring year. For part of a "
                "year, the expected deaths do not allow for the season or for late reports.",
            ),
        ]
        self.trend = None
        is_fitted = self.is_baseline & ~self.is_unreported
        try:
            self.trend = BaselineTrend(cells.matrix[rows], deaths, exposure, codes, is_fitted)
        except FitError as error:
            self.notes.append(str(error))
            return
        self.notes += _note(
            cells.years[rows][self.trend.is_undetermined],
            "There are no expected deaths for {}, because some patients are of a kind that the "
            "baseline lacks. Merge levels or drop terms.",
        )
        self.notes += _note(
            cells.years[rows][self.trend.is_zero & (deaths > 0)],
            "Some deaths in {} are at a level with no deaths in the baseline, and all of them "
            "count as excess. Merge levels or drop terms.",
        )

    def yearly(self, unit: float | None) -> pd.DataFrame:
        labels = pd.DataFrame({"year": self.years, "is_baseline": self.is_baseline})
        return labels.join(self._compare(np.eye(len(self.years), dtype=bool), unit))

    def total(self, unit: float | None) -> pd.DataFrame:
        later = self.years[~self.is_baseline]
        labels = pd.DataFrame({"from_year": later[:1], "to_year": later[-1:]})
        return labels.join(self._compare(~self.is_baseline[None], unit))

    def dispersion(self) -> pd.DataFrame:
        names = ("dispersion", "degrees_of_freedom")
        return pd.DataFrame([{name: getattr(self.trend, name, np.nan) for name in names}])

    def _compare(self, spans: Flags, unit: float | None) -> pd.DataFrame:
        """Each row of ``spans`` flags the years to be added up."""
        unknown = np.full((4, len(spans)), np.nan)
        expected, lower, upper, error = self.trend.predict(spans) if self.trend else unknown
        deaths = spans @ self.deaths
        known = np.where(spans @ self.is_unreported, np.nan, deaths)
        return pd.DataFrame(
            {
                "deaths": deaths.astype(np.int64),
                "expected_deaths": expected,
                "lower": lower,
                "upper": upper,
                "excess_deaths": known - expected,
                "excess_lower": known - upper,
                "excess_upper": known - lower,
                "excess_percent": 100 * (known / np.where(expected > 0, expected, np.nan) - 1),
                **({"person_years": spans @ self.exposure / unit} if unit else {}),
                "std_error": error,
            }
        )


def unreported_years(years: Integers, deaths: Floats, exposure: Floats) -> Integers:
    distinct, codes = np.unique(years, return_inverse=True)
    due = np.bincount(codes, exposure) * deaths.sum() / exposure.sum()
    unreported: Integers = distinct[(np.bincount(codes, deaths) == 0) & (due >= _DUE_IF_UNREPORTED)]
    return unreported


def _note(years: Integers, words: str) -> list[str]:
    return [words.format(", ".join(map(str, np.unique(years))))] if len(years) else []
