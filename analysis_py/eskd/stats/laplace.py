"""The Laplace approximation to a Poisson likelihood with a normal intercept per cell.

A cell enters only through its events and its fitted total without the intercept. So its mode has a
closed form, and the gradient and information are exact sums over cells.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, wrightomega, xlogy

from eskd.stats.frames import Floats, Integers
from eskd.stats.newton import Point
from eskd.stats.risk_sets import sum_by
from eskd.stats.scaling import weighted_gram


@dataclass(frozen=True)
class Modes:
    """``fixed`` is each row's weighted mean without its cell's effect. The rest are by cell:
    the likeliest effect, the fitted total with it, and the rows' mean of the scaled columns."""

    fixed: Floats
    effects: Floats
    fitted: Floats
    centres: Floats


class LaplaceLikelihood:
    """Its parameters are the scaled coefficients, then the effects' standard deviation.

    The likelihood is even in that last one, so a variance of zero needs no constraint.
    """

    def __init__(self, arrays: tuple[Floats, ...], cells: Integers, size: int) -> None:
        matrix, events, exposure, weights = arrays
        self.matrix, self.exposure, self.cells, self.size = matrix, weights * exposure, cells, size
        self.events = sum_by(cells, size, weights * events)
        self.events_x = (weights * events) @ matrix
        self.constant = float(weights @ (xlogy(events, exposure) - gammaln(events + 1)))

    def modes(self, coefficients: Floats, variance: float) -> Modes:
        fixed = self.exposure * np.exp(self.matrix @ coefficients)
        totals = np.maximum(sum_by(self.cells, self.size, fixed), np.finfo(float).tiny)
        # Solve effect = variance * (events - total * exp(effect)). One Newton step then restores
        # the digits that the subtraction loses in a large cell.
        pull = variance * self.events
        with np.errstate(divide="ignore"):
            effects = pull - wrightomega(np.log(variance * totals) + pull)
        push = variance * totals * np.exp(effects)
        effects -= (effects - pull + push) / (1 + push)
        shares = fixed / totals[self.cells]
        centres = sum_by(self.cells, self.size, shares, self.matrix)
        return Modes(fixed, effects, totals * np.exp(effects), centres)

    def evaluate(self, parameters: Floats) -> Point:
        """The log-likelihood here leaves out ``constant``."""
        coefficients, sd = parameters[:-1], float(parameters[-1])
        v = sd**2
        modes = self.modes(coefficients, v)
        m, r = modes.fitted, self.events - modes.fitted
        d = 1 + v * m
        by_cell = modes.effects * (self.events - r / 2) - m - np.log(d) / 2

        # Derivatives of a cell's term in a, the log of its total without the effect, and in the
        # variance v. The mode moves with both: dm/da = m / d and dm/dv = m r / d.
        bend = (1 - v * m) / d**3
        lift = 1 + v / (2 * d**2)
        f_a = -m * lift
        f_v = (r**2 - m / d - v * m * r / d**2) / 2
        f_aa = -(1 + v * bend / 2) * m / d
        f_av = f_aa * r - m * bend / 2
        f_vm = -r - (1 - v * m) / (2 * d**2) - v * r * bend / 2
        f_vv = f_vm * m * r / d + m**2 / (2 * d**2) - m * r * bend / 2

        row_weights = modes.fixed * (np.exp(modes.effects) * lift)[self.cells]
        information = np.empty((len(parameters),) * 2)
        information[:-1, :-1] = weighted_gram(self.matrix, row_weights)
        information[:-1, :-1] += weighted_gram(modes.centres, f_a - f_aa)
        information[-1, :-1] = information[:-1, -1] = -2 * sd * f_av @ modes.centres
        information[-1, -1] = -(2 * f_v + 4 * v * f_vv).sum()
        return Point(
            float(self.events_x @ coefficients + by_cell.sum()),
            np.append(self.events_x + f_a @ modes.centres, 2 * sd * f_v.sum()),
            information,
        )
