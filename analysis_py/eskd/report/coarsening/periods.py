"""The longer periods into which a table's years or months can be pooled."""

import re
from collections.abc import Iterator, Sequence

from eskd.report.catalog import Pooling

_MONTH = re.compile(r"\d{4}-\d\d")


def equal_periods(years: Sequence[int], width: int) -> dict[int | str, str]:
    """Counted back from the last of the sorted ``years``. All are whole, so that counts compare."""
    ends = reversed(range(years[-1], years[0] + width - 2, -width))
    return {
        year: f"{end - width + 1}-{end}" for end in ends for year in range(end - width + 1, end + 1)
    }


def longer_periods(periods: Sequence[str]) -> Iterator[dict[int | str, str]]:
    """Ways to pool sorted months (2014-03) or years, as text. The shortest periods come first.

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
