"""The Poisson likelihood of events in person-time, which every rate model starts from."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaln

from eskd.base.errors import FitError
from eskd.stats.design import INTERCEPT, Design
from eskd.stats.estimability import Estimability, find_estimability
from eskd.stats.frames import Flags, Floats, numbers, refuse
from eskd.stats.newton import Maximum, Point, independent_columns, maximise
from eskd.stats.scaling import scale, weighted_gram

# A row's rate is on its way to zero if a step at a level likelihood still moves its log this much,
# or if it has come to account for so small a share of the events.
_VANISHING_STEP = 0.01
_VANISHED_SHARE = 1e-12


@dataclass(frozen=True)
class RateMaximum:
    """The covariance of ``maximum`` is zero outside the columns ``estimability.identified``."""

    maximum: Maximum
    estimability: Estimability


class RateLikelihood:
    """Events with mean ``expected + exposure * exp(offset + formula)``.

    The arguments name columns of the design's frame. Raises ModelError for a missing or negative
    value or a row with no exposure or weight, and FitError if there are no events.
    """

    def __init__(
        self,
        design: Design,
        *,
        events: str,
        exposure: str,
        weights: str | None,
        offset: str | None = None,
        expected: str | None = None,
    ) -> None:
        frame, self.names = design.frame, design.names
        self.events = numbers(frame, events, at_least=0)
        self.exposure = numbers(frame, exposure, at_least=0)
        self.expected = numbers(frame, expected, at_least=0) if expected else np.zeros(len(frame))
        refuse(self.exposure == 0, f"no {exposure}. Filter such rows out.")
        if offset:
            self.exposure = self.exposure * np.exp(numbers(frame, offset))
        self.weights = numbers(frame, weights) if weights else np.ones(len(frame))
        refuse(self.weights <= 0, f"{weights} not above 0. Filter such rows out.")
        if not self.events.any():
            noun = "deaths" if expected else "events"
            raise FitError(f"There are no {noun}: {events} is 0 in every row.")
        self.weighted_events = self.weights * self.events
        self.scaled = scale(design, centre=INTERCEPT in design.columns)
        self.constant = -float(self.weights @ gammaln(self.events + 1))

    def modelled(self, coefficients: Floats) -> Floats:
        """Each row's mean events beyond those expected."""
        return self.exposure * np.exp(self.scaled.matrix @ coefficients)

    def evaluate(self, coefficients: Floats) -> Point:
        """The log-likelihood here leaves out ``constant``."""
        modelled = self.modelled(coefficients)
        # The floor serves a row without events whose rate has underflowed on its way to zero.
        mean = np.maximum(self.expected + modelled, np.finfo(float).tiny)
        share = modelled / mean
        attributed, fitted = self.weighted_events * share, self.weights * modelled
        return Point(
            float(self.weighted_events @ np.log(mean) - self.weights @ mean),
            (attributed - fitted) @ self.scaled.matrix,
            weighted_gram(self.scaled.matrix, fitted - attributed * (1 - share)),
        )

    def maximise(self) -> RateMaximum:
        """Raises FitError if the fit does not converge."""
        x = self.scaled.matrix
        gram = x.T @ x
        free = independent_columns(gram, 1e-20 * len(x))
        # Start every row at the crude rate, which lies above an excess rate.
        start = np.zeros(len(free))
        crude = np.log(self.weighted_events.sum() / (self.weights @ self.exposure))
        start[free] = np.linalg.solve(gram[np.ix_(free, free)], crude * x.sum(axis=0)[free])
        maximum = maximise(self.evaluate, start, self.evaluate(start), free, self.names)
        maximum = replace(maximum, log_likelihood=maximum.log_likelihood + self.constant)

        vanishing = self._vanishing_rows(maximum)
        estimability = find_estimability(self.scaled, gram, free, vanishing)
        if vanishing.any():
            # The vast variance of an infinite estimate would cost the finite ones their digits.
            block = np.ix_(estimability.identified, estimability.identified)
            covariance = np.zeros_like(gram)
            covariance[block] = np.linalg.inv(self.evaluate(maximum.estimates).information[block])
            drift = np.column_stack([maximum.drift, estimability.drift])
            maximum = replace(maximum, covariance=covariance, drift=drift)
        return RateMaximum(maximum, estimability)

    def _vanishing_rows(self, maximum: Maximum) -> Flags:
        steps = np.abs(self.scaled.matrix @ maximum.drift).max(axis=1)
        vanishing: Flags = steps > _VANISHING_STEP
        if vanishing.any():
            fitted = self.weights * self.modelled(maximum.estimates)
            vanishing |= fitted < _VANISHED_SHARE * self.weighted_events.sum()
        return vanishing
