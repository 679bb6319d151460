"""The Fine-Gray model of the subdistribution hazard, with the conventions of R's ``crr``."""

from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from eskd.base.errors import FitError, ModelError
from eskd.stats.baseline import Baseline, by_row_and_time
from eskd.stats.design import make_design
from eskd.stats.frames import Data, Floats, numbers, refuse
from eskd.stats.hazard_fit import HazardFit
from eskd.stats.incidence.subdistribution import Subdistribution
from eskd.stats.intervals import Z95
from eskd.stats.result import fit_fields
from eskd.stats.sandwich import sandwich
from eskd.stats.scaling import scale
from eskd.stats.threads import single_threaded
from eskd.stats.ties import tie
from eskd.stats.time_interactions import TimeFunction, TimeTerms, at_slots


@dataclass(frozen=True, repr=False)
class FineGrayFit(HazardFit):
    @single_threaded
    def predict_incidence(
        self, data: Data, times: ArrayLike | None = None, *, std_errors: bool = True
    ) -> pd.DataFrame:
        """The cumulative ``incidence`` for each row of the data and time; NaN past follow-up.

        ``std_error`` allows for estimating the coefficients, the baseline hazard and the censoring
        distribution. The 95% confidence interval, ``lower`` and ``upper``, is formed on the log of
        the cumulative subdistribution hazard. At a level with no events all three are NaN.

        Parameters
        ----------
        data
            The rows to predict for, with the covariates of the fit.
        times
            By default, every time at which the cause occurs.
        std_errors
            False leaves out ``std_error``, ``lower`` and ``upper``, which is quicker.

        Raises
        ------
        ModelError
            For a missing covariate, or a level that was not fitted.

        References
        ----------
        Fine JP, Gray RJ (1999). A proportional hazards model for the subdistribution of a competing
        risk. Journal of the American Statistical Association 94:496-509.

        Examples
        --------
        >>> cohort = pd.DataFrame({"day": range(1, 13), "age": [70, 50, 60] * 4})
        >>> cohort["outcome"] = [1, 2, 0, 1] * 3
        >>> fit = eskd.fine_gray(cohort, "age", time="day", event="outcome")
        >>> fit.predict_incidence(pd.DataFrame({"age": [60]}), [10]).round(2)
           row  time  incidence  std_error  lower  upper
        0    0  10.0       0.47       0.15   0.24   0.78
        """
        frame, labels = self.baseline.new_rows(data)
        times = self.baseline.checked_times(times)
        (curve,) = self.baseline.curves(frame)
        hazard = np.outer(curve.risk, curve.cumulative(curve.hazard, times))
        columns = {"incidence": -np.expm1(-hazard)}
        if std_errors:
            moments = (moment[curve.reached(times)] for moment in self._baseline_moments)
            errors = np.sqrt(curve.cumulative_variance(times, self._scaled_covariance, *moments))
            errors *= np.sign(hazard)
            errors[self._is_unbounded(curve)] = np.nan
            with np.errstate(over="ignore"):
                spread = np.exp(Z95 * errors / np.where(hazard > 0, hazard, 1))
            columns["std_error"] = errors * np.exp(-hazard)
            columns |= {"lower": -np.expm1(-hazard / spread), "upper": -np.expm1(-hazard * spread)}
        return by_row_and_time(labels, times, **columns)

    def proportional_hazards_test(self, transform: TimeFunction = "log") -> pd.DataFrame:
        """The score test for adding each term times a function of time, then a ``GLOBAL`` one.

        The weighted score's variance is not the information, so it is the fit's own sandwich, after
        taking out what estimating the coefficients explains.
        """
        likelihood, sums = cast(Subdistribution, self.baseline.likelihood), self.baseline.sums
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

    @cached_property
    def _baseline_moments(self) -> tuple[Floats, Floats]:
        likelihood, sums = cast(Subdistribution, self.baseline.likelihood), self.baseline.sums
        influence = likelihood.row_scores(sums) @ self.maximum.covariance
        return likelihood.baseline_moments(sums, influence)


@single_threaded
def fine_gray(data: Data, formula: str, *, time: str, event: str, cause: int = 1) -> FineGrayFit:
    """Fit the subdistribution hazard of one cause. Everyone is at risk from time 0.

    ``event`` is 0 for censored and 1 and up for the causes. Ties are Breslow's. The standard errors
    are the sandwich of Fine and Gray (1999), which allows for estimating the censoring
    distribution.

    Raises
    ------
    ModelError
        For a bad formula, a time that is not above 0, or an event that is not a whole number.
    FitError
        If the cause never occurs, or the fit does not converge.

    References
    ----------
    Fine JP, Gray RJ (1999). A proportional hazards model for the subdistribution of a competing
    risk. Journal of the American Statistical Association 94:496-509.

    Examples
    --------
    >>> cohort = pd.DataFrame({"day": range(1, 13), "age": [70, 50, 60] * 4})
    >>> cohort["outcome"] = [1, 2, 0, 1] * 3
    >>> fit = eskd.fine_gray(cohort, "age", time="day", event="outcome", cause=1)
    >>> fit.coefficients[["term", "ratio", "lower", "upper"]].round(2)
      term  ratio  lower  upper
    0  age   1.02   0.91   1.14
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
    likelihood = Subdistribution(scaled.matrix, exits, is_event, is_censored=outcomes == 0)
    maximum = likelihood.maximise(design.names)
    timed = TimeTerms.of(design, {}, likelihood.sets)
    baseline = Baseline(design, timed, scaled, likelihood, maximum.estimates, [])
    robust = sandwich(maximum.covariance, likelihood.row_scores(baseline.sums))
    fields = fit_fields(design, scaled, maximum, is_event.astype(float), covariance=robust)
    return FineGrayFit(f"Fine-Gray model of cause {cause}", **fields, baseline=baseline)
