"""Cox's partial likelihood, with the conventions of R's survival package for ties and weights.

Of the d events in a slot, the k-th (from 0) sees the risk set less k/d of the risk of all d under
Efron's method, and the whole risk set under Breslow's. Sums over k are kept as scalars per slot.
"""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from eskd.stats.frames import Flags, Floats, Integers
from eskd.stats.newton import Maximum, Point, independent_columns, maximise
from eskd.stats.risk_sets import RiskSets, sum_by
from eskd.stats.scaling import LONG_BLOCK, row_blocks, weighted_gram
from eskd.stats.threads import in_parts


@dataclass(frozen=True)
class Sums:
    """The state at one set of coefficients. ``risk`` has a value per row, and what follows
    it one per slot.

    With f = k/d, and D the k-th denominator, ``hazard`` and ``tied_hazard`` are the weighted sums
    over k of 1/D and f/D, and ``squares`` those of 1/D**2, f/D**2 and f**2/D**2.
    ``tied_x`` is the events' share of ``at_risk_x``, in just the slots where some f is not 0.
    """

    coefficients: Floats
    log_likelihood: float
    risk: Floats
    at_risk_x: Floats
    hazard: Floats
    tied_hazard: Floats
    squares: tuple[Floats, Floats, Floats]
    tied_slots: Integers
    tied_x: Floats

    @property
    def hazard_x(self) -> Floats:
        """Each slot's hazard times the mean of the covariates in its risk set."""
        return self._combine(*self.squares[:2])

    @property
    def tied_hazard_x(self) -> Floats:
        return self._combine(*self.squares[1:])

    @property
    def weighted_mean_x(self) -> Floats:
        """Each slot's mean of the covariates, times the weight of its events."""
        return self._combine(self.hazard, self.tied_hazard)

    def _combine(self, whole: Floats, tied: Floats) -> Floats:
        combined = whole[:, None] * self.at_risk_x
        combined[self.tied_slots] -= tied[self.tied_slots, None] * self.tied_x
        return combined


