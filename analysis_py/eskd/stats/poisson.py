"""Poisson regression of events in person-time."""

from dataclasses import replace

import numpy as np

from eskd.stats.design import make_design
from eskd.stats.frames import Data, Floats, group_codes
from eskd.stats.glm import fit_glm
from eskd.stats.rate_data import RateData
from eskd.stats.rate_fit import RateFit
from eskd.stats.result import fit_fields
from eskd.stats.threads import single_threaded
from eskd.stats.weighting import ROBUST, note_fractional_weights


@single_threaded
def poisson(
    data: Data,
    formula: str,
    *,
    events: str,
    exposure: str,
    robust: bool = False,
    cluster: str | None = None,
    weights: str | None = None,
    offset: str | None = None,
) -> RateFit:
    """Fit events with mean ``exposure * exp(offset + formula)``, by statsmodels' GLM.

    The intercept is a log rate per unit of ``exposure``, and each ``ratio`` is a rate ratio. A
    level with no events, or a redundant term, is NaN and is named in ``notes``. Rows with a missing
    covariate are left out and counted there.

    Parameters
    ----------
    data
        A pandas frame, an Arrow table or a DuckDB relation.
    formula
        A right-hand side, such as ``"age + sex * C(era)"``.
    events, exposure
        Columns: the count, and the positive person-time (not its logarithm).
    robust
        Robust standard errors with no small-sample factor (HC0), taking each row as one independent
        unit. Unlike the model-based standard errors, they change when rows are pooled into cells.
    cluster
        A column. If given, the errors are robust to dependence within it, whatever ``robust`` is.
    weights
        A column of positive multipliers of each row's log-likelihood. The model's own errors read
        them as frequencies, and robust errors as sampling weights.
    offset
        A column with a fixed part of the log rate.

    Raises
    ------
    ModelError
        For a bad formula, a missing or negative count, or a row with no exposure or weight.
    FitError
        If there are no events, or the fit does not converge.

    References
    ----------
    McCullagh P, Nelder JA (1989). Generalized Linear Models, 2nd edition. Chapman and Hall.

    Examples
    --------
    >>> cells = pd.DataFrame({"sex": ["female", "male"], "deaths": [20, 45], "years": [200, 300]})
    >>> fit = eskd.poisson(cells, "sex", events="deaths", exposure="years")
    >>> fit.coefficients[["term", "ratio", "lower", "upper"]].round(2)
              term  ratio  lower  upper
    0    Intercept    0.1   0.06   0.16
    1  sex[T.male]    1.5   0.89   2.54
    """
    others = [events, exposure, cluster, weights, offset]
    design = make_design(data, formula, others, intercept=True, roles=["cluster"])
    cluster = design.column_for("cluster", cluster)
    rates = RateData(design, events=events, exposure=exposure, weights=weights, offset=offset)
    method, units = "Poisson model", None
    if robust or cluster:
        method += f" with errors clustered by {cluster}" if cluster else " with robust errors"
        units = group_codes(design.frame, [cluster])[0] if cluster else np.arange(len(design.frame))
    else:
        design = note_fractional_weights(design, rates.weights, ROBUST)
    found = fit_glm(*rates.arrays, names=design.names, clusters=units)
    maximum, sandwich = found.maximum, found.robust_covariance

    if sandwich is not None:
        block = np.ix_(found.estimability.identified, found.estimability.identified)
        if _is_degenerate(sandwich[block], maximum.covariance[block] * rates.weights.mean()):
            note = (
                "Some robust errors are too small, because a term or level rests on a single "
                f"{cluster or 'row'}. Merge levels, drop terms or use the model's own errors."
            )
            design = replace(design, notes=[*design.notes, note])

    fields = fit_fields(design, rates.scaled, maximum, rates.events, covariance=sandwich)
    estimability = found.estimability.unscaled(rates.scaled)
    return RateFit(method, **fields, estimability=estimability, offset=offset)


def _is_degenerate(sandwich: Floats, model_based: Floats) -> bool:
    """Whether some combination of coefficients has no robust variance: no residual informs it."""
    ratios = np.linalg.eigvals(np.linalg.solve(model_based, sandwich)).real
    return bool((ratios < 1e-8).any())
