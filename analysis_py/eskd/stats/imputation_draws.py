"""One draw of a column's missing values, given the other columns.

Each draw refits its model under fresh Bayesian-bootstrap weights, which carries the uncertainty of
the parameters. A normal draw round the estimate would not do: under separation or with a rare
level it is so wide that it makes the rare level common.

A draw returns donors, as positions among the observed rows. The first predictor is the constant.
"""

import numpy as np
from scipy.optimize import minimize

from eskd.base.errors import FitError
from eskd.stats.frames import Floats, Integers
from eskd.stats.newton import Point, maximise
from eskd.stats.scaling import row_blocks, weighted_gram

DONORS = 5

# A normal prior with a standard deviation of 2.5 keeps each slope finite under separation.
_SLOPE_PRECISION = 1 / 2.5**2

# In standard errors: how near its maximum a refit should come, and how near it must.
_CLOSE, _TOO_FAR = 0.01, 0.1


def _precisions(predictors: int) -> Floats:
    return np.append(0.0, np.full(predictors - 1, _SLOPE_PRECISION))


class MeanMatching:
    """Each row takes the value of one of the observed rows with the nearest predicted means."""

    method = "predictive mean matching"

    def __init__(self, observed: Floats) -> None:
        self.observed = observed

    def draw(self, known: Floats, wanted: Floats, random: np.random.Generator) -> Integers:
        weights = random.exponential(size=len(known))
        gram = weighted_gram(known, weights) + np.diag(_precisions(known.shape[1]))
        slopes = np.linalg.solve(gram, (weights * self.observed) @ known)
        # Rounding lets equal rows tie exactly.
        means, targets = (known @ slopes).round(10), (wanted @ slopes).round(10)
        order = np.argsort(means, kind="stable")
        first, last = _nearest(means[order], targets)
        bounds = np.append(0, weights[order].cumsum())
        points = random.uniform(bounds[first], bounds[last + 1])
        return order[np.clip(np.searchsorted(bounds, points) - 1, first, last)]


def _nearest(means: Floats, targets: Floats) -> tuple[Integers, Integers]:
    """The first and last of the sorted means nearest each target, with all that tie with them.

    Without the ties, a few donors would serve every row that shares their categories.
    """
    count = min(DONORS, len(means))
    # A run of donors gives way to the next once the target passes the middle of their two ends.
    start = np.searchsorted((means[:-count] + means[count:]) / 2, targets)
    first = np.searchsorted(means, means[start], side="left")
    return first, np.searchsorted(means, means[start + count - 1], side="right") - 1


class Multinomial:
    """Each row draws a level from a multinomial logistic model, whose prior treats levels alike."""

    method = "multinomial logistic"

    def __init__(self, name: str, codes: Integers) -> None:
        self.name, self.codes = name, codes
        self.examples = np.unique(codes, return_index=True)[1]
        self.contrasts = len(self.examples) - 1
        # Shrinking towards the mean over levels, not towards the first, leaves no level special.
        self.centring = np.eye(self.contrasts) - 1 / len(self.examples)
        self.anchor: tuple[Floats, Floats] | None = None

    def draw(self, known: Floats, wanted: Floats, random: np.random.Generator) -> Integers:
        if not self.contrasts:
            return np.zeros(len(wanted), dtype=np.intp)
        slopes = self._refit(known, random.exponential(size=len(known)))
        chances = np.exp(self._log_chances(slopes, wanted))
        levels = (chances.cumsum(axis=0)[:-1] < random.random(len(wanted))).sum(axis=0)
        donors: Integers = self.examples[levels]
        return donors

    def _refit(self, x: Floats, weights: Floats) -> Floats:
        """The information is costly, so it is found once and gives later searches their axes."""
        if self.anchor is None:
            self.anchor = self._first_fit(x)
        centre, axes = self.anchor

        def loss(position: Floats) -> tuple[float, Floats]:
            value, gradient = self._log_posterior(centre + axes @ position, x, weights)
            return -value, -gradient @ axes

        options = {"gtol": _CLOSE, "ftol": 0, "maxiter": 1000}
        found = minimize(loss, np.zeros(len(centre)), jac=True, method="L-BFGS-B", options=options)
        if not np.abs(found.jac).max() < _TOO_FAR:
            raise FitError(
                f"The model that imputes {self.name} did not converge. Merge rare levels."
            )
        slopes: Floats = centre + axes @ found.x
        return slopes

    def _first_fit(self, x: Floats) -> tuple[Floats, Floats]:
        def evaluate(slopes: Floats) -> Point:
            value, gradient = self._log_posterior(slopes, x, np.ones(len(x)))
            return Point(value, gradient, self._information(slopes, x))

        counts = np.bincount(self.codes)
        table = np.zeros((self.contrasts, x.shape[1]))
        table[:, 0] = np.log(counts[1:] / counts[0])
        start = table.ravel()
        found = maximise(evaluate, start, evaluate(start), np.ones(len(start), dtype=bool))
        return found.estimates, np.asarray(np.linalg.cholesky(found.covariance), dtype=np.float64)

    def _log_chances(self, slopes: Floats, x: Floats) -> Floats:
        """A row per level, and a column per row of ``x``."""
        scores = np.zeros((self.contrasts + 1, len(x)))
        scores[1:] = slopes.reshape(self.contrasts, -1) @ x.T
        scores -= scores.max(axis=0)
        scores -= np.log(np.exp(scores).sum(axis=0))
        return scores

    def _log_posterior(self, slopes: Floats, x: Floats, weights: Floats) -> tuple[float, Floats]:
        gradient = -self.centring @ slopes.reshape(self.contrasts, -1) * _precisions(x.shape[1])
        value = gradient.ravel() @ slopes / 2
        for block in row_blocks(len(x)):
            log_chances = self._log_chances(slopes, x[block])
            seen = self.codes[block], np.arange(log_chances.shape[1])
            value += weights[block] @ log_chances[seen]
            residuals = -np.exp(log_chances)
            residuals[seen] += 1
            gradient += (residuals[1:] * weights[block]) @ x[block]
        return float(value), gradient.ravel()

    def _information(self, slopes: Floats, x: Floats) -> Floats:
        width = x.shape[1]
        information = np.kron(self.centring, np.diag(_precisions(width)))
        for block in row_blocks(len(x)):
            chances = np.exp(self._log_chances(slopes, x[block])[1:])
            spread = (chances[:, None, :] * x[block].T.copy()).reshape(len(slopes), -1)
            information -= spread @ spread.T
            own = spread @ x[block]
            for start in range(0, len(slopes), width):
                level = slice(start, start + width)
                information[level, level] += own[level]
        return np.asarray(information, dtype=np.float64)
