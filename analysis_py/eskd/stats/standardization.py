"""Marginal standardisation: a model's rates averaged over one target population."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from scipy.special import ndtr

from eskd.base.errors import ModelError
from eskd.stats.frames import Data, Floats, beside, numbers, take_columns
from eskd.stats.intervals import Z95
from eskd.stats.poisson_mixed import MixedFit
from eskd.stats.rate_fit import RateFit, rate_table, undetermined_notes
from eskd.stats.reporting import Result, announce
from eskd.stats.settings import combinations


@dataclass(frozen=True, repr=False)
class Standardized(Result):
    """For each row of ``levels``, a standardised rate and its gradient in the coefficients.

    The gradient is NaN where the rate is 0 or undetermined, and so is all that follows from it.
    """

    fit: RateFit
    levels: pd.DataFrame
    values: Floats
    gradients: Floats
    notes: tuple[str, ...]

    @property
    def rates(self) -> pd.DataFrame:
        """The levels, with ``rate``, ``std_error`` and a log-scale 95% confidence interval."""
        variances = self.fit.log_variances(self.gradients / self.values[:, None])
        return beside(self.levels, rate_table(self.values, variances))

    @property
    def covariance(self) -> pd.DataFrame:
        """Between the rates, labelled by their levels."""
        labels = self.levels.set_index(list(self.levels)).index if self.levels.size else None
        matrix = self.gradients @ self.fit.working_covariance @ self.gradients.T
        return pd.DataFrame(matrix, index=labels, columns=labels)

    def select(self, **levels: Any) -> Self:
        """The rates at these levels, such as ``select(era=1990)``, without those columns."""
        chosen = np.ones(len(self.values), dtype=bool)
        for name, level in levels.items():
            if name not in self.levels or not (self.levels[name] == level).any():
                raise ModelError(f"No rate was standardised at {name} = {level}.")
            chosen &= (self.levels[name] == level).to_numpy()
        return replace(
            self,
            levels=self.levels[chosen].drop(columns=list(levels)).reset_index(drop=True),
            values=self.values[chosen],
            gradients=self.gradients[chosen],
        )

    def ratio(self, other: Self, *, independent: bool = False) -> pd.DataFrame:
        """These rates over the other's: ``ratio``, ``std_error``, ``p_value``, and a log-scale
        confidence interval.

        Rates are paired by level, or all with the other's single rate. Rates from one fit are
        correlated, which is allowed for. For two fits, ``independent=True`` must declare that they
        share no patients. Raises ModelError without it, or if the levels differ.
        """
        values, gradients = self._paired(other, independent)
        variances = self._variances(
            other, self.gradients / self.values[:, None], gradients / values[:, None]
        )
        ratios = self.values / np.where(values > 0, values, np.nan)
        with np.errstate(divide="ignore"):
            return self._tested(rate_table(ratios, variances, "ratio"), np.log(ratios), variances)

    def difference(self, other: Self, *, independent: bool = False) -> pd.DataFrame:
        """These rates less the other's, as for ``ratio`` but with a symmetric interval."""
        values, gradients = self._paired(other, independent)
        variances = self._variances(other, self.gradients, gradients)
        gaps, errors = self.values - values, np.sqrt(variances)
        table = pd.DataFrame({"difference": gaps, "std_error": errors})
        table["lower"], table["upper"] = gaps - Z95 * errors, gaps + Z95 * errors
        return self._tested(table, gaps, variances)

    def _paired(self, other: Self, independent: bool) -> tuple[Floats, Floats]:
        if independent and other.fit is self.fit:
            raise ModelError("These rates come from one fit, so they are not independent.")
        if not independent and other.fit is not self.fit:
            raise ModelError(
                "These rates come from two fits. Pass independent=True if the fits share no "
                "patients. If they share some, bootstrap the comparison."
            )
        if len(other.values) == 1:
            order = [0] * len(self.values)
        else:
            ours, theirs = self.levels.to_dict("records"), other.levels.to_dict("records")
            if len(ours) != len(theirs) or any(level not in theirs for level in ours):
                raise ModelError(
                    "The two results must have the same levels, or the second one rate."
                )
            order = [theirs.index(level) for level in ours]
        return other.values[order], other.gradients[order]

    def _variances(self, other: Self, ours: Floats, theirs: Floats) -> Floats:
        if other.fit is self.fit:
            return self.fit.log_variances(ours - theirs)
        return self.fit.log_variances(ours) + other.fit.log_variances(theirs)

    def _tested(self, table: pd.DataFrame, gaps: Floats, variances: Floats) -> pd.DataFrame:
        errors = np.sqrt(np.where(variances > 0, variances, np.nan))
        table["p_value"] = 2 * ndtr(-np.abs(gaps / errors))
        return beside(self.levels, table)

    @property
    def description(self) -> str:
        return f"Standardised rates. {self.fit.description}"

    @property
    def table(self) -> pd.DataFrame:
        return self.rates


