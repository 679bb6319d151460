"""Flagging the rows whose ratio of observed to expected events differs from 1."""

from collections.abc import Hashable

import pandas as pd

from eskd.charts.labels import HIDDEN
from eskd.charts.wording import MISSING, limits_of
from eskd.report.catalog import Item
from eskd.report.disclosure.policy import BASE
from eskd.report.disclosure.protect import Protected

OUTLYING = ("Higher than expected", "Lower than expected")
_BORDERLINE = "Borderline"


def flags(data: Protected) -> dict[Hashable, str]:
    """From the protected figures alone, so a flag tells nothing that its row does not.

    A named facility must not be called an outlier only because its count was rounded up.
    """
    rows, layout = data.rows, data.item.table
    if not (ratio := _flagged_ratio(data.item)):
        return {}
    lower, upper = (rows[name] for name in limits_of(ratio, layout.estimates))
    share = pd.Series(0.0, rows.index)
    if layout.counts:
        observed = rows[layout.counts[0]].astype(float)
        rounding_error = 0 if (observed.dropna() % BASE).any() else BASE // 2
        share = (rounding_error / observed.where(observed > 0)).fillna(0)
    # One more event moves a Poisson interval's lower end by less than ratio / observed, and its
    # upper end by less than upper / observed.
    below, above = share * rows[ratio], share * upper
    words = pd.Series("As expected", rows.index, dtype=object)
    words = words.mask((lower + below > 1) | (upper - above < 1), _BORDERLINE)
    words = words.mask(lower - below > 1, OUTLYING[0]).mask(upper + above < 1, OUTLYING[1])
    words = words.mask(lower.isna() | upper.isna(), MISSING).mask(data.hidden[ratio], HIDDEN)
    return dict(words.items())


def flags_note(words: dict[Hashable, str]) -> str:
    borderline = " \u201cBorderline\u201d means that the rounding of the count leaves this open."
    return (
        "A ratio is higher or lower than expected if its 95% confidence interval excludes 1."
        f"{borderline * (_BORDERLINE in words.values())} Up to one in twenty would differ so by "
        "chance alone."
    )


def _flagged_ratio(item: Item) -> str | None:
    """Facilities are flagged without being asked for."""
    column = item.options.get("outliers", "ratio" if "facility_id" in item.table.keys else "")
    return column if len(limits_of(column, item.table.estimates)) == 2 else None