class PartialLikelihood:
    def __init__(
        self, x: Floats, sets: RiskSets, event: Flags, weights: Floats, offset: Floats, efron: bool
    ) -> None:
        self.x, self.sets, self.event, self.weights, self.offset = x, sets, event, weights, offset
        self.event_rows = np.flatnonzero(event)
        self.event_slots = sets.exit_slot[self.event_rows]
        self.weighted_events = weights * event
        self._observed_x = self.weighted_events @ x
        self.slot_weight = sum_by(self.event_slots, sets.size, weights[self.event_rows])

        ties = np.bincount(self.event_slots, minlength=sets.size)
        self._tied_slots = np.flatnonzero(ties > 1) if efron else np.arange(0)
        # Rows with tied events are summed apart, in groups numbered after the slots.
        event_groups = np.arange(sets.size)
        event_groups[self._tied_slots] = sets.size + np.arange(len(self._tied_slots))
        self._groups = sets.exit_slot.copy()
        self._groups[self.event_rows] = event_groups[self.event_slots]

        # Each slot has a term with k = 0. A tied slot has a run of later terms too.
        tied = ties[self._tied_slots]
        self._is_empty, self._term_weight = ties == 0, self.slot_weight.copy()
        self._term_weight[self._tied_slots] /= tied
        self._run_lengths = runs = tied - 1
        self._run_starts = runs.cumsum() - runs
        places = np.arange(1, runs.sum() + 1) - self._run_starts.repeat(runs)
        self._run_shares = places / tied.repeat(runs)

    def with_offset(self, offset: Floats) -> Self:
        other = copy(self)
        other.offset = offset
        return other

    def held_at(self, coefficients: Floats) -> Self:
        """With no covariates, and their effects in the offset."""
        other = self.with_offset(self.offset + self.x @ coefficients)
        other.x, other._observed_x = self.x[:, :0], self._observed_x[:0]
        return other

    def maximise(self, names: list[str]) -> Maximum:
        start = np.zeros(self.x.shape[1])
        at_start = self.evaluate(start)
        # A term that is constant within strata has only rounding error for information.
        free = independent_columns(at_start.information, 1e-12 * self.slot_weight.sum())
        return maximise(self.evaluate, start, at_start, free, names)

    def evaluate(self, coefficients: Floats) -> Point:
        return self.point(self.sums(coefficients))

    def point(self, sums: Sums) -> Point:
        expected_x = sums.hazard @ sums.at_risk_x - sums.tied_hazard[sums.tied_slots] @ sums.tied_x
        return Point(sums.log_likelihood, self._observed_x - expected_x, self.information(sums))

    def information(self, sums: Sums, factor: Floats | None = None) -> Floats:
        """The sum of each slot's information, times its ``factor`` if there is one."""
        if factor is not None:
            first, second, third = (factor * squares for squares in sums.squares)
            sums = replace(
                sums,
                hazard=factor * sums.hazard,
                tied_hazard=factor * sums.tied_hazard,
                squares=(first, second, third),
            )
        means = weighted_gram(sums.at_risk_x, sums.squares[0])
        tied = sums.tied_slots
        crossed = (sums.at_risk_x[tied].T * sums.squares[1][tied]) @ sums.tied_x
        means += weighted_gram(sums.tied_x, sums.squares[2][tied]) - crossed - crossed.T
        return self._second_moment(sums) - means

    def sums(self, coefficients: Floats) -> Sums:
        linear = np.zeros(len(self.x))
        if coefficients.any():
            in_parts(lambda part: np.matmul(self.x[part], coefficients, linear[part]), len(linear))
        linear += self.offset
        observed = self.weighted_events @ linear
        risk = np.exp(linear, out=linear)
        weighted, size, tied = risk * self.weights, self.sets.size, self._tied_slots
        totals = sum_by(self._groups, size + len(tied), weighted)
        totals_x = sum_by(self._groups, size + len(tied), weighted, self.x)
        totals[tied] += totals[size:]
        totals_x[tied] += totals_x[size:]
        at_risk, at_risk_x = self._at_risk(coefficients, weighted, totals[:size], totals_x[:size])
        logs, hazard, tied_hazard, *squares = self._sum_terms(at_risk, totals[size:])
        return Sums(
            coefficients,
            float(observed - logs.sum()),
            risk,
            at_risk_x,
            hazard,
            tied_hazard,
            (squares[0], squares[1], squares[2]),
            tied,
            totals_x[size:],
        )

    def expected_events(self, sums: Sums) -> Floats:
        """Each row's cumulative hazard over its time at risk."""
        return self._exposure(sums.hazard, sums.tied_hazard) * sums.risk

    def schoenfeld_residuals(self, sums: Sums) -> Floats:
        """For each of ``event_rows``, its covariates less the mean of its risk set."""
        residuals: Floats = self.x.take(self.event_rows, axis=0)
        residuals -= self._mean_x(sums).take(self.event_slots, axis=0)
        return residuals

    def score_residuals(self, sums: Sums) -> Floats:
        """Each row's share of the gradient, before its weight."""
        scores, means = self._exposure(sums.hazard_x, sums.tied_hazard_x), self._mean_x(sums)
        surplus = self.event - self.expected_events(sums)
        # The first slot is empty, so a row with no event finds a mean of 0 there.
        slots = self.sets.exit_slot * self.event
        for block in row_blocks(len(scores), LONG_BLOCK):
            own = scores[block]
            own *= sums.risk[block, None]
            own += self.x[block] * surplus[block, None]
            own -= means.take(slots[block], axis=0)
        return scores

    def _mean_x(self, sums: Sums) -> Floats:
        means = sums.weighted_mean_x
        means /= np.where(self._is_empty, 1, self.slot_weight)[:, None]
        return means

    def _sum_terms(self, at_risk: Floats, tied_risk: Floats) -> Floats:
        """For each slot, the weighted sums over k of log D, and of the fractions in ``Sums``."""
        sums, whole = np.zeros((6, len(at_risk))), np.where(self._is_empty, 1, at_risk)
        sums[0], sums[1] = np.log(whole), 1 / whole
        sums[3] = sums[1] ** 2
        for total, terms in zip(sums, self._later_terms(at_risk, tied_risk), strict=True):
            total[self._tied_slots] += np.add.reduceat(terms, self._run_starts)
        sums *= self._term_weight
        return sums

    def _later_terms(self, at_risk: Floats, tied_risk: Floats) -> Iterator[Floats]:
        """log D, 1/D, f/D, 1/D**2, f/D**2 and f**2/D**2 for k > 0. Each overwrites the last."""
        shares, terms = self._run_shares, tied_risk.repeat(self._run_lengths)
        terms *= shares
        denominators = at_risk[self._tied_slots].repeat(self._run_lengths)
        denominators -= terms
        yield np.log(denominators, out=terms)
        yield (inverses := np.reciprocal(denominators, out=denominators))
        yield np.multiply(inverses, shares, out=terms)
        yield np.square(inverses, out=terms)
        yield np.multiply(terms, shares, out=terms)
        yield np.multiply(terms, shares, out=terms)

    def _at_risk(
        self, coefficients: Floats, risk: Floats, leaving: Floats, leaving_x: Floats
    ) -> tuple[Floats, Floats]:
        """The sums over each risk set of the weighted risk, and of that times the covariates."""
        return self.sets.at_risk(leaving, risk, None), self.sets.at_risk(leaving_x, risk, self.x)

    def _second_moment(self, sums: Sums) -> Floats:
        return weighted_gram(self.x, self.expected_events(sums) * self.weights)

    def _exposure(self, increments: Floats, spared_by_ties: Floats) -> Floats:
        """For each row, the sum of the slots' increments while it is at risk."""
        running, tied = self.sets.running_sum(increments), self._tied_slots
        running = np.concatenate([running, running[tied] - spared_by_ties[tied]])
        exposure: Floats = running.take(self._groups, axis=0)
        if self.sets.entry_slot is not None:
            exposure -= running.take(self.sets.entry_slot, axis=0)
        return exposure
