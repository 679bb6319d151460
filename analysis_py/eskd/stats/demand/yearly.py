"""How much more the yearly counts have varied about their trends than chance would explain."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eskd.stats.frames import Floats

# With fewer events than this, a trend would be mostly noise.
TREND_EVENTS = 100


@dataclass(frozen=True)
class YearlyFit:
    """The events of one kind in each recent year. ``terms`` is 2 with a trend, and else 1."""

    observed: Floats
    fitted: Floats
    terms: int


def dispersion(effects: Sequence[tuple[YearlyFit, Floats]]) -> Floats:
    """For each projected number, the variance of the yearly residuals over that of Poisson counts.

    Each kind of event comes with its effect on the numbers: their derivative by the logarithm of
    its rate. The residuals of a year are weighted by those effects and summed before they are
    squared, so a year with both more deaths and fewer transplants counts as one bad year.
    """
    years = max(len(fit.observed) for fit, _ in effects)
    residuals = np.zeros((years, len(effects[0][1])))
    expected = np.zeros(residuals.shape[1])
    for fit, effect in effects:
        of_one_event, length = effect / fit.observed.mean(), len(fit.observed)
        residuals[-length:] += np.outer(fit.observed - fit.fitted, of_one_event)
        expected += of_one_event**2 * fit.fitted.sum() * (1 - fit.terms / length)
    squares = (residuals**2).sum(axis=0)
    return np.asarray(np.divide(squares, expected, out=np.ones_like(squares), where=expected > 0))
