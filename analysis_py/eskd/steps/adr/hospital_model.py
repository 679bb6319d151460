"""One fit of USRDS 2014, "Generalized Linear Model for Hospitalization Rates".

Stays cluster in patients, and days in stays, so errors are sandwich errors over patients: what a
bootstrap of patients estimates. They are never taken as less than the Poisson errors.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eskd.base.errors import FitError
from eskd.stats.frames import Floats, Integers
from eskd.stats.glm import fit_glm
from eskd.stats.risk_sets import sum_by
from eskd.stats.sandwich import cell_residuals, sandwich
from eskd.steps.adr.rate_smoothing import Factor, Smoothing, Window

# Columns of adr.hospital_cells. A factor's are the numbers of its levels, and so is child_id.
Rows = Mapping[str, NDArray[Any]]


@dataclass(frozen=True)
class Adjusted:
    """A rate per day. ``level`` is `all` for the whole cohort."""

    level: str
    rate: float
    std_error: float


class HospitalModel:
    """A Poisson model of the rows, whose ``years_back`` is 0 in the year of the rates.

    Levels are pooled and interactions dropped by their admissions, for hospital days too. Raises
    FitError if there are too few.
    """

    def __init__(
        self, rows: Rows, standard: Rows, factors: Sequence[Factor], smoothing: Smoothing
    ) -> None:
        if not standard["reference_days"].any():
            raise FitError("The reference population is empty.")
        self._rows, self._factors = rows, factors
        shape = tuple(len(factor.levels) for factor in factors)
        size = int(np.prod(shape))
        slots = rows["years_back"] * size + self._places(rows, shape)

        def summed(column: str) -> Floats:
            sums = np.bincount(slots, rows[column], len(smoothing.year_weights) * size)
            return sums.reshape(-1, *shape).astype(float)

        weights = np.bincount(self._places(standard, shape), standard["reference_days"], size)
        self._standard: Floats = weights.reshape(shape).astype(float)
        self._time = summed("person_days")
        self._window = window = Window(
            summed("admissions"), self._time, factors, smoothing, self._standard > 0
        )
        # The model's row for each of ours, or -1 in a year that it does not use.
        fitted_slots = np.flatnonzero(window.is_used)[window.year] * size + window.place
        numbers = np.full(self._time.size, -1)
        numbers[fitted_slots] = np.arange(len(fitted_slots))
        self._row, self._events = numbers[slots], summed("events").ravel()[fitted_slots]
        self.terms = window.with_fallback(self._fit)
        # A factor whose levels were all pooled adjusts for nothing.
        self.kept = [f.name for f, own in zip(factors, window.terms, strict=True) if own.max() > 0]

    def _places(self, rows: Rows, shape: tuple[int, ...]) -> Integers:
        return np.asarray(np.ravel_multi_index([rows[f.name] for f in self._factors], shape))

    def _fit(self, pairs: Sequence[tuple[int, int]]) -> str:
        window = self._window
        self._by_place, matrix = window.columns(pairs)
        fit = fit_glm(matrix, self._events, window.exposure, window.weights, require_all=True)
        estimates, covariance = fit.maximum.estimates, fit.maximum.covariance
        width, rates = self._by_place.shape[1], np.exp(matrix @ estimates)
        self._rates = np.exp(self._by_place @ estimates[:width])
        weighted = window.weights[:, None] * matrix
        poisson = weighted * np.sqrt(rates * window.exposure)[:, None]
        self._covariances = [
            sandwich(covariance, scores)[:width, :width]
            for scores in (poisson, self._scores(weighted, rates))
        ]
        return window.describe(pairs)

    def _scores(self, weighted: Floats, rates: Floats) -> Floats:
        """A row for each child, whose quarters are not independent, or else for each cell."""
        own = self._row[self._row >= 0]
        rows = {name: values[self._row >= 0] for name, values in self._rows.items()}
        if "child_id" in rows:
            residuals = rows["events"] - rates[own] * rows["person_days"]
            return sum_by(rows["child_id"], rows["child_id"].max() + 1, residuals, weighted[own])
        sums = rows["events_squared"], rows["events_by_days"], rows["days_squared"]
        by_row = (sum_by(own, len(rates), column) for column in sums)
        return weighted * cell_residuals(rates, *by_row)[:, None]

    def adjusted(self, by: str) -> list[Adjusted]:
        """The rate of each level of a factor, or of `all`, adjusted for the other factors.

        A level that was pooled has none, since it would show the rate of the one that it joined.
        """
        if by == "all":
            return [self._average("all", self._standard)]
        axis = [factor.name for factor in self._factors].index(by)
        others, found = self._standard.sum(axis, keepdims=True), []
        for number, level in enumerate(self._factors[axis].levels):
            if self._window.has_own_term[axis][number] and self._time[0].take(number, axis).any():
                is_level = np.indices(self._standard.shape)[axis] == number
                found.append(self._average(level, others * is_level))
        return found

    def _average(self, level: str, weights: Floats) -> Adjusted:
        shares = weights.ravel() / weights.sum() * self._rates
        gradient = shares @ self._by_place
        variance = max(gradient @ covariance @ gradient for covariance in self._covariances)
        return Adjusted(level, float(shares.sum()), float(np.sqrt(variance)))
