"""A fitted Cox model with a shared gamma frailty."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from eskd.base.errors import ModelError
from eskd.stats.cox_fit import CoxFit
from eskd.stats.frailty.baseline import FrailtyBaseline
from eskd.stats.frames import Data, Floats, beside, column_names
from eskd.stats.intervals import Z95
from eskd.stats.reporting import announce
from eskd.stats.threads import single_threaded


@dataclass(frozen=True, repr=False)
class FrailtyFit(CoxFit):
    """Each group's hazard is multiplied by its frailty, which is gamma distributed with mean 1.

    Hazard ratios compare patients with the same frailty, and ``log_likelihood`` is the marginal
    one. Standard errors take the variance of the frailty as known. ``baseline_hazard`` is for a
    frailty of 1. Expected events, residuals and ``proportional_hazards_test`` take each group's
    estimated frailty as known, as R's do.
    """

    baseline: FrailtyBaseline

    @property
    def frailty_variance(self) -> float:
        """The variance of the frailty that maximises the marginal likelihood. It may be 0."""
        return self.baseline.frailty.solution.variance

    @cached_property
    @single_threaded
    def frailty_variance_interval(self) -> tuple[float, float]:
        """The 95% confidence interval of the variance, by profile likelihood.

        An end is NaN if it is above 64, or if the model does not converge there.
        """
        frailty = self.baseline.frailty
        return frailty.likelihood.interval(frailty.solution)

    @cached_property
    def frailties(self) -> pd.DataFrame:
        """A row per group: its ``frailty``, ``std_error``, ``lower`` and ``upper``.

        ``expected_events`` are those of the group's ``rows`` at a frailty of 1, so the frailty is
        ``events / expected_events`` shrunk towards 1. The 95% confidence interval is symmetric in
        the log of the frailty. It is NaN if the variance is 0. With more than 8,000 groups, the
        standard errors take the baseline hazard as known.
        """
        frailty = self.baseline.frailty
        ratios, errors = np.exp(frailty.solution.log_frailties), frailty.log_std_errors()
        columns = {
            "frailty": ratios,
            "std_error": ratios * errors,
            "lower": ratios * np.exp(-Z95 * errors),
            "upper": ratios * np.exp(Z95 * errors),
            "events": frailty.likelihood.events,
            "expected_events": frailty.solution.expected,
            "rows": np.bincount(frailty.likelihood.groups),
        }
        return beside(pd.DataFrame({frailty.column: frailty.labels}), pd.DataFrame(columns))

    def frailty_test(self) -> pd.Series:
        """The likelihood-ratio test against the model with no frailty.

        A variance cannot be negative, so ``p_value`` is half that of ``chi_square`` on one degree
        of freedom. It is 1 if the estimated variance is 0.

        References
        ----------
        Self SG, Liang KY (1987). Asymptotic properties of maximum likelihood estimators and
        likelihood ratio tests under nonstandard conditions. Journal of the American Statistical
        Association 82:605-610.

        Examples
        --------
        >>> data = pd.DataFrame({"day": range(1, 13), "died": 1, "unit": list("AAAABABBCBCC")})
        >>> fit = eskd.cox(data, "1", time="day", event="died", frailty="unit")
        >>> fit.frailty_test().round(3).to_dict()
        {'chi_square': 2.972, 'p_value': 0.042}
        """
        plain = self.baseline.frailty.likelihood.at(0.0).maximum
        statistic = 2 * (self.log_likelihood - plain.log_likelihood)
        p_value = chdtrc(1, statistic) / 2 if self.frailty_variance else 1.0
        return pd.Series({"chi_square": statistic, "p_value": p_value})

    def predict_survival(
        self, data: Data, times: ArrayLike | None = None, *, frailty: bool = True
    ) -> pd.DataFrame:
        """Survival for each row of the data and time, at the estimated frailty of the row's group.

        The standard errors allow for the uncertainty of the estimated frailties.

        Parameters
        ----------
        data, times
            The rows to predict for. The times default to every event time.
        frailty
            If False, the frailty is 1, and the data needs no column of groups. That is survival in
            a group with the mean frailty, and not the mean survival over groups.

        Raises
        ------
        ModelError
            If a row's group is missing or was not fitted.

        References
        ----------
        Therneau TM, Grambsch PM (2000). Modeling Survival Data: Extending the Cox Model. Springer.

        Examples
        --------
        >>> data = pd.DataFrame({"day": range(1, 13), "died": 1, "unit": list("AAAABABBCBCC")})
        >>> fit = eskd.cox(data, "1", time="day", event="died", frailty="unit")
        >>> fit.predict_survival(pd.DataFrame({"unit": ["A", "C"]}), 5).survival.round(2).tolist()
        [0.27, 0.9]
        """
        return CoxFit.predict_survival(self._given(frailty, column_names(data)), data, times)

    def adjusted_survival(
        self,
        population: Data,
        times: ArrayLike | None = None,
        *,
        at: Mapping[str, Any] | None = None,
        weights: str | None = None,
        frailty: bool = True,
    ) -> pd.DataFrame:
        """The mean of ``predict_survival`` over a population, each row in its own group.

        Parameters
        ----------
        population, times, weights
            As for a Cox model with no frailty.
        at
            It may also name the column of groups, to give each group's survival for one case mix.
        frailty
            If False, the frailty is 1 for everyone.

        Raises
        ------
        ModelError
            If a row's group is missing or was not fitted.

        References
        ----------
        Therneau TM, Grambsch PM (2000). Modeling Survival Data: Extending the Cox Model. Springer.

        Examples
        --------
        >>> data = pd.DataFrame({"day": range(1, 13), "died": 1, "unit": list("AAAABABBCBCC")})
        >>> fit = eskd.cox(data, "1", time="day", event="died", frailty="unit")
        >>> fit.adjusted_survival(data, 5, at={"unit": ["A", "C"]}).survival.round(2).tolist()
        [0.27, 0.9]
        """
        given = self._given(frailty, [*column_names(population), *(at or ())])
        return CoxFit.adjusted_survival(given, population, times, at=at, weights=weights)

    def _given(self, by_group: bool, columns: list[str]) -> Self:
        frailty = self.baseline.frailty
        if by_group and frailty.column not in columns:
            raise ModelError(
                f"Survival depends on the frailty of each row's {frailty.column}, but there is no "
                "such column. Add it, or give frailty=False for a frailty of 1."
            )
        if frailty.is_too_large:
            note = (
                f"There are too many values of {frailty.column}, or too many event times, to give "
                "standard errors and confidence intervals for predicted survival."
            )
            announce([note], depth=2)
        return self if by_group else replace(self, baseline=replace(self.baseline, by_group=False))

    @property
    def _scaled_covariance(self) -> Floats:
        frailty = self.baseline.frailty
        return frailty.covariance if frailty.adds_terms else super()._scaled_covariance

    @property
    def _plotted(self) -> pd.DataFrame:
        return self.table if self.design.names else self.frailties

    @property
    def _printed(self) -> list[tuple[str, pd.DataFrame]]:
        frailty, (lower, upper) = self.baseline.frailty, self.frailty_variance_interval
        row = {"variance": self.frailty_variance, "lower": lower, "upper": upper}
        title = (
            f"The frailty among {len(frailty.labels):,} values of {frailty.column}. Hazard ratios "
            "compare patients with the same frailty."
        )
        table = pd.DataFrame([row | self.frailty_test().to_dict()])
        if not self.design.names:
            return [(self.description, table)]
        return [*super()._printed, (title, table)]
