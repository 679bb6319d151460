"""Prints the series with which macros/estimators/control_limits.sql finds a control limit.

SQL has no incomplete gamma function. So the limit's distance from the normal approximation is
fitted by a polynomial in one over a root of the expected count. The upper limit reaches far
smaller counts than the lower, and needs the flatter root.
"""

import numpy as np
from scipy.special import ndtri

from eskd.charts.control_limits import TAILS, least_expected, ratio_limit

DEGREE = 10

for level, tail in TAILS.items():
    for side, sign in (("lower", -1), ("upper", 1)):
        expected = np.geomspace(least_expected(tail, sign), 1e7, 2000)
        count = ratio_limit(expected, tail, sign) * expected
        rest = count - expected + sign * ndtri(tail) * np.sqrt(expected)
        root = 0.3 + expected**0.25 if sign > 0 else expected**0.5
        fit = np.polynomial.Polynomial.fit(1 / root, rest, DEGREE, w=1 / np.maximum(count, 0.1))
        print(f"'{side}_{level}': [{', '.join(f'{term:.12g}' for term in fit.convert().coef)}],")
