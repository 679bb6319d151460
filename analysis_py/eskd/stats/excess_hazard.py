"""The additive excess-hazard model: Poisson, with the link log(mean - expected deaths)."""

from dataclasses import replace

import numpy as np
from scipy.special import gammaln

from eskd.stats.design import make_design
from eskd.stats.estimability import RateMaximum, find_estimability
from eskd.stats.frames import Data, Floats
from eskd.stats.newton import Point, independent_columns, maximise
from eskd.stats.rate_data import RateData
from eskd.stats.rate_fit import RateFit
from eskd.stats.result import fit_fields
from eskd.stats.scaling import weighted_gram
from eskd.stats.threads import single_threaded
from eskd.stats.weighting import BOOTSTRAP, note_fractional_weights

# A row's rate is on its way to zero if a step at a level likelihood still moves its log this much,
# or if it has come to account for so small a share of the events.
_VANISHING_STEP = 0.01
_VANISHED_SHARE = 1e-12


@single_threaded
def excess_hazard(
    data: Data,
    formula: str,
    *,
    events: str,
    exposure: str,
    expected: str,
    weights: str | None = None,
) -> RateFit:
    """Fit deaths with mean ``expected + exposure * exp(formula)``.

    The intercept is a log excess rate per unit of ``exposure``, and each ``ratio`` is a relative
    excess risk. Errors come from the observed information. Rows may be pooled without changing the
    fit if they share their covariates and their expected rate, or if none of them has a death.
    A row with ``weights`` of 2 counts as two such rows.

    A level with no more deaths than expected has no finite coefficient. It is NaN and is named in
    ``notes``, and the other terms are fitted with that level's excess at zero.

    Raises
    ------
    ModelError
        For a bad formula, or a count, exposure or weight that is missing or negative.
    FitError
        If there are no deaths, or the fit does not converge.

    References
    ----------
    Dickman PW, Sloggett A, Hills M, Hakulinen T (2004). Regression models for relative survival.
    Statistics in Medicine 23:51-64.

    Examples
    --------
    >>> cells = pd.DataFrame({"diabetes": [0, 1], "died": [30, 50], "usual": 10, "years": 100})
    >>> fit = eskd.excess_hazard(
    ...     cells, "diabetes", events="died", exposure="years", expected="usual"
    ... )
    >>> fit.coefficients[["term", "ratio", "lower", "upper"]].round(2)
            term  ratio  lower  upper
    0  Intercept    0.2   0.12   0.34
    1   diabetes    2.0   1.06   3.79
    """
    design = make_design(data, formula, [events, exposure, expected, weights], intercept=True)
    rates = RateData(design, events=events, exposure=exposure, weights=weights, expected=expected)
    design = note_fractional_weights(design, rates.weights, BOOTSTRAP)
    found = _maximise(rates, design.names)
    deaths, background = rates.weights * rates.events, rates.weights * rates.expected
    fields = fit_fields(design, rates.scaled, found.maximum, deaths, expected=background)
    fields["events"] = float(rates.events.sum())
    estimability = found.estimability.unscaled(rates.scaled)
    return RateFit("Excess-hazard model", **fields, estimability=estimability)


def _maximise(rates: RateData, names: list[str]) -> RateMaximum:
    """The likelihood is not concave, and only the fit shows which rows have no excess."""
    x, events, exposure, weights = rates.arrays
    deaths = weights * events

    def evaluate(coefficients: Floats) -> Point:
        excess = exposure * np.exp(x @ coefficients)
        # The floor serves a row without events whose rate has underflowed on its way to zero.
        mean = np.maximum(rates.expected + excess, np.finfo(float).tiny)
        share = excess / mean
        attributed, fitted = deaths * share, weights * excess
        return Point(
            float(deaths @ np.log(mean) - weights @ mean),
            (attributed - fitted) @ x,
            weighted_gram(x, fitted - attributed * (1 - share)),
        )

    gram = x.T @ x
    free = independent_columns(gram, 1e-20 * len(x))
    # Start every row at the crude rate, which lies above an excess rate.
    start, crude = np.zeros(len(free)), np.log(deaths.sum() / (weights @ exposure))
    start[free] = np.linalg.solve(gram[np.ix_(free, free)], crude * x.sum(axis=0)[free])
    maximum = maximise(evaluate, start, evaluate(start), free, names)
    constant = float(weights @ gammaln(events + 1))
    maximum = replace(maximum, log_likelihood=maximum.log_likelihood - constant)

    vanishing = np.abs(x @ maximum.drift).max(axis=1) > _VANISHING_STEP
    if vanishing.any():
        fitted = weights * exposure * np.exp(x @ maximum.estimates)
        vanishing |= fitted < _VANISHED_SHARE * deaths.sum()
    estimability = find_estimability(x, gram, free, vanishing)
    if vanishing.any():
        # The vast variance of an infinite estimate would cost the finite ones their digits.
        block = np.ix_(estimability.identified, estimability.identified)
        covariance = np.zeros_like(gram)
        covariance[block] = np.linalg.inv(evaluate(maximum.estimates).information[block])
        drift = np.column_stack([maximum.drift, estimability.drift])
        maximum = replace(maximum, covariance=covariance, drift=drift)
    return RateMaximum(maximum, estimability, vanishing)
