"""The marks, order and days by which charts and tables are labelled."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

HIDDEN = "*"
TOTAL = "all"
# Each month of the first year, then each quarter, as the dbt macro curve_days.
# They go on long enough for a scale of age.
CURVE_DAYS = [int(month * 365.25 / 12) for month in (*range(12), *range(12, 1441, 3))]

_MAX_TICKS = 5
_TICK_MONTHS = (3, 6, 12, 24, 48, 60, 120)


def in_order(labels: Iterable[str]) -> list[str]:
    """As they first appear, unless they are ranges such as 5-9 and 10-14. A total comes last."""
    distinct = sorted(dict.fromkeys(labels), key="All".__eq__)
    starts = {label: re.match(r"\d+", label) for label in distinct if label != "All"}
    if all(starts.values()):
        return sorted(distinct, key=lambda x: int(m[0]) if (m := starts.get(x)) else np.inf)
    return distinct


def ranges_in_order(labels: Iterable[str]) -> list[str]:
    """As ``in_order``, but labels that are not all ranges stay as they are, with their total."""
    distinct = list(dict.fromkeys(labels))
    return in_order(distinct) if all(label[:1].isdigit() for label in distinct) else distinct


def count_groups(rows: pd.DataFrame, labels: Sequence[str]) -> int:
    """How many groups of rows these labels tell apart."""
    return int((~rows.duplicated(list(labels))).sum()) if labels else 1


def tick_days(last_day: float) -> list[int]:
    months = last_day * 12 / 365.25
    step = next((m for m in _TICK_MONTHS if months < m * (_MAX_TICKS + 1)), _TICK_MONTHS[-1])
    return [int(month * 365.25 / 12) for month in range(0, int(months + 0.1) + 1, step)]
