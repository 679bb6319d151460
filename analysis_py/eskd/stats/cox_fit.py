"""A fitted Cox model: its predictions, residuals and test of proportional hazards."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from eskd.base.errors import ModelError
from eskd.stats.baseline import by_row_and_time
from eskd.stats.frames import Data, Floats, beside, numbers, take_columns
from eskd.stats.hazard_fit import HazardFit
from eskd.stats.intervals import survival_columns
from eskd.stats.risk_sets import RiskSets
from eskd.stats.scaling import row_blocks
from eskd.stats.settings import combinations
from eskd.stats.time_interactions import TimeFunction, at_slots


@dataclass(frozen=True, repr=False)
class CoxFit(HazardFit):
    """Survival is ``exp(-cumulative hazard)``, and NaN past follow-up.

    Its confidence interval is formed on the log(-log) scale.
    """

    def expected_events(self) -> pd.Series:
        """Each fitted row's expected events. Times their weights, they sum to those observed."""
        expected = self.baseline.likelihood.expected_events(self.baseline.sums)
        return pd.Series(expected, self.design.labels, name="expected_events")

    def martingale_residuals(self) -> pd.Series:
        return (self.baseline.likelihood.event - self.expected_events()).rename("martingale")

    def predict_survival(self, data: Data, times: ArrayLike | None = None) -> pd.DataFrame:
        """A row per row of the data and time. The times default to every event time."""
        frame, labels = self.baseline.new_rows(data)
        times, covariance = self.baseline.checked_times(times), self._scaled_covariance
        hazard, variance = np.empty((2, len(frame), len(times)))
        for curve in self.baseline.curves(frame):
            of_baseline = curve.cumulative(curve.factor**2 * curve.variance, times)
            hazard[curve.rows] = np.outer(curve.risk, curve.cumulative(curve.hazard, times))
            variance[curve.rows] = curve.cumulative_variance(times, covariance, of_baseline)
        survival = np.exp(-hazard)
        columns = survival_columns(survival, survival * np.sqrt(variance))
        return by_row_and_time(labels, times, cumulative_hazard=hazard, **columns)

    def adjusted_survival(
        self,
        population: Data,
        times: ArrayLike | None = None,
        *,
        at: Mapping[str, Any] | None = None,
        weights: str | None = None,
    ) -> pd.DataFrame:
        """Directly adjusted survival: the mean of the predictions for a reference population.

        ``at`` sets covariates or strata, for everyone, to a level or to each of a list of levels.
        Standard errors are by the delta method, with the population taken as fixed.
        """
        settings = combinations(at, self.baseline.columns)
        needed = [name for name in self.baseline.columns if name not in settings[0]]
        frame = take_columns(population, [*needed, *([weights] if weights else [])])
        shares = numbers(frame, weights, at_least=0) if weights else np.ones(len(frame))
        if not shares.any():
            raise ModelError("The population has no rows, or no weight.")
        times, tables = self.baseline.checked_times(times), []
        frame, shares = frame[shares > 0], shares[shares > 0] / shares.sum()
        for setting in settings:
            columns = survival_columns(*self._mean_survival(frame.assign(**setting), shares, times))
            levels = pd.DataFrame(setting, index=range(len(times)))
            tables.append(beside(levels, pd.DataFrame({"time": times} | columns)))
        return pd.concat(tables, ignore_index=True)

    def proportional_hazards_test(
        self, transform: Literal["km", "rank"] | TimeFunction = "km"
    ) -> pd.DataFrame:
        """The score test for adding each term times a function of time, as R's ``cox.zph``.

        A row per term, then ``GLOBAL``. ``km`` is one less the Kaplan-Meier estimate. The test is
        model-based even if the fit has robust standard errors.
        """
        likelihood, sums = self.baseline.likelihood, self.baseline.sums
        of_time = self._transformed_time(transform)
        of_time -= of_time[likelihood.event_slots].mean()
        estimable = self._estimable
        plain, once, twice = self._information_by_power(of_time)
        event_weights = likelihood.weights[likelihood.event_rows] * of_time[likelihood.event_slots]
        score = (event_weights @ likelihood.schoenfeld_residuals(sums))[estimable]
        variance = twice - once @ np.linalg.solve(plain, once)

        # A term that already has this interaction has nothing left to test.
        is_new = np.diag(variance) > 1e-9 * np.diag(twice)
        return self._score_tests(score, variance, is_new)

    def _mean_survival(
        self, frame: pd.DataFrame, shares: Floats, times: Floats
    ) -> tuple[Floats, Floats]:
        survival, variance = np.zeros((2, len(times)))
        covariance = self._scaled_covariance
        gradient = np.zeros((len(times), len(covariance)))
        # Curves come in order of stratum, and those of one stratum share its baseline's error.
        for _, curves in groupby(self.baseline.curves(frame), attrgetter("stratum")):
            loads, factors = [], []
            for curve in curves:
                base, load = curve.cumulative(curve.hazard, times), np.zeros(len(times))
                for block in row_blocks(len(curve.rows)):
                    weighted = shares[curve.rows[block]] * np.exp(
                        -np.outer(base, curve.risk[block])
                    )
                    survival += weighted.sum(axis=1)
                    weighted *= curve.risk[block]
                    load += weighted.sum(axis=1)
                    gradient += base[:, None] * (weighted @ curve.x[block])
                gradient -= load[:, None] * curve.cumulative(curve.centre, times)
                loads.append(load)
                factors.append(curve.factor)
            by_slot, by_time = np.column_stack(factors), np.column_stack(loads)
            for index, slot in enumerate(curve.reached(times) + 1):
                variance[index] += (by_slot[:slot] @ by_time[index]) ** 2 @ curve.variance[:slot]
        variance += (gradient @ covariance * gradient).sum(axis=1)
        return survival, np.sqrt(variance)

    def _transformed_time(self, transform: Literal["km", "rank"] | TimeFunction) -> Floats:
        sets, event = self.baseline.likelihood.sets, self.baseline.likelihood.event
        if transform == "km":
            pooled = RiskSets(sets.exit, event, sets.entry)
            by_row = 1 - pooled.survival_before(event)[pooled.exit_slot]
        elif transform == "rank":
            # Slow to import, and needed nowhere else.
            from scipy.stats import rankdata

            by_row = rankdata(sets.exit)
        else:
            return at_slots(transform, sets)[1]
        by_slot = np.zeros(sets.size)
        by_slot[sets.exit_slot[event]] = by_row[event]
        return by_slot
