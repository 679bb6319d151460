"""The marginal likelihood of a Cox model with a shared gamma frailty, profiled over its variance.

At a given variance, the coefficients and log frailties that maximise a penalised partial likelihood
are those of the marginal one, and the two differ by a function of the groups' numbers of events
(Therneau, Grambsch and Pankratz 2003).
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from eskd.base.errors import FitError
from eskd.stats.frailty.information import NOT_CONVERGED, FrailtyInformation
from eskd.stats.frames import Floats, Integers
from eskd.stats.intervals import Z95
from eskd.stats.newton import MAX_ITERATIONS, Maximum, Point, maximise
from eskd.stats.partial_likelihood import PartialLikelihood, Sums
from eskd.stats.risk_sets import sum_by

# The likelihood may have a peak at 0 and a higher one further on, so each stretch is searched.
_VARIANCES = (0.0, 0.001, 0.01, 0.1, 1.0, 4.0, 16.0, 64.0)
_SETTLED_STEP = 1e-7
_LARGEST_STEP = 5.0


@dataclass(frozen=True)
class Solution:
    """The best fit at one variance. ``maximum`` has the marginal log-likelihood, and ``slope`` is
    its derivative in the variance. ``expected`` has each group's events at a frailty of 1."""

    variance: float
    maximum: Maximum
    log_frailties: Floats
    expected: Floats
    slope: float


class FrailtyLikelihood:
    """``plain`` is the maximum of ``partial``, which has no frailty and no weights."""

    def __init__(
        self, partial: PartialLikelihood, plain: Maximum, groups: Integers, names: list[str]
    ) -> None:
        self.partial, self.groups, self._names = partial, groups, names
        self.size = int(groups.max()) + 1
        self.events = np.bincount(groups[partial.event_rows], minlength=self.size)
        # For j = 0, 1, 2 and so on, the number of groups with more than j events.
        self._with_more = self.size - np.bincount(self.events).cumsum()

        expected = sum_by(groups, self.size, partial.expected_events(partial.sums(plain.estimates)))
        slope = float(((self.events - expected) ** 2 - self.events).sum() / 2)
        self._solutions = {0.0: Solution(0.0, plain, np.zeros(self.size), expected, slope)}

    def maximise(self) -> Solution:
        peaks = [self.at(0.0)]
        for low, high in pairwise(_VARIANCES):
            if self.at(low).slope > 0 >= self.at(high).slope:
                peak = brentq(lambda v: self.at(v).slope, low, high, xtol=1e-10, rtol=1e-8)
                peaks.append(self.at(peak))
            if high >= 1 and self.at(high).slope <= 0:
                return max(peaks, key=lambda peak: peak.maximum.log_likelihood)
        raise FitError(
            f"The variance of the frailty is above {_VARIANCES[-1]:g}, and cannot be estimated. "
            "The groups have almost nothing in common, so give them as strata= instead."
        )

    def interval(self, best: Solution) -> tuple[float, float]:
        """The variances that a likelihood-ratio test at 5% does not reject."""

        def margin(variance: float) -> float:
            drop = best.maximum.log_likelihood - self.at(variance).maximum.log_likelihood
            return Z95**2 / 2 - drop

        def end(others: list[float], otherwise: float) -> float:
            for inside, outside in pairwise([best.variance, *others]):
                if margin(outside) < 0:
                    return float(brentq(margin, inside, outside, xtol=1e-10, rtol=1e-7))
            return otherwise

        lower = upper = np.nan
        with suppress(FitError):
            lower = end([v for v in reversed(_VARIANCES) if v < best.variance], 0.0)
            upper = end([v for v in _VARIANCES if v > best.variance], np.nan)
        return lower, upper

    def at(self, variance: float) -> Solution:
        if variance not in self._solutions:
            with np.errstate(all="ignore"):
                self._solutions[variance] = self._solve(variance)
        return self._solutions[variance]

    def given(self, log_frailties: Floats) -> PartialLikelihood:
        """The partial likelihood with these as an offset."""
        return self.partial.with_offset(self.partial.offset + log_frailties[self.groups])

    def information(self, sums: Sums, log_frailties: Floats, variance: float) -> FrailtyInformation:
        return FrailtyInformation(self.partial, sums, self.groups, np.exp(log_frailties) / variance)

    def _solve(self, variance: float) -> Solution:
        """It starts from the fit with no frailty, so no answer depends on those before it."""
        plain, events = self.at(0.0), self.events
        logs = np.log1p(variance * events) - np.log1p(variance * plain.expected)

        def evaluate(coefficients: Floats) -> Point:
            nonlocal logs
            logs = self._likeliest(coefficients, logs, variance)
            given = self.given(logs)
            point = given.point(sums := given.sums(coefficients))
            value = point.log_likelihood + _penalty(logs, variance)
            if not np.isfinite(value):
                return point
            frailty = self.information(sums, logs, variance)
            lost = frailty.crossed.T @ frailty.slopes
            return Point(value, point.gradient, point.information + (lost + lost.T) / 2)

        start, free = plain.maximum.estimates, plain.maximum.free
        maximum = maximise(evaluate, start, evaluate(start), free, self._names)
        logs = self._likeliest(maximum.estimates, logs, variance)
        by_row = self.partial.expected_events(self.given(logs).sums(maximum.estimates))
        expected = sum_by(self.groups, self.size, by_row) / np.exp(logs)

        j, shapes = np.arange(len(self._with_more)), 1 / variance + events
        marginal = maximum.log_likelihood + self._with_more @ np.log1p(j * variance)
        marginal += (events - shapes * np.log1p(variance * events)).sum()
        slope = self._with_more @ (j / (1 + j * variance))
        slope += (
            np.log1p(variance * expected) / variance**2
            - shapes * expected / (1 + variance * expected)
        ).sum()
        maximum = replace(maximum, log_likelihood=float(marginal))
        return Solution(variance, maximum, logs, expected, float(slope))

    def _likeliest(self, coefficients: Floats, logs: Floats, variance: float) -> Floats:
        """The log frailties at these coefficients, by Newton's method from ``logs``."""
        held = self.partial.held_at(coefficients)

        def evaluate(logs: Floats) -> tuple[Sums, float]:
            sums = held.with_offset(held.offset + logs[self.groups]).sums(np.zeros(0))
            return sums, sums.log_likelihood + _penalty(logs, variance)

        sums, value = evaluate(logs)
        if not np.isfinite(value):
            return logs
        for _ in range(MAX_ITERATIONS):
            information = self.information(sums, logs, variance)
            gradient = self.events - information.expected - np.expm1(logs) / variance
            step = information.solve(gradient[:, None])[:, 0]
            length, least = np.abs(step).max(), value - max(1e-9, 1e-12 * abs(value))
            if length < _SETTLED_STEP:
                return logs + step
            step *= min(1, _LARGEST_STEP / length)
            while not least <= (trial := evaluate(logs + step))[1] < np.inf:
                step /= 2
            logs, (sums, value) = logs + step, trial
        raise FitError(NOT_CONVERGED)


def _penalty(log_frailties: Floats, variance: float) -> float:
    return float((log_frailties - np.expm1(log_frailties)).sum() / variance)
