"""Which rows' rates a log-linear model determines, when some coefficients have no estimate."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import linprog, nnls

from eskd.stats.frames import Flags, Floats
from eskd.stats.newton import Maximum, independent_columns
from eskd.stats.scaling import Scaled, weighted_gram

# Less than this, in the units of `Scaled`, is rounding error.
_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Estimability:
    """Moving the coefficients along a column of ``blind`` changes no positive fitted rate.

    Each column of ``vanishing`` is where fitted rows with a rate of zero lie on those axes.
    ``identified`` marks columns that are enough to give all positive rates, and ``drift`` holds the
    blind directions that mere redundancy does not explain, made long enough for every coefficient
    they touch to count as drifting.
    """

    identified: Flags
    drift: Floats
    blind: Floats
    vanishing: Floats

    def unscaled(self, scaled: Scaled) -> "Estimability":
        """The same, ready to classify rows in the design's own units."""
        return replace(self, blind=scaled.unscale @ self.blind)

    def classify(self, rows: Floats) -> tuple[Flags, Flags]:
        """The rows of a model matrix whose rate is zero, and those whose rate is undetermined.

        A row off the span of those with positive rates has a rate of zero only if it is a positive
        mixture of the vanishing rows. Otherwise equally good fits give it any rate at all.
        """
        positions = rows @ self.blind
        outside = np.abs(positions).max(axis=1, initial=0) > _TOLERANCE
        zero = np.zeros(len(rows), dtype=bool)
        if outside.any() and self.vanishing.size:
            distinct, copies = np.unique(positions[outside].round(8), axis=0, return_inverse=True)
            gaps = np.array([nnls(self.vanishing, position)[1] for position in distinct])
            zero[outside] = gaps[copies] < _TOLERANCE
        return zero, outside & ~zero


@dataclass(frozen=True)
class RateMaximum:
    """``vanishing`` marks the rows that are fitted a rate of zero.

    The covariances are zero outside the columns ``estimability.identified``.
    """

    maximum: Maximum
    estimability: Estimability
    vanishing: Flags
    robust_covariance: Floats | None = None


def find_estimability(matrix: Floats, gram: Floats, free: Flags, vanishing: Flags) -> Estimability:
    """``gram`` is that of all scaled rows, and ``vanishing`` marks those fitted a rate of zero."""
    identified = free
    if vanishing.any():
        gram = weighted_gram(matrix, np.where(vanishing, 0.0, 1.0))
        identified = free & independent_columns(gram, 1e-20 * len(vanishing))
    blind = _blind_directions(gram, identified)
    positions = np.unique((matrix[vanishing] @ blind).round(8), axis=0)
    return Estimability(identified, blind[:, free[~identified]] / _TOLERANCE, blind, positions.T)


def find_vanishing_rows(matrix: Floats, free: Flags, events: Floats) -> Flags:
    """The rows to which a Poisson model gives a rate of zero, as at a level with no events.

    The likelihood rises for ever in a direction that lowers some rates, raises none, and leaves
    those of the rows with events alone. A linear program looks for one, until none is left.
    """
    vanishing = np.zeros(len(matrix), dtype=bool)
    gram = weighted_gram(matrix, np.sign(events))
    fixed = free & independent_columns(gram, 1e-20 * len(matrix))
    positions = (matrix @ _blind_directions(gram, fixed)[:, free[~fixed]]).round(10)
    while (rest := positions.any(axis=1) & (events == 0) & ~vanishing).any():
        rows = np.unique(positions[rest], axis=0)
        direction = linprog(rows.sum(axis=0), rows, np.zeros(len(rows)), bounds=(-1, 1)).x
        if direction is None or not (lowered := rest & (positions @ direction < -1e-6)).any():
            break
        vanishing |= lowered
    return vanishing


def _blind_directions(gram: Floats, kept: Flags) -> Floats:
    """For each other column, the move of the coefficients that changes no row behind ``gram``."""
    blind = np.eye(len(kept))[:, ~kept]
    if blind.size:
        blind[kept] = -np.linalg.solve(gram[np.ix_(kept, kept)], gram[np.ix_(kept, ~kept)])
    return blind
