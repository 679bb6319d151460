"""The Fine-Gray model of the subdistribution hazard, with the conventions of R's ``crr``.

A row that has had a competing event stays at risk with weight G(t) / G(its own time), where G is
the Kaplan-Meier estimate of being uncensored just before. The two factors separate, so the fit and
its variance are running sums, as Cox's are.
"""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from eskd.base.errors import FitError, ModelError
from eskd.stats.baseline import Baseline, by_row_and_time
from eskd.stats.design import make_design
from eskd.stats.frames import Data, Flags, Floats, numbers, refuse
from eskd.stats.hazard_fit import HazardFit
from eskd.stats.partial_likelihood import PartialLikelihood, Sums
from eskd.stats.result import fit_fields
from eskd.stats.risk_sets import RiskSets, sum_by
from eskd.stats.sandwich import sandwich
from eskd.stats.scaling import scale
from eskd.stats.threads import single_threaded
from eskd.stats.ties import tie
from eskd.stats.time_interactions import TimeFunction, TimeTerms, at_slots


@dataclass(frozen=True, repr=False)
class FineGrayFit(HazardFit):
    def predict_incidence(self, data: Data, times: ArrayLike | None = None) -> pd.DataFrame:
        """The cumulative ``incidence`` for each row of the data and time; NaN past follow-up."""
        frame, labels = self.baseline.new_rows(data)
        times = self.baseline.checked_times(times)
        (curve,) = self.baseline.curves(frame)
        hazard = np.outer(curve.risk, curve.cumulative(curve.hazard, times))
        return by_row_and_time(labels, times, incidence=-np.expm1(-hazard))

    def proportional_hazards_test(self, transform: TimeFunction = "log") -> pd.DataFrame:
        """The score test for adding each term times a function of time, then a ``GLOBAL`` one.

        The weighted score's variance is not the information, so it is the fit's own sandwich, after
        taking out what estimating the coefficients explains.
        """
        likelihood, sums = cast(_Subdistribution, self.baseline.likelihood), self.baseline.sums
        of_time = at_slots(transform, likelihood.sets)[1]
        of_time -= of_time[likelihood.event_slots].mean()
        estimable = self._estimable
        plain, once, twice = self._information_by_power(of_time)
        explained = np.linalg.solve(plain, once)
        score = (of_time[likelihood.event_slots] @ likelihood.schoenfeld_residuals(sums))[estimable]
        by_row = likelihood.row_scores(sums, of_time)[:, estimable]
        by_row -= likelihood.row_scores(sums)[:, estimable] @ explained
        variance = by_row.T @ by_row

        # Events at a single time say nothing of a change with time.
        varies = np.ptp(of_time[likelihood.event_slots]) > 0
        is_new = varies & (np.diag(twice - once @ explained) > 1e-9 * np.diag(twice))
        return self._score_tests(score, variance, is_new)


@single_threaded
def fine_gray(data: Data, formula: str, *, time: str, event: str, cause: int = 1) -> FineGrayFit:
    """Fit the subdistribution hazard of one cause. Everyone is at risk from time 0.

    ``event`` is 0 for censored and 1 and up for the causes. Ties are Breslow's. The errors are the
    sandwich of Fine and Gray (1999), which allows for estimating the censoring distribution.

    Raises
    ------
    ModelError
        For a bad formula, a time that is not above 0, or an event that is not a whole number.
    FitError
        If the cause never occurs, or the fit does not converge.
    """
    if not isinstance(cause, int | np.integer) or cause < 1:
        raise ModelError(f"cause is {cause!r}. It must be 1 or more, since 0 means censored.")
    design = make_design(data, formula, [time, event], intercept=False)
    exits, outcomes = numbers(design.frame, time), numbers(design.frame, event, at_least=0)
    (exits,) = tie(exits)
    refuse(exits <= 0, f"{time} not after 0, and so no time at risk. The first day is 1.")
    refuse(outcomes != np.floor(outcomes), f"a fractional {event}. Number the causes from 1.")
    is_event = outcomes == cause
    if not is_event.any():
        raise FitError(f"There are no events: {event} is never {cause}.")

    scaled = scale(design, centre=True)
    likelihood = _Subdistribution(scaled.matrix, exits, is_event, is_censored=outcomes == 0)
    maximum = likelihood.maximise(design.names)
    timed = TimeTerms.of(design, {}, likelihood.sets)
    baseline = Baseline(design, timed, scaled, likelihood, maximum.estimates, [])
    robust = sandwich(maximum.covariance, likelihood.row_scores(baseline.sums))
    fields = fit_fields(design, scaled, maximum, is_event.astype(float), covariance=robust)
    return FineGrayFit(f"Fine-Gray model of cause {cause}", **fields, baseline=baseline)


class _Subdistribution(PartialLikelihood):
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
        at_risk = np.maximum(days.sum_at_risk(self.weights, None), 1)
        effect /= at_risk[:, None]
        censoring_hazard = np.bincount(days.exit_slot[censored], minlength=days.size) / at_risk
        accrued = days.running_sum(effect * censoring_hazard[:, None])
        through_g = np.vstack([-accrued, effect - accrued])

        scores = self.score_residuals(sums)
        if factor is not None:
            # The sums carry the factor to every part but an event's own covariates.
            scores[self.event_rows] += (factor[self.event_slots, None] - 1) * self.x[self.event]
        scores += through_g.take(days.exit_slot + days.size * censored, axis=0)
        return scores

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
