"""One year's death rates from the mixed model of USRDS 2014, "Generalized Linear Models".

Deaths are Poisson, with the fixed effects of ``RateDesign`` and a normal random intercept for each
*group*, which is one combination of the crossed factors' levels. The likelihood is that of
``poisson_mixed``. Standard errors come from a bootstrap that redraws each count of deaths.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eskd.stats.frames import Floats, Integers
from eskd.stats.glm import fit_glm
from eskd.stats.laplace import LaplaceLikelihood
from eskd.stats.poisson_mixed import maximise_from
from eskd.stats.risk_sets import sum_by
from eskd.stats.threads import single_threaded
from eskd.steps.adr.shared.cells import Factor
from eskd.steps.adr.shared.rate_model import Interactions, RateDesign, Smoothing


@dataclass(frozen=True)
class Smoothed:
    """``rates`` has an axis for each factor, and a last one for the estimate and its replicates.

    Rates are deaths per unit of exposure, and are NaN at a level with no time at risk. ``terms`` is
    the formula that was fitted, and ``variance`` is that of the random intercepts.
    """

    design: RateDesign
    rates: Floats
    terms: str
    variance: float


@single_threaded
def smooth(
    deaths: Floats,
    exposure: Floats,
    factors: Sequence[Factor],
    smoothing: Smoothing,
    replicates: int,
    random: np.random.Generator,
) -> Smoothed:
    """Estimate the death rate of every cell in one year, with bootstrap replicates of it.

    The first axis of ``deaths`` and ``exposure`` is the year: that of the rates, and then each one
    before it. The other axes are the factors. Raises FitError if there are too few deaths, or if
    the model cannot be fitted even with rare levels merged and no interactions.
    """
    design = RateDesign(deaths, exposure, factors, smoothing)
    return design.fit_with_fallback(lambda pairs: _fit(design, pairs, replicates, random))


def _fit(
    design: RateDesign, interactions: Interactions, replicates: int, random: np.random.Generator
) -> Smoothed:
    cell_matrix, matrix = design.matrices(interactions)
    cell_groups = _groups(design)
    model = _MixedModel(design, matrix, cell_groups)
    deaths = _redraw(design.events, replicates, random)
    coefficients, intercepts = model.refit(deaths)
    rates = cell_matrix @ coefficients[: cell_matrix.shape[1]]
    rates += intercepts[cell_groups]
    np.exp(rates, out=rates)

    # The USRDS fits by pseudo-likelihood, whose expected deaths in the year equal those observed.
    # Laplace's approximation expects slightly fewer, so the rates are scaled to match.
    in_year = design.year == 0
    expected = design.exposure[in_year] @ rates[design.cell[in_year]]
    rates *= deaths[in_year].sum(axis=0) / expected
    rates[np.min(design.terms, axis=0) < 0] = np.nan
    formula = design.formula(interactions)
    return Smoothed(design, rates.reshape(*design.shape, -1), formula, model.variance)


def _groups(design: RateDesign) -> Integers:
    """The number of each cell's group. Its levels are the original ones, before any are merged."""
    sizes = [len(factor.levels) if factor.is_crossed else 1 for factor in design.factors]
    return np.broadcast_to(np.arange(np.prod(sizes)).reshape(sizes), design.shape).ravel()


def _redraw(deaths: Floats, replicates: int, random: np.random.Generator) -> Floats:
    """A column of the observed deaths, and then columns of Poisson draws with them as means."""
    drawn, has_deaths = np.zeros((len(deaths), 1 + replicates)), deaths > 0
    drawn[:, 0] = deaths
    drawn[has_deaths, 1:] = random.poisson(deaths[has_deaths, None], (has_deaths.sum(), replicates))
    return drawn


class _MixedModel:
    """The maximum-likelihood fit. Raises FitError if some coefficient has no finite estimate."""

    def __init__(self, design: RateDesign, matrix: Floats, cell_groups: Integers) -> None:
        self.design, self.matrix, self.groups = design, matrix, cell_groups[design.cell]
        observations = matrix, design.events, design.exposure, design.weights
        plain = fit_glm(*observations, require_all=True)
        likelihood = LaplaceLikelihood(observations, self.groups, int(cell_groups.max()) + 1)
        maximum, self.variance = plain.maximum, 0.0
        # At a variance of 0 the likelihood's slope is half this sum. Search only if it rises.
        expected = likelihood.modes(maximum.estimates, 0).fitted
        if ((likelihood.events - expected) ** 2 - expected).sum() > 0:
            maximum, self.variance = maximise_from(plain, likelihood)
        self.coefficients = maximum.estimates
        self.intercepts = likelihood.modes(self.coefficients, self.variance).effects

    def refit(self, deaths: Floats) -> tuple[Floats, Floats]:
        """The coefficients and random intercepts that each column of ``deaths`` would give.

        Each is one Newton step from the fit on Henderson's mixed-model equations, with the variance
        held fixed. The intercepts are eliminated first, since their block is diagonal.
        """
        design, x, groups, size = self.design, self.matrix, self.groups, len(self.intercepts)
        expected = design.exposure * np.exp(x @ self.coefficients + self.intercepts[groups])
        working_weights = design.weights * expected
        information = x.T @ (working_weights[:, None] * x)
        cross_information = sum_by(groups, size, working_weights, x)
        group_information = sum_by(groups, size, working_weights)[:, None]
        intercept_variances = self.variance / (1 + self.variance * group_information)

        extra_deaths = deaths - design.events[:, None]
        scores = x.T @ (design.weights[:, None] * extra_deaths)
        group_scores = sum_by(groups, size, design.weights, extra_deaths)
        steps = np.linalg.solve(
            information - cross_information.T @ (intercept_variances * cross_information),
            scores - cross_information.T @ (intercept_variances * group_scores),
        )
        intercept_steps = intercept_variances * (group_scores - cross_information @ steps)
        return self.coefficients[:, None] + steps, self.intercepts[:, None] + intercept_steps
