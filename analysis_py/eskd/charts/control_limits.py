"""A funnel's control limits at any size of centre, as the SQL estimators define them.

``tail`` is the chance of lying beyond one limit. ``sign`` is -1 for the lower and 1 for the upper.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import gdtrib, ndtri

Floats = NDArray[np.float64]

TAILS = {"95": 0.025, "998": 0.001}


@dataclass(frozen=True)
class Funnel:
    """Of shares about ``overall_share``, or of ratios about 1 if there is none.

    With the default variances its limits are the plain ones.
    """

    overall_share: float | None = None
    within_dispersion: float = 1
    between_variance: float = 0

    @property
    def target(self) -> float:
        return 1 if self.overall_share is None else self.overall_share

    @property
    def plain(self) -> "Funnel":
        return Funnel(self.overall_share)

    def limit(self, sizes: Floats, tail: float, sign: int) -> Floats:
        """``sizes`` are expected events for ratios, and patients for shares."""
        z, share = -ndtri(tail), self.overall_share
        variance = 1 if share is None else share * (1 - share)
        if share is None:
            plain = ratio_limit(sizes, tail, sign)
        else:
            plain = np.clip(share + sign * z * np.sqrt(variance / sizes), 0, 1)
        if self == self.plain:
            return plain
        extra = (self.within_dispersion - 1) / sizes + self.between_variance / variance
        # On these scales, chance gives about the same variance whatever the true value.
        start, middle = np.sqrt(plain), np.sqrt(self.target)
        if share is not None:
            start, middle = np.arcsin(start), np.arcsin(middle)
        end = np.maximum(middle + sign * np.sqrt((start - middle) ** 2 + z**2 * extra / 4), 0)
        return np.asarray(end if share is None else np.sin(np.minimum(end, np.pi / 2))) ** 2


def ratio_limit(expected: Floats, tail: float, sign: int) -> Floats:
    """The ratio whose exact Poisson confidence interval ends at 1."""
    expected = np.maximum(expected, least := least_expected(tail, sign))
    if sign > 0:
        return np.asarray(gdtrib(1, tail, expected) / expected)
    return np.where(expected > least, (gdtrib(1, 1 - tail, expected) - 1) / expected, 0)


def least_expected(tail: float, sign: int) -> float:
    """With fewer expected, one event is above the upper limit, and none is not below the lower."""
    return float(-np.log(1 - tail if sign > 0 else tail))
