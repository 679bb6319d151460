"""Robust covariances that statsmodels cannot give: of partial likelihoods, and of pooled cells."""

import numpy as np

from eskd.stats.frames import Floats


def sandwich(covariance: Floats, scores: Floats) -> Floats:
    """HC0, from the inverse information and a row of scores for each independent unit."""
    return covariance @ (scores.T @ scores) @ covariance


def cell_residuals(rates: Floats, squares: Floats, products: Floats, times: Floats) -> Floats:
    """The root of each cell's sum of squared residuals, whose score stands for all its people's.

    The sums over those people are of events squared, events times exposure, and exposure squared.
    """
    return np.sqrt(np.maximum(squares - 2 * rates * products + rates**2 * times, 0))
