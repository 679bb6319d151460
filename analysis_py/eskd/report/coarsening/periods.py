"""Longer periods for a table whose `period` is text: a month such as 2014-03, or a year."""

import re
from collections.abc import Iterator, Sequence

from eskd.report.catalog import Pooling

_MONTH = re.compile(r"\d{4}-\d\d")


def longer_periods(periods: Sequence[str]) -> Iterator[dict[int | str, str]]:
    """Ways to pool the sorted ``periods``, shortest first. Each gives every period's new label.

    Years are counted back from the last, so only the first group may be short.
    """
    if all(_MONTH.fullmatch(period) for period in periods):
        yield {month: f"{month[:4]} Q{(int(month[5:]) + 2) // 3}" for month in periods}
        yield {month: month[:4] for month in periods}
    elif all(period.isdecimal() for period in periods):
        for width in range(2, (len(periods) + 1) // 2 + 1):
            groups = [periods[max(0, end - width) : end] for end in range(len(periods), 0, -width)]
            yield {
                year: "-".join(dict.fromkeys([group[0], group[-1]]))
                for group in reversed(groups)
                for year in group
            }


def periods_note(pooling: Pooling) -> str:
    period, label = next(iter(pooling.labels.items()))
    if not _MONTH.fullmatch(str(period)):
        return "Single years have too few patients or events, so they are pooled."
    longer = "year" if label.isdecimal() else "quarter"
    return (
        f"Single months have too few patients or events, so they are pooled by {longer}. A patient "
        "is counted once in each month, and a percentage is that of an average month."
    )
