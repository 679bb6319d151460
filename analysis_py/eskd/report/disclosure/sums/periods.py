"""Finding the series by period that add up another table's series by year, under any labels."""

import re
from collections.abc import Sequence

import numpy as np

from eskd.report.disclosure.ledger import Ledger
from eskd.report.disclosure.sums.panels import ABSENT, Panel
from eskd.report.disclosure.sums.series import Series, evidence
from eskd.stats.frames import Floats

_PERIOD = re.compile(r"(\d{4})-(\d{4})")


def enter_periods(ledger: Ledger, panels: Sequence[Panel], values: Floats) -> None:
    yearly = Series([panel for panel in panels if panel.is_yearly], values)
    by_periods: dict[tuple[str, ...], dict[tuple[int, ...], None]] = {}
    for panel in panels:
        places = [n for n, place in enumerate(panel.places) if _years(place)]
        if places[1:]:
            series = by_periods.setdefault(tuple(panel.places[n] for n in places), {})
            series |= dict.fromkeys(map(tuple, panel.cells[:, places].tolist()))
    for periods, series in by_periods.items():
        years = sorted({year for period in periods for year in _years(period)})
        is_in = np.array([[year in _years(period) for period in periods] for year in years])
        fine = yearly.at(years)
        sums = fine.counts @ is_in
        for totals in map(np.array, series):
            is_held = totals != ABSENT
            is_equal = (sums[:, is_held] == values[totals[is_held]]).all(axis=1)
            is_sure = evidence(values[totals]) >= fine.least_bits
            for cells in fine.cells[is_equal & is_sure]:
                for total, own in zip(totals[is_held].tolist(), is_in.T[is_held], strict=True):
                    ledger.add_line(total, cells[own & (cells != ABSENT)].tolist())


def _years(label: str) -> list[str]:
    found = _PERIOD.fullmatch(label)
    return [str(year) for year in range(int(found[1]), int(found[2]) + 1)] if found else []