def marginal_standardize(
    fit: RateFit,
    population: Data,
    at: Mapping[str, Any] | None = None,
    *,
    weights: str | None = None,
    exposure: str | None = None,
    scale: float = 1.0,
) -> Standardized:
    """Average the fit's predicted rates over a population, with some covariates set for everyone.

    Errors come from the fit's covariance, robust if that is, by the delta method. The population is
    taken as fixed. Rows at a level with no events add a rate of 0 and no error, and one row whose
    rate the fit does not determine makes the average NaN. ``notes`` reports both.

    Parameters
    ----------
    fit
        From ``poisson``, or from ``excess_hazard`` for excess rates.
    population
        The target, with every covariate that ``at`` does not set, and the fit's offset if any.
    at
        A level or a list of levels for each covariate to set: ``{"era": [1990, 2000]}``. There is
        a rate for each combination.
    weights, exposure
        Columns of the population: the people that a row stands for, and the follow-up of each.
        A row counts as their product, and without either all rows count alike.
    scale
        A multiplier, such as 1000 for rates per 1,000 units of the fit's exposure.

    Raises
    ------
    ModelError
        For another kind of fit, an empty population, a missing value in it, a level that was not
        fitted, or a name in ``at`` that is not a covariate.

    References
    ----------
    Muller CJ, MacLehose RF (2014). Estimating predicted probabilities from logistic regression:
    different methods correspond to different target populations. International Journal of
    Epidemiology 43:962-970.

    Examples
    --------
    >>> cells = pd.DataFrame({"year": [2010, 2010, 2020, 2020], "old": [0, 1, 0, 1]})
    >>> cells["deaths"], cells["years"] = [30, 30, 8, 72], [300, 100, 100, 300]
    >>> fit = eskd.poisson(cells, "C(year) + old", events="deaths", exposure="years")
    >>> at = {"year": [2010, 2020]}
    >>> eskd.marginal_standardize(fit, cells, at, exposure="years", scale=100).rates.round(1)
       year  rate  std_error  lower  upper
    0  2010  20.0        2.8   15.2   26.3
    1  2020  16.0        1.9   12.7   20.1
    """
    if not isinstance(fit, RateFit) or isinstance(fit, MixedFit):
        raise ModelError(
            "The fit must come from poisson or excess_hazard. For a mixed model, average the rates "
            "from predict, and bootstrap the error."
        )
    if not 0 < scale < np.inf:
        raise ModelError(f"scale is {scale}. It must be above 0.")
    settings = combinations(at, fit.prediction_columns)
    sizes = [name for name in (weights, exposure) if name]
    own = [name for name in fit.prediction_columns if name not in settings[0]]
    frame = take_columns(population, [*own, *sizes])
    shares = np.ones(len(frame))
    for name in sizes:
        shares *= numbers(frame, name, at_least=0)
    if not shares.any():
        raise ModelError("The population is empty: it has no rows, or none with any weight.")
    frame, shares = frame[shares > 0], scale * shares[shares > 0] / shares.sum()

    values, gradients, notes = [], [], []
    for setting in settings:
        rows, rates = fit.encode_rates(frame.assign(**setting))
        value, gradient = mean_rate(shares, rates, rows)
        values.append(value)
        gradients.append(gradient)
        where = ", ".join(f"{name} = {level}" for name, level in setting.items())
        notes += [f"At {where}: {note}" if where else note for note in _rate_notes(rates)]
    levels = pd.DataFrame(settings, index=range(len(settings)))
    return Standardized(fit, levels, np.array(values), np.array(gradients), announce(notes))


def mean_rate(shares: Floats, rates: Floats, rows: Floats) -> tuple[float, Floats]:
    """The sum of the rates times their shares, and its gradient in the log-linear coefficients.

    ``rows`` is the model matrix. The gradient is NaN if the sum is 0 or undetermined.
    """
    value = float(shares @ rates)
    return value, (shares * rates) @ rows if value > 0 else rows[0] * np.nan


def _rate_notes(rates: Floats) -> list[str]:
    notes = undetermined_notes(rates)
    if zeros := int((rates == 0).sum()):
        notes.append(
            f"{zeros:,} of {len(rates):,} rows are at a level with a fitted rate of 0, whose "
            "uncertainty is not in the error."
        )
    return notes
