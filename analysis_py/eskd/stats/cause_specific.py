"""Cumulative incidence predicted from a Cox model for each competing cause."""

from collections.abc import Hashable, Mapping
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from eskd.base.errors import ModelError
from eskd.stats.baseline import Curve, by_row_and_time
from eskd.stats.cox_fit import CoxFit
from eskd.stats.frames import Data, Floats, Integers
from eskd.stats.incidence.hazards import CompetingHazards
from eskd.stats.incidence.variance import BLOCK_CELLS, Dependence, IncidenceVariance
from eskd.stats.intervals import log_log_interval
from eskd.stats.reporting import announce
from eskd.stats.scaling import row_blocks
from eskd.stats.threads import single_threaded
from eskd.stats.ties import tie


@single_threaded
def cause_specific_incidence(
    fits: Mapping[Hashable, CoxFit],
    data: Data,
    times: ArrayLike | None = None,
    *,
    method: Literal["product_limit", "exponential"] = "product_limit",
    std_errors: bool = True,
) -> pd.DataFrame:
    """A row per cause, row of the data and time, with ``incidence`` and event-free ``survival``.

    ``fits`` has a model for every cause, each of which censors the others. Each hazard is weighted
    by the product-limit survival just before it, so survival and the incidences sum to 1; hazards
    that sum to more than 1 at one time are scaled down to 1. ``exponential`` weights it by
    ``exp(-cumulative hazard)`` just after it, as the SAS program in the CJASN supplement on
    cause-specific and subdistribution hazards does, and sums to less. Both are NaN past follow-up.

    ``std_error``, ``lower`` and ``upper`` are those of the incidence. They allow for the variance
    of every fit's coefficients and baseline hazard, by the delta method, and the 95% confidence
    interval is formed on the log(-log) scale. Fits with ``robust`` or ``cluster`` give robust
    standard errors. Where those cannot be given they are NaN, and a FitWarning says why.

    Parameters
    ----------
    fits
        Each cause, with its result from ``eskd.cox``.
    data
        The rows to predict for, with the covariates and strata of every fit.
    times
        By default, every event time.
    method
        How each hazard is weighted by survival, as described above.
    std_errors
        False leaves out ``std_error``, ``lower`` and ``upper``, which is quicker.

    Raises
    ------
    ModelError
        For another kind of fit, a missing covariate, or a level or stratum that was not fitted.

    References
    ----------
    Benichou J, Gail MH (1990). Estimates of absolute cause-specific risk in cohort studies.
    Biometrics 46:813-826.

    Ozenne B, Sorensen AL, Scheike T, Torp-Pedersen C, Gerds TA (2017). riskRegression: predicting
    the risk of an event using Cox regression models. The R Journal 9(2):440-460.

    Examples
    --------
    >>> cohort = pd.DataFrame({"day": range(1, 13), "age": [70, 50, 60] * 4})
    >>> cohort["died"], cohort["grafted"] = [1, 0, 0, 0] * 3, [0, 1, 0, 0] * 3
    >>> fits = {e: eskd.cox(cohort, "age", time="day", event=e) for e in ("died", "grafted")}
    >>> table = eskd.cause_specific_incidence(fits, pd.DataFrame({"age": [60]}), [10])
    >>> table[["cause", "incidence", "std_error", "lower", "upper"]].round(2)
         cause  incidence  std_error  lower  upper
    0     died       0.34       0.19   0.05   0.68
    1  grafted       0.34       0.20   0.05   0.69
    """
    if method not in ("product_limit", "exponential"):
        raise ModelError(f"method is {method!r}. It must be 'product_limit' or 'exponential'.")
    if not isinstance(fits, Mapping) or {type(fit) for fit in fits.values()} != {CoxFit}:
        raise ModelError("fits must map each cause to the result of eskd.cox, with no frailty.")
    baselines = [fit.baseline for fit in fits.values()]
    frame, labels = baselines[0].new_rows(data, *(c for other in baselines for c in other.columns))
    grid = np.unique(np.concatenate([[-np.inf], *tie(*(b.checked_times(None) for b in baselines))]))
    times = grid[1:] if times is None else baselines[0].checked_times(times)
    tolerance = max(baseline.tolerance for baseline in baselines)
    reached = np.searchsorted(grid, times + tolerance, side="right") - 1

    variance = None
    if std_errors:
        variance = IncidenceVariance(list(fits.values()), len(frame) * len(times))
        announce(variance.notes, depth=2)
    cells = len(grid)
    if variance and variance.available:
        cells = max(cells, len(times) * max(len(b.estimates) for b in baselines)) * 4

    incidence, errors = np.full((2, len(fits), len(frame), len(times)), np.nan)
    survival = np.empty(incidence.shape[1:])
    for rows in row_blocks(len(frame), max(1, BLOCK_CELLS // cells)):
        block = frame.iloc[rows]
        curves = [list(baseline.curves(block)) for baseline in baselines]
        hazards, last_time = _hazards(curves, len(block), grid)
        known = np.where(times <= last_time[:, None] + tolerance, 1, np.nan)
        competing = CompetingHazards(hazards, method == "product_limit")
        survival[rows] = competing.survival[:, reached] * known
        incidence[:, rows] = competing.incidence[..., reached] * known
        for cause, fit in enumerate(fits.values()):
            if variance and variance.available:
                dependences = [
                    [Dependence(curve, slopes, _places(curve, grid), reached) for curve in own]
                    for own, slopes in zip(curves, competing.slopes(cause), strict=True)
                ]
                found = np.sqrt(np.maximum(variance.of(dependences, known.shape), 0))
                for curve in curves[cause]:
                    found[curve.rows[fit._is_unbounded(curve)]] = np.nan
                errors[cause, rows] = found * np.sign(incidence[cause, rows])

    tables = []
    for own, error in zip(incidence, errors, strict=True):
        columns = {"incidence": own, "survival": survival}
        if std_errors:
            lower, upper = log_log_interval(own, error)
            columns |= {"std_error": error, "lower": lower, "upper": upper}
        tables.append(by_row_and_time(labels, times, **columns))
    return pd.concat(tables, keys=fits, names=["cause"]).reset_index(0).reset_index(drop=True)


def _hazards(curves: list[list[Curve]], rows: int, grid: Floats) -> tuple[Floats, Floats]:
    """The hazards by cause, row and time, and the end of each row's follow-up."""
    hazards, last_time = np.zeros((len(curves), rows, len(grid))), np.full(rows, np.inf)
    for hazard, own in zip(hazards, curves, strict=True):
        for curve in own:
            hazard[np.ix_(curve.rows, _places(curve, grid))] = np.outer(curve.risk, curve.hazard)
            last_time[curve.rows] = np.minimum(last_time[curve.rows], curve.last_time)
    return hazards, last_time


def _places(curve: Curve, grid: Floats) -> Integers:
    return np.searchsorted(grid, curve.times, side="right") - 1
