"""Carrying the patients forward a year at a time, and the variance of the numbers that result.

Within a year the rates are constant and patients come at an even pace, so the matrix exponential
gives the expected numbers exactly. The variance needs no simulation. Going back from each
projected number gives the probability that a patient in any cell, at any earlier time, is counted
in it. The variance of chance follows, and so does the number's derivative by every rate.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import expm
from scipy.special import stdtrit

from eskd.stats.demand.cells import SHAPE, TREATMENTS
from eskd.stats.demand.inflows import Inflow
from eskd.stats.demand.rates import Rate
from eskd.stats.demand.scenarios import Scenario
from eskd.stats.demand.yearly import dispersion
from eskd.stats.frames import Floats
from eskd.stats.intervals import Z95

_STATES = len(TREATMENTS)
# The place that each age, and each time since first service, has a year later.
_NEXT_AGE = np.append(np.arange(1, SHAPE[0] - 1), [SHAPE[0] - 2, SHAPE[0] - 1])
_NEXT_DURATION = np.append(np.arange(1, SHAPE[1]), SHAPE[1] - 1)
# Simpson's rule, for the start, the middle and the end of a year.
_SIMPSON = np.array([1, 4, 1]) / 6


@dataclass(frozen=True)
class Fitted:
    """The patients at the end of ``year``, and the flows of the ``recent_years`` up to it."""

    year: int
    recent_years: range
    horizon: int
    patients: Floats
    rates: list[Rate]
    inflows: list[Inflow]
    has_trends: bool


@dataclass(frozen=True)
class _Year:
    """``patients`` are those at its start, middle and end.

    ``moves`` are the probabilities of each treatment half a year on, and ``entries`` the numbers
    on each after half a year in which patients come at a pace of one a year.
    """

    rates: list[Floats]
    shares: list[Floats]
    moves: Floats
    entries: Floats
    patients: Floats


def forecast(fit: Fitted, scenario: Scenario, counted: Floats) -> tuple[Floats, Floats, Floats]:
    """The projected numbers and their 95% prediction intervals, with a row for each year.

    Each row of ``counted`` has the axes of SHAPE, and is 1 in the cells that a number counts.
    """
    years, patients = [], fit.patients
    for year in range(fit.horizon):
        years.append(_year(fit, scenario, year, patients))
        patients = years[-1].patients[-1]
    means = np.array([np.tensordot(counted, year.patients[-1], 3) for year in years])
    variances, dispersions = np.stack(
        [_variance(fit, years[: last + 1], counted) for last in range(fit.horizon)], axis=1
    )
    # Variation beyond chance is estimated from a few years, so it takes Student's quantile.
    freedom = len(fit.recent_years) - 1 - fit.has_trends
    beyond_chance = stdtrit(freedom, 0.975) ** 2 * (dispersions - 1).clip(min=0)
    margins = np.sqrt(variances.clip(min=0) * (Z95**2 + beyond_chance))
    # The interval is symmetrical on the scale of the square root, as suits a count.
    roots = np.sqrt(means := means.clip(min=0))
    steps = np.divide(margins, 2 * roots, out=np.zeros_like(roots), where=roots > 0)
    return means, (roots - steps).clip(min=0) ** 2, (roots + steps) ** 2


def _year(fit: Fitted, scenario: Scenario, year: int, before: Floats) -> _Year:
    rates = [rate.ahead(year + 1) * scenario.of_rate(rate) for rate in fit.rates]
    # With an identity beside the rates, the exponential holds its own integral beside it.
    generator = np.zeros((*SHAPE[:2], 2 * _STATES, 2 * _STATES))
    generator[..., :_STATES, _STATES:] = np.eye(_STATES)
    for rate, values in zip(fit.rates, rates, strict=True):
        generator[..., rate.treatment, rate.treatment] -= values
        if rate.exit < _STATES:
            generator[..., rate.treatment, rate.exit] += values
    moves, entries = np.split(expm(generator / 2)[..., :_STATES, :], 2, axis=-1)

    shares, coming = scenario.of_inflows(fit.inflows, year), np.zeros(SHAPE)
    for inflow, share in zip(fit.inflows, shares, strict=True):
        coming += inflow.numbers[year] * share
    patients = np.zeros((3, *SHAPE))
    np.add.at(patients[0], np.ix_(_NEXT_AGE, _NEXT_DURATION), before)
    for half in range(2):
        patients[half + 1] = np.einsum("adi,adij->adj", patients[half], moves)
        patients[half + 1] += np.einsum("adi,adij->adj", coming, entries)
    return _Year(rates, shares, moves, entries, patients)


def _variance(fit: Fitted, years: list[_Year], counted: Floats) -> Floats:
    """The variance and the dispersion of each number at the end of the last of these years."""
    size = len(counted)
    # For a patient in each cell, the probability of being counted in each number.
    chances = np.moveaxis(counted, 0, -1)
    by_coefficient = [np.zeros((len(rate.coefficients), size)) for rate in fit.rates]
    by_number = np.zeros((len(fit.inflows), fit.horizon, size))
    by_share = np.zeros((len(fit.inflows), *chances.shape))
    variance = np.zeros(size)

    for place, year in reversed(list(enumerate(years))):
        middle = year.moves @ chances
        within = np.stack([year.moves @ middle, middle, chances])
        # The person-time on each treatment, times the chances that it would have on each.
        time = _SIMPSON[:, None, None, None] * year.patients
        held = np.einsum("tadi,tadjn->adijn", time, within, optimize=True)
        for rate, values, gradient in zip(fit.rates, year.rates, by_coefficient, strict=True):
            own = held[:, :, rate.treatment]
            gain = (own[:, :, rate.exit] if rate.exit < _STATES else 0) - own[:, :, rate.treatment]
            effects = (values[..., None] * gain).reshape(-1, size)
            gradient[:-1] += rate.terms.T @ effects
            gradient[-1] += (place + 1) * effects.sum(axis=0)

        of_entrant = year.entries @ (middle + chances)
        for stream, (inflow, share) in enumerate(zip(fit.inflows, year.shares, strict=True)):
            by_number[stream, place] = np.tensordot(share, of_entrant, 3)
            by_share[stream] += (inflow.numbers[place] * share)[..., None] * of_entrant
            # Those who come in a year and are counted are a Poisson number.
            variance += inflow.numbers[place] * by_number[stream, place]
        chances = within[0][np.ix_(_NEXT_AGE, _NEXT_DURATION)]

    # Each present patient is counted or is not.
    variance += np.tensordot(fit.patients, chances * (1 - chances), 3)
    effects_of_flows = []
    for rate, gradient in zip(fit.rates, by_coefficient, strict=True):
        variance += (gradient * (rate.covariance @ gradient)).sum(axis=0)
        effects_of_flows.append((rate.past, gradient[0]))
    for inflow, gradient, of_cells in zip(fit.inflows, by_number, by_share, strict=True):
        variance += (gradient * (inflow.covariance @ gradient)).sum(axis=0)
        # The stream's shares are multinomial.
        seen, total = inflow.shares > 0, of_cells.sum(axis=(0, 1, 2))
        spread = (1 / inflow.shares[seen]) @ of_cells[seen] ** 2 - total**2
        variance += spread / inflow.past.observed.sum()
        effects_of_flows.append((inflow.past, total))
    return np.stack([variance, dispersion(effects_of_flows)])
