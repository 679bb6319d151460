"""The numbers who come onto treatment in a year: new patients, and arrivals."""

from dataclasses import dataclass

import numpy as np

from eskd.stats.demand.cells import SHAPE, TREATMENTS, age_group_numbers
from eskd.stats.demand.yearly import TREND_EVENTS, YearlyFit
from eskd.stats.frames import Floats

# Each of these age groups and each treatment has its own trend, if it has enough patients.
AGE_GROUPS = age_group_numbers((0, 45, 65, 75))


@dataclass(frozen=True)
class Inflow:
    """One stream of patients.

    ``shares`` spreads it over the cells. ``numbers`` has its size in each future year, and
    ``covariance`` their sampling error.
    """

    name: str
    shares: Floats
    numbers: Floats
    covariance: Floats
    past: YearlyFit


def fit_inflows(name: str, counts: Floats, horizon: int, *, trends: bool) -> list[Inflow]:
    """``counts`` has the recent years, and then the axes of SHAPE.

    Streams that are too small for a trend of their own are pooled. If they are still too small,
    they join the largest.
    """
    streams = AGE_GROUPS[:, None, None] * len(TREATMENTS) + np.arange(len(TREATMENTS))
    streams = np.broadcast_to(streams, SHAPE)
    sizes = np.bincount(streams.ravel(), counts.sum(axis=0).ravel())
    is_small = sizes < TREND_EVENTS
    pool = len(sizes) if sizes[is_small].sum() >= TREND_EVENTS else sizes.argmax()
    streams = np.where(is_small[streams], pool, streams)
    parts = [counts * (streams == stream) for stream in np.unique(streams)]
    return [_fit(name, part, horizon, trends) for part in parts if part.any()]


def _fit(name: str, counts: Floats, horizon: int, trends: bool) -> Inflow:
    """A straight line by least squares. A rise goes on by the same number each year.

    A fall goes on by the same percentage, and so never passes zero.
    """
    observed = counts.sum(axis=(1, 2, 3))
    terms = 2 if trends else 1
    past = np.vander(np.arange(1.0 - len(observed), 1), terms, increasing=True)
    ahead = np.arange(1.0, horizon + 1)
    weights = np.linalg.pinv(past)
    line = weights @ observed
    fitted = (past @ line).clip(min=0)

    gradient = np.vander(ahead, terms, increasing=True)
    if trends and line[1] < 0:
        level, slope = line
        fall = slope * ahead / level if level > 0 else np.full(horizon, -np.inf)
        remaining = np.exp(fall)
        gradient *= remaining[:, None]
        gradient[:, 0] *= 1 - np.nan_to_num(fall, neginf=0)
        numbers = max(level, 0) * remaining
    else:
        numbers = gradient @ line
    influence = gradient @ weights
    return Inflow(
        name,
        counts.sum(axis=0) / observed.sum(),
        numbers,
        (influence * fitted) @ influence.T,
        YearlyFit(observed, fitted, terms),
    )
