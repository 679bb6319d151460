"""The one entry for plain Poisson and logistic models, which statsmodels fits.

By itself statsmodels would report a huge coefficient for a level with no events, and share an
effect among redundant columns. So both are found here, and are flagged.
"""

import warnings
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from eskd.base.errors import FitError
from eskd.stats.estimability import RateMaximum, find_estimability, find_vanishing_rows
from eskd.stats.frames import Flags, Floats, Integers
from eskd.stats.newton import MAX_ITERATIONS, Maximum, independent_columns, not_converged
from eskd.stats.scaling import weighted_gram
from eskd.stats.threads import single_threaded

_TRUST_REGION = {
    "method": "minimize",
    "min_method": "trust-exact",
    "gtol": 1e-12,
    "initial_trust_radius": 10,
    "max_trust_radius": 1e9,
    "skip_hessian": True,
}
# At so small a gradient, every row whose log odds have no limit is well past this.
_NEARLY_CERTAIN = 7


@single_threaded
def fit_glm(
    matrix: Floats,
    events: Floats,
    exposure: Floats,
    weights: Floats,
    *,
    names: Sequence[str] = (),
    clusters: Integers | None = None,
    require_all: bool = False,
) -> RateMaximum:
    """Fit events with mean ``exposure * exp(matrix @ coefficients)``.

    The columns of ``matrix`` have a range of about 1, as indicators do. ``weights`` multiply each
    row's log-likelihood. With ``clusters``, numbered from 0, the result has a robust covariance.

    A column that is redundant, or has no finite estimate, is flagged in the result. With
    ``require_all`` it raises FitError instead, which gives the ``names`` of such columns. So does
    a fit that does not converge.
    """
    gram = matrix.T @ matrix
    free = independent_columns(gram, 1e-20 * len(matrix))
    vanishing = find_vanishing_rows(matrix, free, events)
    estimability = find_estimability(matrix, gram, free, vanishing)
    columns, rows = estimability.identified, ~vanishing
    labels = np.array(names or range(len(columns)), dtype=str)
    if require_all and not columns.all():
        raise FitError(f"No finite estimate exists for {', '.join(labels[~columns])}.")

    estimates, covariance, robust = np.zeros(len(columns)), np.zeros_like(gram), None
    block = np.ix_(columns, columns)
    x = matrix if columns.all() else matrix[np.ix_(rows, columns)]
    fit = _fit(x, events[rows], exposure[rows], weights[rows], list(labels[columns]))
    estimates[columns], covariance[block] = fit.params, fit.normalized_cov_params
    if clusters is not None:
        from statsmodels.stats.sandwich_covariance import cov_cluster

        robust = np.zeros_like(gram)
        # A single row is fitted exactly, and statsmodels cannot group it.
        if len(x) > 1:
            robust[block] = cov_cluster(fit, clusters[rows], use_correction=False)
    maximum = Maximum(estimates, covariance, float(fit.llf), free, estimability.drift)
    return RateMaximum(maximum, estimability, vanishing, robust)


@single_threaded
def fit_logistic(matrix: Floats, outcome: Flags, *, names: Sequence[str]) -> tuple[Maximum, Flags]:
    """Fit log odds of ``matrix @ coefficients``. Columns are as for ``fit_glm``.

    Also gives the rows whose outcome the columns predict with certainty. If there are any, only the
    maximum's ``drift`` has a meaning. Raises FitError if the fit does not converge.
    """
    from statsmodels.discrete.discrete_model import Logit

    gram = matrix.T @ matrix
    free = independent_columns(gram, 1e-20 * len(matrix))
    x = matrix if free.all() else matrix[:, free]
    model = Logit(outcome.astype(float), x, check_rank=False, hasconst=False)
    estimates, covariance = np.zeros(len(free)), np.zeros_like(gram)
    with warnings.catch_warnings(action="ignore"):
        # Plain Newton steps can overshoot, so they only add the last digits to a trust region's.
        fit = model.fit(maxiter=MAX_ITERATIONS, disp=False, **_TRUST_REGION)
        estimates[free] = fit.params
        separated = _separated_rows(matrix, free, outcome, matrix @ estimates)
        if not separated.any():
            try:
                fit = model.fit(fit.params, "newton", disp=False, ridge_factor=0)
            except np.linalg.LinAlgError:
                raise not_converged(names, estimates) from None
            estimates[free], covariance[np.ix_(free, free)] = fit.params, fit.normalized_cov_params
            score = model.score(fit.params)
            if not abs(score @ fit.normalized_cov_params @ score) < 1e-9:
                raise not_converged(names, estimates)
        log_likelihood = float(fit.llf)
    drift = find_estimability(matrix, gram, free, separated).drift
    return Maximum(estimates, covariance, log_likelihood, free, drift), separated


def _separated_rows(matrix: Floats, free: Flags, outcome: Flags, log_odds: Floats) -> Flags:
    """The rows whose odds of the other outcome can fall to zero, while those of no row rise."""
    away = np.where(outcome, -1.0, 1.0)
    if (away * log_odds < 0).all():
        return np.full(len(matrix), True)
    uncertain = np.abs(log_odds) < _NEARLY_CERTAIN
    if uncertain.all():
        return ~uncertain
    return find_vanishing_rows(matrix * away[:, None], free, uncertain.astype(float))


def _fit(x: Floats, events: Floats, exposure: Floats, weights: Floats, names: list[str]) -> Any:
    from statsmodels.genmod.generalized_linear_model import GLM

    # Start near the observed counts, as R does. From below, Newton's steps would overshoot.
    crude = exposure * events.sum() / exposure.sum()
    means = events + crude / (1 + 10 * crude)
    logs = np.log(means / exposure) + events / means - 1
    start = np.linalg.lstsq(weighted_gram(x, weights * means), (weights * means * logs) @ x)[0]
    model = GLM(events, x, _family(), exposure=exposure, var_weights=weights, hasconst=False)
    with warnings.catch_warnings(action="ignore"):
        try:
            # For the log link Newton's method is IRLS, at a fraction of the cost of each step.
            fit = model.fit(start, MAX_ITERATIONS, "newton", ridge_factor=0, optim_hessian="eim")
        except np.linalg.LinAlgError:
            raise not_converged([], start) from None
    # With nearly redundant columns the steps never vanish, so judge by the gain that is left.
    score = fit.mle_retvals["score"] * len(x)
    if not abs(score @ fit.normalized_cov_params @ score) < 1e-9:
        raise not_converged(names, fit.params - start)
    return fit


@cache
def _family() -> Any:
    """As in R, a mean is at least the machine's precision. Below it statsmodels' weights fail."""
    from statsmodels.genmod.families import Poisson, links

    class Log(links.Log):  # type: ignore[misc]
        def inverse(self, z: Floats) -> Floats:
            return np.maximum(np.exp(z), np.finfo(float).eps)

    return Poisson(Log())
