"""One fit of USRDS 2014, "Generalized Linear Model for Hospitalization Rates".

Stays cluster in patients, and days in stays, so errors are sandwich errors over patients: what a
bootstrap of patients estimates. They are never taken as less than the Poisson errors.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eskd.base.errors import FitError
from eskd.stats.frames import Floats, Integers
from eskd.steps.adr.rate_smoothing import Factor, Window

# Columns of adr.hospital_cells. A factor's are the numbers of its levels, and so is child_id.
Rows = Mapping[str, NDArray[Any]]

_MOST_STEPS = 25
_LAST_STEP = 1e-7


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
        self, rows: Rows, standard: Rows, factors: Sequence[Factor], year_weights: Sequence[float]
    ) -> None:
        if not standard["reference_days"].any():
            raise FitError("The reference population is empty.")
        self._rows, self._factors = rows, factors
        shape = tuple(len(factor.levels) for factor in factors)
        size = int(np.prod(shape))
        slots = rows["years_back"] * size + self._places(rows, shape)

        def summed(column: str) -> Floats:
            sums = np.bincount(slots, rows[column], len(year_weights) * size)
            return sums.reshape(-1, *shape).astype(float)

        weights = np.bincount(self._places(standard, shape), standard["reference_days"], size)
        self._standard: Floats = weights.reshape(shape).astype(float)
        self._time = summed("person_days")
        self._window = window = Window(
            summed("admissions"), self._time, factors, year_weights, self._standard > 0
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
        coefficients = _maximise(matrix, self._events, window.exposure, window.weights)
        self._rates = np.exp(self._by_place @ coefficients[: self._by_place.shape[1]])
        self._row_rates = np.exp(matrix @ coefficients)
        weighted = window.weights[:, None] * matrix
        information = weighted.T @ ((self._row_rates * window.exposure)[:, None] * matrix)
        # How the coefficients of the places move with one more event in each row.
        self._influence = np.linalg.solve(information, weighted.T)[: self._by_place.shape[1]]
        return window.describe(pairs)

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
        slopes = shares @ self._by_place @ self._influence
        poisson = slopes**2 @ (self._row_rates * self._window.exposure)

        is_used = self._row >= 0
        rows, own = self._rows, self._row[is_used]
        slope, rate = slopes[own], self._row_rates[own]
        if "child_id" in rows:
            residuals = rows["events"][is_used] - rate * rows["person_days"][is_used]
            robust = (np.bincount(rows["child_id"][is_used], slope * residuals) ** 2).sum()
        else:
            robust = slope**2 @ (
                rows["events_squared"][is_used]
                - 2 * rate * rows["events_by_days"][is_used]
                + rate**2 * rows["days_squared"][is_used]
            )
        return Adjusted(level, float(shares.sum()), float(np.sqrt(max(robust, poisson))))


def _maximise(matrix: Floats, events: Floats, exposure: Floats, weights: Floats) -> Floats:
    """The coefficients, by reweighted least squares.

    A report needs hundreds of fits, and ``eskd.poisson`` spends most of its time on finding which
    terms cannot be estimated. Here it is enough to know that one cannot.
    """
    spread = np.linalg.eigvalsh(matrix.T @ matrix)
    if spread[0] < 1e-10 * spread[-1]:
        raise FitError("A term cannot be told from the others.")
    logs = np.log((events + 0.1) / (exposure + 0.1 * exposure.sum() / events.sum()))
    with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            fitted = exposure * np.exp(logs)
            weighted = matrix.T * (weights * fitted)
            found: Floats = np.linalg.solve(
                weighted @ matrix, weighted @ (logs + events / fitted - 1)
            )
            before, logs = logs, matrix @ found
            if np.abs(logs - before).max() < _LAST_STEP:
                return found
    raise FitError("A term has no finite estimate.")
