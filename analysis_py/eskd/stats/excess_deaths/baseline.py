"""The log-linear trend of the death rate in the baseline years, and the deaths that it predicts.

The dispersion is that of the yearly totals. A hard winter raises every cell of its year a little,
which the cells' own Pearson statistic would hardly notice.
"""

import numpy as np
from scipy.special import stdtrit

from eskd.base.errors import FitError
from eskd.stats.frames import Flags, Floats, Integers
from eskd.stats.glm import fit_glm
from eskd.stats.intervals import Z95

_FEWEST_YEARS = 3


class BaselineTrend:
    """Fits the cells of the years that are flagged in ``is_fitted``, and predicts every year.

    ``matrix`` is scaled, and ``years`` numbers each cell's year from 0. Raises FitError if the
    fitted years cannot give both a trend and the scatter about it.
    """

    def __init__(
        self, matrix: Floats, deaths: Floats, exposure: Floats, years: Integers, is_fitted: Flags
    ) -> None:
        cells = is_fitted[years]
        if is_fitted.sum() < _FEWEST_YEARS:
            raise FitError(f"The baseline needs at least {_FEWEST_YEARS} years with person-time.")
        if len(np.unique(years[cells & (deaths > 0)])) < 2:
            raise FitError("The baseline needs deaths in at least 2 years.")
        found = fit_glm(matrix[cells], deaths[cells], exposure[cells], np.ones(cells.sum()))
        self.is_zero, self.is_undetermined = found.estimability.classify(matrix)
        means = np.where(self.is_zero, 0, exposure * np.exp(matrix @ found.maximum.estimates))
        means[self.is_undetermined] = np.nan

        self._covariance = found.maximum.covariance
        self._expected = np.bincount(years, means)
        self._gradients = np.array([np.bincount(years, means * column) for column in matrix.T]).T

        is_fitted = is_fitted & (self._expected > 0)
        expected, observed = self._expected[is_fitted], np.bincount(years, deaths)[is_fitted]
        # The years less their leverages. That is 2 fewer than the years for a straight trend.
        leverages = self._poisson_variances(self._gradients[is_fitted]) / expected
        self.degrees_of_freedom = float(len(expected) - leverages.sum())
        if self.degrees_of_freedom < 0.5:
            raise FitError("The terms fit every baseline year exactly. Drop terms, or add years.")
        self.dispersion = float(
            ((observed - expected) ** 2 / expected).sum() / self.degrees_of_freedom
        )
        # A shock multiplies the deaths, so it disperses those of a larger year more.
        growth = np.maximum(self._expected / expected.mean() - 1, 0)
        self._variances = self._expected * (self.dispersion + max(self.dispersion - 1, 0) * growth)

    def predict(self, spans: Flags) -> Floats:
        """The expected deaths, the two ends of the 95% prediction interval, and the standard error.

        Each row of ``spans`` flags the years to be added up.
        """
        total, of_deaths = (
            np.where(spans, values, 0).sum(axis=1) for values in (self._expected, self._variances)
        )
        of_trend = self._poisson_variances(np.where(spans[..., None], self._gradients, 0).sum(1))
        quantile = stdtrit(self.degrees_of_freedom, 0.975)
        # A few years may lie close to their trend by chance, but Poisson variation always remains.
        margin = np.maximum(
            quantile * np.sqrt(self.dispersion * of_trend + of_deaths),
            Z95 * np.sqrt(of_trend + total),
        )
        # The power 2/3 of a count is nearly symmetric.
        step = 2 / 3 * margin / np.where(total > 0, total, np.nan)
        lower, upper = total * np.maximum(1 - step, 0) ** 1.5, total * (1 + step) ** 1.5
        return np.array([total, lower, upper, np.sqrt(self.dispersion * of_trend)])

    def _poisson_variances(self, gradients: Floats) -> Floats:
        variances: Floats = ((gradients @ self._covariance) * gradients).sum(axis=1)
        return variances
