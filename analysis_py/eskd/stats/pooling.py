"""Rubin's rules, which combine the analyses of multiply imputed data."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from eskd.base.errors import ModelError
from eskd.stats.design import Design
from eskd.stats.ratio_curve import Comparisons, RatioModel
from eskd.stats.reporting import announce
from eskd.stats.result import COEFFICIENT_COLUMNS, Contrast, Fit


@dataclass(frozen=True, repr=False)
class Pooled(RatioModel):
    """``coefficients`` has the columns of a Fit's, with confidence intervals and p-values from
    Student's t, and also ``df`` and ``missing_information``. ``covariance`` is the total one."""

    fits: tuple[Fit, ...]
    coefficients: pd.DataFrame
    covariance: pd.DataFrame
    notes: tuple[str, ...]

    def contrast(self, weights: Contrast) -> pd.Series:
        """A weighted sum of coefficients, pooled in its own right, as a row of ``coefficients``."""
        each = pd.DataFrame([fit.contrast(weights) for fit in self.fits])
        table = pool_estimates(each["estimate"], each["std_error"] ** 2)
        return _as_ratios(table).iloc[0].drop("term")

    @property
    def description(self) -> str:
        return f"Pooled over {len(self.fits)} imputations. {self.fits[0].description}"

    @property
    def table(self) -> pd.DataFrame:
        return self.coefficients

    def _curve_design(self, covariate: str) -> Design:
        return self.fits[0]._curve_design(covariate)

    def _compare(self, comparisons: Comparisons) -> pd.DataFrame:
        """Each log ratio is pooled in its own right, since each fit may have its own knots."""
        each = [fit._compare(comparisons) for fit in self.fits]
        estimates, errors = (
            np.array([t[name] for t in each]) for name in ("estimate", "std_error")
        )
        table = _as_ratios(pool_estimates(estimates, errors**2))
        return table.assign(events=min(round(fit.events) for fit in self.fits))


def pool(fits: Iterable[Fit]) -> Pooled:
    """Pool one model fitted to each completed data set, as ``pool_estimates`` describes.

    A term that has no estimate in any one fit has none here, and ``notes`` names it. The fits' own
    notes are kept.

    Raises
    ------
    ModelError
        For fewer than two fits, or fits that differ in kind, terms or reference levels.

    References
    ----------
    Rubin DB (1987). Multiple Imputation for Nonresponse in Surveys. Wiley.

    Examples
    --------
    >>> cells = pd.DataFrame({"diabetes": [0, 1], "years": 100})
    >>> completed = [cells.assign(deaths=deaths) for deaths in ([20, 40], [22, 38], [18, 42])]
    >>> fits = [eskd.poisson(d, "diabetes", events="deaths", exposure="years") for d in completed]
    >>> eskd.pool(fits).coefficients[["term", "ratio", "lower", "upper"]].round(2)
            term  ratio  lower  upper
    0  Intercept   0.20   0.12   0.33
    1   diabetes   2.01   1.03   3.92
    """
    fits = tuple(fits)
    _require_two(len(fits))
    first = fits[0]
    for number, fit in enumerate(fits, start=1):
        if _model(fit) != _model(first):
            raise ModelError(
                f"Fit {number} differs from the first in its kind, terms or reference levels. "
                f"The first: {first.description} Fit {number}: {fit.description}"
            )
    estimates, errors = (
        pd.DataFrame(
            [fit.coefficients[name].to_numpy() for fit in fits], columns=first.design.names
        )
        for name in ("estimate", "std_error")
    )
    within = np.mean([fit.covariance.to_numpy() for fit in fits], axis=0)
    covariance = within + (1 + 1 / len(fits)) * estimates.cov()
    lacking = announce(
        f"{term} has no estimate in {count} of {len(fits)} fits, and so no pooled one."
        for term, count in estimates.isna().sum().items()
        if count
    )
    notes = (*dict.fromkeys(note for fit in fits for note in fit.notes), *lacking)
    return Pooled(fits, _as_ratios(pool_estimates(estimates, errors**2)), covariance, notes)


def pool_estimates(estimates: Any, variances: Any) -> pd.DataFrame:
    """Pool plain estimates, on a scale on which they are about normal.

    Each argument has an entry per imputation: a number, or a row or Series of several. The result
    has a row per quantity, with ``term``, ``estimate``, ``std_error``, the estimate's 95%
    confidence interval ``lower`` and ``upper``, ``p_value``, ``df`` and the fraction
    ``missing_information``.

    The degrees of freedom are Rubin's for large samples: infinite if the estimates all agree. A NaN
    in one imputation makes the pooled quantity NaN.

    Raises
    ------
    ModelError
        For fewer than two imputations, a negative variance, or arguments that do not match.

    References
    ----------
    Rubin DB (1987). Multiple Imputation for Nonresponse in Surveys. Wiley.

    Examples
    --------
    >>> pooled = eskd.pool_estimates([0.1, 0.2, 0.3], [0.04, 0.04, 0.04])
    >>> pooled[["estimate", "std_error", "df"]].round(2)
       estimate  std_error    df
    0       0.2       0.23  32.0
    """
    values, spreads = pd.DataFrame(estimates), pd.DataFrame(variances)
    if values.shape != spreads.shape or (
        values.shape[1] > 1 and not values.columns.equals(spreads.columns)
    ):
        raise ModelError("The estimates and the variances must have the same shape and labels.")
    count = len(values)
    _require_two(count)
    q, u = values.to_numpy(dtype=np.float64), spreads.to_numpy(dtype=np.float64)
    if (u < 0).any():
        raise ModelError("A variance is negative.")

    # Measured from the first, equal estimates have a variance of exactly zero.
    between = (1 + 1 / count) * (q - q[0]).var(axis=0, ddof=1)
    mean, errors = q.mean(axis=0), np.sqrt(u.mean(axis=0) + between)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.where(errors == 0, 0, between / errors**2)
        df = (count - 1) / share**2
        p_values = 2 * stdtr(df, -np.abs(mean / errors))
    reach = stdtrit(df, 0.975) * errors
    return pd.DataFrame(
        {
            "term": list(values.columns),
            "estimate": mean,
            "std_error": errors,
            "lower": mean - reach,
            "upper": mean + reach,
            "p_value": p_values,
            "df": df,
            "missing_information": share + (1 - share) * 2 / (df + 3),
        }
    )


def _require_two(count: int) -> None:
    if count < 2:
        raise ModelError(f"Pooling needs at least 2 imputations, but has {count}.")


def _model(fit: Fit) -> tuple[str, list[str], dict[str, str]]:
    return fit.method, fit.design.names, fit.design.references


def _as_ratios(table: pd.DataFrame) -> pd.DataFrame:
    with np.errstate(over="ignore"):
        table[["ratio", "lower", "upper"]] = np.exp(
            table[["estimate", "lower", "upper"]].to_numpy()
        )
    return table[[*COEFFICIENT_COLUMNS, "df", "missing_information"]]
