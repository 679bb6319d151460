"""The checked columns that every model of events in person-time starts from."""

import numpy as np

from eskd.base.errors import FitError
from eskd.stats.design import INTERCEPT, Design
from eskd.stats.frames import numbers, refuse
from eskd.stats.scaling import scale


class RateData:
    """The arguments name columns of the design's frame. ``exposure`` takes in the offset.

    Raises ModelError for a missing or negative value or a row with no exposure or weight, and
    FitError if there are no events.
    """

    def __init__(
        self,
        design: Design,
        *,
        events: str,
        exposure: str,
        weights: str | None,
        offset: str | None = None,
        expected: str | None = None,
    ) -> None:
        frame = design.frame
        self.events = numbers(frame, events, at_least=0)
        self.exposure = numbers(frame, exposure, at_least=0)
        self.expected = numbers(frame, expected, at_least=0) if expected else np.zeros(len(frame))
        refuse(self.exposure == 0, f"no {exposure}. Filter such rows out.")
        if offset:
            self.exposure = self.exposure * np.exp(numbers(frame, offset))
        self.weights = numbers(frame, weights) if weights else np.ones(len(frame))
        refuse(self.weights <= 0, f"{weights} not above 0. Filter such rows out.")
        if not self.events.any():
            noun = "deaths" if expected else "events"
            raise FitError(f"There are no {noun}: {events} is 0 in every row.")
        self.scaled = scale(design, centre=INTERCEPT in design.columns)
        self.arrays = self.scaled.matrix, self.events, self.exposure, self.weights
