"""Times that differ only by rounding, such as 0.1 + 0.2 and 0.3, are one time."""

import numpy as np
import pandas as pd

from eskd.stats.frames import Floats, are_whole

_RELATIVE = 2.0**-26
# So that whole numbers are never tied, however large.
_WIDEST = 0.5


def tolerance(times: Floats) -> float:
    """The widest gap that is rounding error among these distinct times: that of R's ``aeqSurv``."""
    finite = np.abs(times[np.isfinite(times)])
    return min(_RELATIVE * max(1.0, float(finite.mean()) if len(finite) else 0), _WIDEST)


def tie(*columns: Floats) -> list[Floats]:
    """Each run of times with only rounding error between neighbours takes its earliest value."""
    if all(map(are_whole, columns)):
        return list(columns)
    ordered = np.sort(np.concatenate(columns))
    distinct = ordered[np.append(True, ordered[1:] != ordered[:-1])]
    is_first = np.append(True, np.diff(distinct) > tolerance(distinct))
    if is_first.all():
        return list(columns)
    # Few times move, so looking each up among those is quicker than a search among all.
    moved = pd.Index(distinct[~is_first])
    firsts = distinct[is_first][is_first.cumsum()[~is_first] - 1]
    places = [moved.get_indexer(column) for column in columns]
    return [np.where(at < 0, own, firsts[at]) for at, own in zip(places, columns, strict=True)]
