"""The levels of a factor: their order, which is the reference, and how rare ones are merged."""

import re
from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

from eskd.stats.frames import Floats, Integers


def first_number(label: str) -> int:
    """The number that starts a band's label, such as 65 in ``65-69``, or -1 if there is none."""
    return int(digits[0]) if (digits := re.match(r"\d+", label)) else -1


def reference_level(events: pd.Series, preferred: str | None, min_events: int = 1) -> str:
    """The preferred level if it has ``min_events``, or else the level with the most events.

    ``events`` is indexed by level. Against a level with none, no other has a finite ratio.
    """
    is_usable = events.empty or events.get(preferred, 0) >= min_events
    return str(preferred if is_usable else events.idxmax())


def factor_type(
    events: pd.Series, order: Sequence[str], preferred: str | None
) -> pd.CategoricalDtype:
    """The levels that index ``events``: the reference, then those in ``order``, then any others."""
    levels = dict.fromkeys([reference_level(events, preferred), *order, *sorted(events.index)])
    return pd.CategoricalDtype([level for level in levels if level in events.index], ordered=True)


def merge_rare_levels(
    events: Floats, min_events: int, into: Literal["commonest", "rarer_neighbour", "nearest_common"]
) -> Integers:
    """Merge the rarest level into another, until each has ``min_events`` or only one is left.

    ``events`` has a count for each level, in order. The result numbers each level's group from 0.
    A rare level joins the ``commonest`` level, the ``rarer_neighbour`` of the two beside it, or
    the ``nearest_common`` level that has enough events itself. A tie goes to the earlier level.
    """
    merged_into = np.arange(len(events))
    totals = dict(enumerate(events))
    while len(totals) > 1 and min(totals.values()) < min_events:
        rarest = min(totals, key=totals.__getitem__)
        its_events = totals.pop(rarest)
        if into == "commonest":
            target = max(totals, key=totals.__getitem__)
        elif into == "rarer_neighbour":
            below, above = [n for n in totals if n < rarest], [n for n in totals if n > rarest]
            target = min(below[-1:] + above[:1], key=totals.__getitem__)
        else:
            target = min(totals, key=lambda n: (totals[n] < min_events, abs(n - rarest)))
        totals[target] += its_events
        merged_into[merged_into == rarest] = target
    return np.searchsorted(list(totals), merged_into)
