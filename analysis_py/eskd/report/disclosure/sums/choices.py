"""The sets of some series whose sums are worth trying, as rows of ones and zeros."""

from functools import cache

import numpy as np

from eskd.stats.frames import Floats

# Every set of so many series can be tried.
MOST_LEVELS = 9
LONGEST_RUN = 60


@cache
def every_set(size: int) -> Floats:
    return (np.arange(1, 2**size)[:, None] >> np.arange(size) & 1).astype(float)


@cache
def runs(size: int) -> Floats:
    """Those that are next to each other. Of very many, such as facilities, only all together."""
    if size > LONGEST_RUN:
        return np.ones((1, size))
    first, last = np.triu_indices(size)
    return ((first[:, None] <= np.arange(size)) & (np.arange(size) <= last[:, None])).astype(float)
