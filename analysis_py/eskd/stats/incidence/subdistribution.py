"""The weighted partial likelihood of the Fine-Gray model, with the conventions of R's ``crr``.

A row that has had a competing event stays at risk with weight G(t) / G(its own time), where G is
the Kaplan-Meier estimate of being uncensored just before. The two factors separate, so the fit and
its variance are running sums, as Cox's are.
"""

from dataclasses import replace

import numpy as np

from eskd.stats.frames import Flags, Floats
from eskd.stats.partial_likelihood import PartialLikelihood, Sums
from eskd.stats.risk_sets import RiskSets, sum_by


class Subdistribution(PartialLikelihood):
    def __init__(self, x: Floats, exits: Floats, event: Flags, is_censored: Flags) -> None:
        rows = len(exits)
        super().__init__(x, RiskSets(exits, event), event, np.ones(rows), np.zeros(rows), False)
        # A slot for every time at which anything happens.
        self._days, self._is_censored = RiskSets(exits, np.full(rows, True)), is_censored
        uncensored = self._days.survival_before(is_censored)
        self._slot_day = np.searchsorted(self._days.time, self.sets.time)
        self._uncensored = uncensored[self._slot_day]
        self._competing = np.flatnonzero(~event & ~is_censored)
        self._competing_x = x.take(self._competing, axis=0)
        self._competing_day = self._days.exit_slot[self._competing]
        self._inverse_weight = 1 / uncensored[self._competing_day]

    def row_scores(self, sums: Sums, factor: Floats | None = None) -> Floats:
        """Each row's score, plus its effect on the scores through G.

        With a ``factor`` per slot, they are the scores of the covariates times that factor.
        """
        if factor is not None:
            squares = (factor * sums.squares[0], *sums.squares[1:])
            sums = replace(sums, hazard=factor * sums.hazard, squares=squares)
        days, censored = self._days, self._is_censored
        departed, departed_x = self._departed_before(sums.risk)
        later = np.searchsorted(self._slot_day, np.arange(days.size))
        effect = departed_x * self._still_to_come(sums.hazard)[later, None]
        effect -= departed[:, None] * self._still_to_come(sums.hazard_x)[later]
        at_risk, censoring_hazard = self._censoring()
        effect /= at_risk[:, None]
        accrued = days.running_sum(effect * censoring_hazard[:, None])
        through_g = np.vstack([-accrued, effect - accrued])

        scores = self.score_residuals(sums)
        if factor is not None:
            # The sums carry the factor to every part but an event's own covariates.
            scores[self.event_rows] += (factor[self.event_slots, None] - 1) * self.x[self.event]
        scores += through_g.take(days.exit_slot + days.size * censored, axis=0)
        return scores

    def baseline_moments(self, sums: Sums, influence: Floats) -> tuple[Floats, Floats]:
        """By slot, the variance of the cumulative baseline hazard at fixed coefficients, and its
        covariance with the coefficients, on which each row has this ``influence``.

        A row's influence on that hazard is ``-risk * plain - accrued`` until it leaves, and then
        ``fixed + slope * weighted``. Only the factors' running sums are needed, never their table.
        """
        days, day, own_slot = self._days, self._days.exit_slot, self.sets.exit_slot
        plain, weighted = sums.squares[0].cumsum(), (sums.squares[0] * self._uncensored).cumsum()
        # Censoring on a day lowers the later weights of those with an earlier competing event.
        at_risk, censoring_hazard = self._censoring()
        effect = self._departed_before(sums.risk)[0] / at_risk
        earlier = np.append(0, weighted)[np.searchsorted(self._slot_day, np.arange(days.size))]
        once, before = ((effect * censoring_hazard * factor).cumsum() for factor in (1, earlier))
        accrued = once[self._slot_day] * weighted - before[self._slot_day]

        slope = self._is_censored * effect[day] - once[day]
        fixed = before[day] - self._is_censored * (effect * earlier)[day]
        fixed -= sums.risk * plain[own_slot]
        fixed[self.event_rows] += sums.hazard[self.event_slots] / self.slot_weight[self.event_slots]
        staying = sums.risk[self._competing] * self._inverse_weight
        slope[self._competing] -= staying
        fixed[self._competing] += staying * weighted[own_slot[self._competing]]

        def gone(first: Floats, second: Floats | None = None) -> Floats:
            return days.running_sum(sum_by(day, days.size, first, second))[self._slot_day]

        def left(first: Floats, second: Floats | None = None) -> Floats:
            later = days.running_sum(sum_by(day, days.size + 1, first, second)[1:], reverse=True)
            return later[self._slot_day]

        risk, ones = sums.risk, self.weights
        variance = (
            gone(fixed**2) + 2 * weighted * gone(fixed * slope) + weighted**2 * gone(slope**2)
        )
        variance += plain**2 * left(risk**2) + 2 * plain * accrued * left(risk)
        variance += accrued**2 * left(ones)
        crossed = gone(fixed, influence) + weighted[:, None] * gone(slope, influence)
        crossed -= plain[:, None] * left(risk, influence) + accrued[:, None] * left(ones, influence)
        return variance, crossed

    def _censoring(self) -> tuple[Floats, Floats]:
        """By day, the number who could be censored, and the hazard of being censored."""
        days = self._days
        at_risk = np.maximum(days.sum_at_risk(self.weights, None), 1)
        censored = np.bincount(days.exit_slot[self._is_censored], minlength=days.size)
        return at_risk, censored / at_risk

    def _at_risk(
        self, coefficients: Floats, risk: Floats, leaving: Floats, leaving_x: Floats
    ) -> tuple[Floats, Floats]:
        at_risk, at_risk_x = super()._at_risk(coefficients, risk, leaving, leaving_x)
        departed, departed_x = self._departed_before(risk)
        at_risk += self._uncensored * departed[self._slot_day]
        at_risk_x += self._uncensored[:, None] * departed_x[self._slot_day]
        return at_risk, at_risk_x

    def _exposure(self, increments: Floats, spared_by_ties: Floats) -> Floats:
        exposure = self.sets.accrued(increments)
        after = self._still_to_come(increments).take(
            self.sets.exit_slot[self._competing] + 1, axis=0
        )
        exposure[self._competing] += (after.T * self._inverse_weight).T
        return exposure

    def _departed_before(self, risk: Floats) -> tuple[Floats, Floats]:
        """By day, the sums of risk / G over earlier competing events, without and with x."""
        weighted, size = risk[self._competing] * self._inverse_weight, self._days.size
        first, second = (
            sum_by(self._competing_day + 1, size + 1, weighted, x).cumsum(axis=0)[:size]
            for x in (None, self._competing_x)
        )
        return first, second

    def _still_to_come(self, increments: Floats) -> Floats:
        """The sum of G times the increments from each slot on, and 0 for one past the last."""
        sums = self.sets.running_sum((increments.T * self._uncensored).T, reverse=True)
        return np.concatenate([sums, np.zeros_like(sums[:1])])
