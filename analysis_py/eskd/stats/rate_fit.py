"""A fitted model of log rates, and its predictions."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from eskd.stats.estimability import Estimability
from eskd.stats.frames import Data, Floats, numbers, row_labels, take_columns
from eskd.stats.intervals import Z95
from eskd.stats.reporting import announce
from eskd.stats.result import Fit


@dataclass(frozen=True, repr=False)
class RateFit(Fit):
    """A Fit that predicts rates per unit of exposure: excess rates, for an excess-hazard model."""

    estimability: Estimability
    offset: str | None = None

    @property
    def prediction_columns(self) -> list[str]:
        return [*self.design.variables, *([self.offset] if self.offset else [])]

    def predict(self, data: Data) -> pd.DataFrame:
        """Each row's ``rate``, ``std_error`` and 95% confidence interval, ``lower`` and ``upper``.

        Limits are Wald limits of the log rate. A row needs the covariates and the offset, if any,
        but no exposure. At a level with no events the rate is 0, with no error or limits. A rate
        that the data do not determine, as in an empty cell of an interaction, is NaN, with a
        FitWarning. Raises ModelError for a missing covariate or a level that was not fitted.
        """
        rows, rates = self.encode_rates(take_columns(data, self.prediction_columns))
        announce(undetermined_notes(rates))
        table = rate_table(rates, self.log_variances(rows))
        return table.set_axis(row_labels(data, table.index))

    def encode_rates(self, frame: pd.DataFrame) -> tuple[Floats, Floats]:
        """The model matrix of these rows, and their rates from the coefficients and offset."""
        rows = self.design.encode(frame)
        zero, undetermined = self.estimability.classify(rows)
        log_rates = rows @ self.working_estimates
        if self.offset:
            log_rates += numbers(frame, self.offset)
        log_rates[zero], log_rates[undetermined] = -np.inf, np.nan
        return rows, np.exp(log_rates)

    def log_variances(self, gradients: Floats) -> Floats:
        """The variance of each log rate, given its gradient in the coefficients as a row."""
        variances: Floats = np.einsum("ij,ij->i", gradients @ self.working_covariance, gradients)
        return np.maximum(variances, 0)


def rate_table(rates: Floats, log_variances: Floats, name: str = "rate") -> pd.DataFrame:
    """Delta-method standard errors, and log-scale confidence intervals. A zero has neither."""
    errors = np.sqrt(np.where(rates > 0, log_variances, np.nan))
    with np.errstate(over="ignore"):
        lower, upper = rates * np.exp(-Z95 * errors), rates * np.exp(Z95 * errors)
    return pd.DataFrame({name: rates, "std_error": rates * errors, "lower": lower, "upper": upper})


def undetermined_notes(rates: Floats) -> list[str]:
    count = int(np.isnan(rates).sum())
    note = (
        f"The fit does not determine the rate of {count:,} of {len(rates):,} rows, which need a "
        "term that has no estimate. Merge levels or drop terms."
    )
    return [note] if count else []
