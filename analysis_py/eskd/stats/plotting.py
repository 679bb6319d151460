"""The picture of a result's table."""

from eskd.results.picture import Picture
from eskd.stats.frames import Data


def plot(data: Data) -> Picture:
    return Picture()
