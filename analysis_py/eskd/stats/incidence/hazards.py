"""Cumulative incidence from the hazards of competing causes, and its derivatives in them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eskd.stats.frames import Floats

# A total hazard this near to 1 leaves nobody, but for rounding.
_CERTAIN = 1 - 1e-9


@dataclass(frozen=True)
class Slopes:
    """By row and time. The derivative of one cause's incidence at t, in a hazard at s <= t, is
    ``direct[s] + remaining[t] * through_survival[s]``.

    ``remaining`` is the incidence still to come after t. Written so, the derivative keeps its
    digits where survival is small.
    """

    direct: Floats
    through_survival: Floats
    remaining: Floats


class CompetingHazards:
    """``hazards`` and ``incidence`` are by cause, row and time. The first time has no hazard."""

    def __init__(self, hazards: Floats, product_limit: bool) -> None:
        self._total, self._product_limit = hazards.sum(axis=0), product_limit
        if product_limit:
            hazards = hazards / np.maximum(self._total, 1)
            self.survival = np.cumprod(1 - np.minimum(self._total, 1), axis=1)
            self._weight = np.roll(self.survival, 1, axis=1)
        else:
            self._weight = self.survival = np.exp(-self._total.cumsum(axis=1))
        self._steps = hazards * self._weight
        self.incidence = self._steps.cumsum(axis=2)

    def slopes(self, cause: int) -> list[Slopes]:
        """The derivatives of this cause's incidence in the hazard of each cause."""
        steps, through = self._steps[cause], self._through_survival
        remaining = np.zeros_like(steps)
        remaining[:, :-1] = steps[:, :0:-1].cumsum(axis=1)[:, ::-1]
        if self._product_limit:
            # Hazards that were scaled down to 1 only share out those who are left.
            divisor = np.maximum(self._total, 1)
            other = np.where(through == 0, -steps / divisor, -remaining * through)
            own = other + self._weight / divisor
        else:
            other = -remaining - steps
            own = other + self._weight
        causes = range(len(self._steps))
        return [Slopes(own if each == cause else other, through, remaining) for each in causes]

    @cached_property
    def _through_survival(self) -> Floats:
        """The share of later incidence that is lost for each unit of hazard."""
        if not self._product_limit:
            return np.ones_like(self._total)
        return 1 / np.where(self._total < _CERTAIN, 1 - self._total, np.inf)
