"""Model-based standardisation: the mean of Cox predictions over a reference population.

Errors are by the delta method, with the population fixed. The models of different intervals are
independent, so their variances add.
"""

from dataclasses import dataclass

import numpy as np

from eskd.stats.frames import Floats, Integers
from eskd.stats.intervals import Z95, survival_columns
from eskd.stats.threads import single_threaded
from eskd.steps.adr.survival_models import Models, Piece
from eskd.steps.study import DAYS_IN_YEAR


@dataclass(frozen=True)
class _Accrual:
    """What one model adds to each estimate. ``slots`` bound the estimate's span of follow-up."""

    piece: Piece
    x: Floats
    slots: Integers

    @property
    def risk(self) -> Floats:
        return np.exp(self.x @ self.piece.coefficients)

    def hazards(self) -> Floats:
        """A row per estimate, and a column per cell of the population."""
        return np.outer(self._accrued(self.piece.hazard), self.risk)

    def variance(self, weights: Floats) -> Floats:
        """That of each row's weighted sum of those hazards."""
        loads = weights * self.risk
        total = loads.sum(axis=1)
        gradient = self._accrued(self.piece.hazard)[:, None] * (loads @ self.x)
        gradient -= total[:, None] * self._accrued(self.piece.hazard_x)
        of_baseline = total**2 * self._accrued(self.piece.variance)
        variance: Floats = of_baseline + (gradient @ self.piece.covariance * gradient).sum(axis=1)
        return variance

    def _accrued(self, increments: Floats) -> Floats:
        sums = self.piece.sets.running_sum(increments)[self.slots]
        accrued: Floats = sums[:, 1] - sums[:, 0]
        return accrued


@single_threaded
def standardise(
    models: Models, strata: Integers, intervals: Integers, *, as_rates: bool
) -> dict[str, Floats]:
    """For each stratum and interval ``(from, to]``, survival to its end, or its rate a year."""
    spans = intervals * np.array([as_rates, 1], float)
    accruals = [
        _Accrual(piece, models.reference, _slots(piece, strata, spans)) for piece in models.pieces
    ]
    hazards = sum((own.hazards() for own in accruals), np.zeros((len(strata), len(models.shares))))
    weights = models.shares * (DAYS_IN_YEAR / np.diff(spans) if as_rates else np.exp(-hazards))
    std_error = np.sqrt(sum((own.variance(weights) for own in accruals), np.zeros(len(strata))))
    if as_rates:
        rate = (weights * hazards).sum(axis=1)
        spread = np.exp(Z95 * std_error / np.where(rate > 0, rate, np.nan))
        limits = {"lower": rate / spread, "upper": rate * spread}
        return {"estimate": rate, "std_error": std_error} | limits
    # Written so that with no hazard it is exactly 1.
    columns = survival_columns(np.maximum(1 + np.expm1(-hazards) @ models.shares, 0), std_error)
    return {"estimate": columns.pop("survival")} | columns


def _slots(piece: Piece, strata: Integers, spans: Floats) -> Integers:
    """The last slot of its stratum at or before each end of each span.

    A stratum with nobody left in this interval gets one slot for both ends, and so no hazard.
    """
    sets, scale = piece.sets, max(spans.max(), piece.sets.time.max()) + 1
    keys = sets.stratum * scale + np.maximum(sets.time, 0)
    slots: Integers = np.searchsorted(keys, strata[:, None] * scale + spans, side="right") - 1
    return slots
