"""A rate that follows from no formula, but whose interval is nearly that of its count.

So it is with a rate that its adjustment hardly moves, and with the hazard of a short interval. Such
a rate tells more of the count than the rounded count does, so it is scaled with that count.
"""

import numpy as np

from eskd.base.sql import identifier
from eskd.charts.wording import limits_of
from eskd.report.disclosure.policy import BASE
from eskd.report.formulas.formula import Formula
from eskd.report.formulas.intervals import SIDES, Z
from eskd.report.formulas.names import is_observed_rate
from eskd.report.formulas.quotients import Candidates
from eskd.report.series import series_of
from eskd.stats.frames import Flags

# Rounding leaves a count this far from the truth.
_HALF_STEP = BASE / 2


def scaled_rate(name: str, search: Candidates) -> tuple[Formula, list[tuple[str, str]]] | None:
    """The rate's formula in those rows, and the SQL of its interval and standard error."""
    table, layout = search.table, search.layout
    limits = limits_of(name, layout.estimates)
    counts = [own for own in layout.bases.get(name, layout.counted) if own in layout.counted]
    if len(limits) < 2 or not counts:
        return None
    rate, lower, upper = map(table.values, (name, *limits))
    with np.errstate(all="ignore"):
        reach = np.log(upper / rate)
        implied = (Z / reach) ** 2
        rows = _is_rate(name, search) & np.isclose(reach, np.log(rate / lower))
        rows &= search.targets[name].is_open & np.isfinite(implied)
        # One row may be near another count by chance, so all of them say which is the rate's own.
        gaps = {own: np.abs(np.log(implied / table.values(own)))[rows] for own in counts}
    if not rows.any():
        return None
    count = min(gaps, key=lambda own: np.median(np.nan_to_num(gaps[own], nan=np.inf)))
    rows &= (np.abs(implied - table.values(count)) <= _HALF_STEP) & (table.values(count) > 0)
    own, size = identifier(name), f"nullif({identifier(count)}, 0)"
    unit = search.imply(f"{own} / {size}")
    reached = (
        f"if({own} > 0 and {identifier(limits[1])} > 0, {identifier(limits[1])} / {own}, null)"
    )
    error = search.imply(f"ln({reached}) * sqrt({size}) / {Z}")
    sql, relative = f"{size} * {unit}", f"{error} / sqrt({size})"
    kinds = [(side, f"{sql} * exp({z} * {relative})") for side, z in SIDES.items()]
    formula = Formula(name, sql, (count,), (unit, error), rows, is_shifted=True)
    return formula, [*kinds, ("error", f"{sql} * {relative}")]


def _is_rate(name: str, search: Candidates) -> Flags:
    """A curve is of a hazard if its events are those of each interval, and so sometimes fall."""
    rows, layout = search.table.rows, search.layout
    if layout.shape != "curve":
        return np.full(len(rows), is_observed_rate(name))
    curves = series_of(rows, layout, along="day")
    falls = rows["events"].groupby(curves).diff() < 0
    return np.array(falls.groupby(curves).transform("any"), bool)
