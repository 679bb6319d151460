"""The variance of an incidence that is predicted from a Cox model for each cause.

Model-based fits are independent of each other, and each adds the variance of its coefficients and
of its baseline hazard. For robust fits, each patient's influence on the incidence is summed over
the causes and within clusters, and then squared.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eskd.stats.baseline import Curve
from eskd.stats.cox_fit import CoxFit
from eskd.stats.frames import Floats, Integers, are_whole
from eskd.stats.incidence.hazards import Slopes
from eskd.stats.risk_sets import sum_by
from eskd.stats.scaling import row_blocks

# The size of the arrays that are worked on at once.
BLOCK_CELLS = 2_000_000
# Fitted rows times predictions, summed over the causes. This many take some seconds.
_MOST_ROBUST_CELLS = 500_000_000
# With fewer slots than this for each time, running sums are quicker than products of matrices.
_SLOTS_PER_PRODUCT = 8


class Dependence:
    """How the incidence of the curve's rows, at the times asked for, moves with one fit.

    ``places`` has the position of each of the curve's slots on the grid of ``slopes``, and
    ``reached`` that of each time.
    """

    def __init__(self, curve: Curve, slopes: Slopes, places: Integers, reached: Integers) -> None:
        self.curve, self._ends = curve, np.searchsorted(places, reached, side="right")
        places = places[: self._ends[-1]]
        self._direct, self._through = (
            values[curve.rows].take(places, axis=1) * curve.risk[:, None]
            for values in (slopes.direct, slopes.through_survival)
        )
        self._remaining = slopes.remaining[np.ix_(curve.rows, reached)][..., None]
        steps = np.column_stack([curve.hazard, curve.centre])
        sums = self._sums(self._direct, steps) + self._remaining * self._sums(self._through, steps)
        # By row, time and coefficient.
        self.gradient: Floats = curve.x[:, None] * sums[..., :1] - sums[..., 1:]

    def model_variance(self, covariance: Floats) -> Floats:
        """By row and time."""
        direct, through, remaining = self._direct, self._through, self._remaining
        steps = (self.curve.factor**2 * self.curve.variance)[:, None]
        of_baseline = (
            self._sums(direct**2, steps)
            + 2 * remaining * self._sums(direct * through, steps)
            + remaining**2 * self._sums(through**2, steps)
        )
        of_coefficients = np.einsum("rtc,rtc->rt", self.gradient @ covariance, self.gradient)
        return np.asarray(of_baseline[..., 0] + of_coefficients)

    def in_baseline(self, row: int, times: slice) -> Floats:
        """By slot and time, the derivative of one row's incidence in the baseline hazard."""
        slopes = (
            self._direct[row, :, None]
            + self._through[row, :, None] * self._remaining[row, times, 0]
        )
        return np.where(np.arange(len(slopes))[:, None] < self._ends[times], slopes, 0)

    def _sums(self, values: Floats, steps: Floats) -> Floats:
        """By row, time and column of ``steps``: the sum of their products over the slots so far."""
        ends = self._ends
        if ends[-1] < _SLOTS_PER_PRODUCT * len(ends):
            products = values[..., None] * steps[: ends[-1]]
            return np.cumsum(products, axis=1, out=products).take(ends - 1, axis=1)
        spans = map(slice, [0, *ends[:-1]], ends)
        return np.stack([values[:, span] @ steps[span] for span in spans], axis=1).cumsum(axis=1)


@dataclass(frozen=True)
class _Influence:
    """What each fitted row adds, through its weight, to a fit's coefficients and baseline."""

    fit: CoxFit
    on_coefficients: Floats

    @classmethod
    def of(cls, fit: CoxFit) -> "_Influence":
        scores = fit.baseline.likelihood.score_residuals(fit.baseline.sums)
        return cls(fit, scores @ fit.maximum.covariance)

    def on_incidence(self, dependence: Dependence, row: int, times: slice) -> Floats:
        """By fitted row and time."""
        likelihood, sums = self.fit.baseline.likelihood, self.fit.baseline.sums
        sets, events, slots = likelihood.sets, likelihood.event_rows, likelihood.event_slots
        own = dependence.in_baseline(row, times)
        slopes = np.zeros((sets.size, own.shape[1]))
        slopes[sets.slots_of(dependence.curve.stratum)][: len(own)] = own

        influence: Floats = self.on_coefficients @ dependence.gradient[row, times].T
        influence -= sums.risk[:, None] * sets.accrued(slopes * sums.squares[0][:, None])
        # An event adds to its slot's hazard, and Efron's method spares it a part of the risk set.
        added = sums.hazard[slots] / likelihood.slot_weight[slots]
        added += sums.risk[events] * sums.squares[1][slots]
        influence[events] += added[:, None] * slopes[slots]
        influence *= likelihood.weights[:, None]
        return influence


class IncidenceVariance:
    """``notes`` has what is assumed or, if it is not ``available``, why there is no variance."""

    def __init__(self, fits: Sequence[CoxFit], predictions: int) -> None:
        self._fits, self._units = fits, fits[0].units
        self._influences: list[_Influence] = []
        self.notes, self.available = [], True
        if all(fit.units is None for fit in fits):
            if not all(are_whole(fit.baseline.likelihood.weights) for fit in fits):
                self.notes.append(
                    "The standard errors of the incidence take each weight as a count of patients. "
                    "For inverse-probability or sampling weights, fit each cause with robust=True."
                )
        elif obstacle := _obstacle_to_robust(fits, predictions):
            self.notes.append(f"The incidence has no robust standard errors, because {obstacle}")
            self.available = False
        else:
            self._influences = [_Influence.of(fit) for fit in fits]

    def of(self, dependences: Sequence[Sequence[Dependence]], shape: tuple[int, ...]) -> Floats:
        """By row and time, from each fit's dependences, which between them have every row."""
        variance = np.zeros(shape)
        if self._units is None:
            for fit, own in zip(self._fits, dependences, strict=True):
                for each in own:
                    variance[each.curve.rows] += each.model_variance(fit.maximum.covariance)
            return variance

        units, count = self._units, int(self._units.max()) + 1
        located = [
            {row: (each, place) for each in own for place, row in enumerate(each.curve.rows)}
            for own in dependences
        ]
        for row in range(shape[0]):
            for times in row_blocks(shape[1], max(1, BLOCK_CELLS // 8 // len(units))):
                pairs = zip(self._influences, located, strict=True)
                total = sum(own.on_incidence(*where[row], times) for own, where in pairs)
                by_unit = np.asarray(total)
                if count < len(units):
                    by_unit = sum_by(units, count, np.ones(len(units)), by_unit)
                variance[row, times] = np.einsum("ut,ut->t", by_unit, by_unit)
        return variance


def _obstacle_to_robust(fits: Sequence[CoxFit], predictions: int) -> str | None:
    if any(fit.baseline.timed.names for fit in fits):
        return "a fit has terms that interact with time. Use eskd.bootstrap."
    first, *others = (
        (fit.units, fit.design.frame.index, fit.baseline.likelihood.sets.exit) for fit in fits
    )
    if not all(all(map(np.array_equal, first, other)) for other in others):
        return (
            "the fits differ in their rows or their clusters. Fit every cause to the same rows in "
            "the same order, with the same robust= or cluster=."
        )
    most = _MOST_ROBUST_CELLS // (fits[0].rows * len(fits) ** 2)
    if predictions > max(most, 1):
        return (
            f"they are slow for {predictions:,} pairs of a row and a time. Ask for at most "
            f"{max(most, 1):,} in one call."
        )
    return None
