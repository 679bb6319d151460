"""Finding, from the figures alone, the series of one table that are sums of another's.

Each series is compared with the sums of some levels, cohorts or years of every table. They are the
same people if they agree in more places than chance allows. A sum that is taken in error makes the
report hide a little more than it needs to, and never less.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, repeat

import numpy as np

from eskd.report.disclosure.ledger import Ledger
from eskd.report.disclosure.sums.choices import LONGEST_RUN, MOST_LEVELS, every_set, runs
from eskd.report.disclosure.sums.entries import YEAR, Entries
from eskd.report.disclosure.sums.extension import Patterns
from eskd.report.disclosure.sums.panels import ABSENT, Panel, distinct_panels, values_of
from eskd.report.disclosure.sums.periods import enter_periods
from eskd.report.disclosure.sums.regrouping import enter_regroupings
from eskd.report.disclosure.sums.series import Series, Wholes, evidence
from eskd.stats.frames import Flags, Floats, Integers

# A label such as `other` may not mean the same in two tables.
_MOST_MISSES = 0.25
_BITS_OF_A_MISS = 4


def enter_found_sums(ledger: Ledger, tables: Sequence[Entries]) -> None:
    values = values_of(ledger)
    for entries in tables:
        enter_regroupings(entries, values)
    panels, patterns = distinct_panels(ledger, tables), Patterns(ledger, tables)
    for panel, wholes in _with_wholes(panels, values):
        for totals, series, places in _matches(panel, wholes, values):
            parts = panel.cells[series][:, places].T.tolist()
            is_new = [
                ledger.add_line(total, [cell for cell in own if cell != ABSENT])
                for total, own in zip(totals.tolist(), parts, strict=True)
            ]
            if any(is_new):
                largest = values[totals].argmax()
                spots = ((row, places[largest]) for row in series.tolist())
                labels = [panel.labels[spot] for spot in spots if spot in panel.labels]
                patterns.note(int(totals[largest]), (panel.entries, panel.column), labels)
    patterns.enter()
    enter_periods(ledger, panels, values)
    for panel in panels:
        _enter_balances(ledger, panel, values)


def _with_wholes(panels: Sequence[Panel], values: Floats) -> Iterator[tuple[Panel, Wholes]]:
    """Each panel, with the series that share any of its places."""
    for is_yearly in (True, False):
        own = [panel for panel in panels if panel.is_yearly == is_yearly]
        later = [_a_year_later(panel) for panel in own if is_yearly and _may_carry(panel)]
        every = Series(own, values)
        for places, alike in groupby(sorted([*own, *later], key=_places), _places):
            yield from zip(alike, repeat(every.at(places)))


def _places(panel: Panel) -> tuple[str, ...]:
    return panel.places


def _matches(
    panel: Panel, wholes: Wholes, values: Floats
) -> Iterator[tuple[Integers, Integers, Integers]]:
    """A whole's cells, the numbers of the panel's series that add up to it, and in which places."""
    if not len(wholes.cells):
        return
    counts = values[panel.cells]
    choices = _choices(panel, counts)
    sums, tries = choices @ counts, np.log2(len(choices))
    whole, choice = wholes.equal_at_largest(sums, tries)
    is_alone = choices.sum(axis=1) == 1
    is_new = ((choices @ panel.cells)[choice] != wholes.cells[whole]) & (wholes.counts[whole] > 0)
    is_new = is_new.any(axis=1) | ~is_alone[choice]
    whole, choice = whole[is_new], choice[is_new]
    if not len(whole):
        return
    is_held = (choices @ (panel.cells != ABSENT) > 0)[choice] & (wholes.cells[whole] != ABSENT)
    is_equal = sums[choice] == wholes.counts[whole]
    agrees, misses = is_held & is_equal & (sums[choice] > 0), (is_held & ~is_equal).sum(axis=1)
    may_miss = not panel.is_yearly and (panel.over == YEAR or is_alone[choice])
    needed = wholes.least_bits[whole] + tries + _BITS_OF_A_MISS * misses
    is_likely = (misses <= may_miss * _MOST_MISSES * agrees.sum(axis=1)) & agrees.any(axis=1)
    for pair in np.flatnonzero(is_likely & (evidence(sums[choice] * agrees) >= needed)):
        places = np.flatnonzero(agrees[pair])
        if _bits(sums[choice[pair], places], panel.is_yearly) >= needed[pair]:
            yield wholes.cells[whole[pair], places], np.flatnonzero(choices[choice[pair]]), places


def _bits(agreed: Floats, is_yearly: bool) -> float:
    """A year that continues a straight line is no evidence, nor is a total that is repeated."""
    if not is_yearly:
        return float(evidence(np.unique(agreed)))
    bends = np.abs(np.diff(agreed, 2))
    return float(evidence(np.r_[agreed[:2], np.minimum(agreed[2:], (1 + bends) ** 2)]))


def _choices(panel: Panel, counts: Floats) -> Floats:
    """Each row picks some of the panel's series to add up."""
    is_part = ~panel.is_total & counts.any(axis=1)
    size = int(is_part.sum())
    if panel.over in ("day", None):
        sets = np.eye(size)
    elif panel.over != YEAR and size <= MOST_LEVELS and panel.places[2:]:
        sets = every_set(size)
    else:
        sets = runs(size)
    choices = np.zeros((len(sets), len(counts)))
    choices[:, is_part] = sets
    return np.vstack([choices, panel.is_total]) if panel.is_total.any() else choices


def _may_carry(panel: Panel) -> bool:
    is_printed = bool(panel.entries.table.layout.counts)
    return is_printed and panel.over is not None and len(panel.cells) <= LONGEST_RUN


def _a_year_later(panel: Panel) -> Panel:
    """Those who are treated at the end of a year are so at the start of the next."""
    later = (str(int(year) + 1) if year.isdecimal() else f"after {year}" for year in panel.places)
    return replace(panel, places=tuple(later), over=None)


def _enter_balances(ledger: Ledger, panel: Panel, values: Floats) -> None:
    """Two sets of series with equal sums, as patients who came in and went out in each year."""
    if not panel.is_yearly or panel.over in panel.entries.additive:
        return
    cells = panel.cells[~panel.is_total & values[panel.cells].any(axis=1)]
    if not 4 <= len(cells) <= MOST_LEVELS:
        return
    sets = every_set(len(cells)) > 0
    seen: dict[bytes, Flags] = {}
    for chosen, sums in zip(sets, sets @ values[cells], strict=True):
        other = seen.setdefault(sums.tobytes(), chosen)
        if not (other & chosen).any() and evidence(sums) > 4 * len(cells):
            for own in cells.T:
                total = ledger.total_of(own[chosen & (own != ABSENT)].tolist())
                ledger.add_line(total, own[other & (own != ABSENT)].tolist())
