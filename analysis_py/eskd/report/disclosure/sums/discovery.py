"""Finding, from the figures alone, the series of one table that are sums of another's.

Each series is compared with the sums of some levels, cohorts or years of every table. They are the
same people if they agree in more places than chance allows. A sum that is taken in error makes the
report hide a little more than it needs to, and never less.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby

import numpy as np
from scipy.optimize import nnls

from eskd.report.disclosure.ledger import Ledger
from eskd.report.disclosure.sums.entries import YEAR, Entries
from eskd.report.disclosure.sums.panels import ABSENT, Panel, distinct_panels, values_of
from eskd.report.disclosure.sums.series import Series, Wholes, evidence
from eskd.stats.frames import Floats

# Every set of this many levels is tried. Of more, those that are next to each other are.
_MOST_LEVELS = 9
_LONGEST_RUN = 30
# A label such as `other` may not mean the same in two tables.
_MOST_MISSES = 0.25
_BITS_OF_A_MISS = 4


def enter_found_sums(ledger: Ledger, tables: Sequence[Entries]) -> None:
    values = values_of(ledger)
    panels = distinct_panels(ledger, tables)
    for is_yearly in (True, False):
        own = [panel for panel in panels if panel.is_yearly == is_yearly]
        later = [_a_year_later(panel) for panel in own if is_yearly and panel.over]
        every = Series(own, values)
        for places, alike in groupby(sorted([*own, *later], key=_places), _places):
            wholes = every.at(places)
            for panel in alike:
                _match(ledger, panel, wholes, values)
    for panel in panels:
        _enter_balances(ledger, panel, values)


def _places(panel: Panel) -> tuple[str, ...]:
    return panel.places


def _match(ledger: Ledger, panel: Panel, wholes: Wholes, values: Floats) -> None:
    counts = values[panel.cells]
    if evidence(counts.sum(axis=0)) < wholes.least_bits:
        return
    choices = _choices(panel, counts, wholes)
    sums, needed = choices @ counts, wholes.least_bits + np.log2(len(choices))
    whole, choice = wholes.equal_at_largest(sums, needed)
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
    for pair in np.flatnonzero(misses <= may_miss * _MOST_MISSES * agrees.sum(axis=1)):
        places = agrees[pair]
        bits = _bits(sums[choice[pair], places], panel.is_yearly)
        if bits - _BITS_OF_A_MISS * misses[pair] >= needed:
            parts = panel.cells[choices[choice[pair]] > 0][:, places].T.tolist()
            for total, own in zip(wholes.cells[whole[pair], places].tolist(), parts, strict=True):
                ledger.add_line(total, [cell for cell in own if cell != ABSENT])


def _bits(agreed: Floats, is_yearly: bool) -> float:
    """A year that continues a straight line is no evidence, nor is a total that is repeated."""
    if not is_yearly:
        return float(evidence(np.unique(agreed)))
    bends = np.abs(np.diff(agreed, 2))
    return float(evidence(np.r_[agreed[:2], np.minimum(agreed[2:], (1 + bends) ** 2)]))


def _choices(panel: Panel, counts: Floats, wholes: Wholes) -> Floats:
    """Each row picks some of the panel's series to add up."""
    is_part = ~panel.is_total & counts.any(axis=1)
    size = int(is_part.sum())
    if panel.over in ("day", None):
        sets = np.eye(size)
    elif panel.over == YEAR:
        sets = _runs(size)
    elif size <= _MOST_LEVELS:
        sets = _every_set(size) if panel.places[2:] else _runs(size)
    else:
        sets = np.unique(np.r_[_runs(size), _fitted(panel, counts[is_part], wholes)], axis=0)
    choices = np.zeros((len(sets), len(counts)))
    choices[:, is_part] = sets
    return np.r_[choices, np.eye(len(counts))[panel.is_total]]


@cache
def _every_set(size: int) -> Floats:
    return (np.arange(1, 2**size)[:, None] >> np.arange(size) & 1).astype(float)


@cache
def _runs(size: int) -> Floats:
    """Of very many levels, such as facilities, only each alone and all together."""
    longest = size if size <= 2 * _LONGEST_RUN else 1
    ends = [(a, b) for a in range(size) for b in range(a + 1, min(a + longest, size) + 1)]
    ends += [(0, size)] * (longest < size)
    return np.array([[a <= n < b for n in range(size)] for a, b in ends], float).reshape(
        len(ends), size
    )


def _fitted(panel: Panel, parts: Floats, wholes: Wholes) -> Floats:
    """The sets of levels that add up to a series of the same table, as states do to regions."""
    counts = wholes.counts[wholes.tables == id(panel.entries)]
    sets = [np.zeros((0, len(parts)))]
    for whole in counts[(counts <= parts.sum(axis=0)).all(axis=1)]:
        fits = (parts <= whole).all(axis=1)
        if fits.sum() > 1 and (parts[fits].sum(axis=0) >= whole).all():
            chosen = np.zeros((1, len(parts)))
            chosen[0, fits] = nnls(parts[fits].T, whole, maxiter=100 * len(parts))[0].round() == 1
            sets += [chosen] * bool(chosen.any() and (chosen @ parts == whole).all())
    return np.concatenate(sets)


def _a_year_later(panel: Panel) -> Panel:
    """Those who are treated at the end of a year are so at the start of the next."""
    later = (str(int(year) + 1) if year.isdecimal() else f"after {year}" for year in panel.places)
    return replace(panel, places=tuple(later), over=None)


def _enter_balances(ledger: Ledger, panel: Panel, values: Floats) -> None:
    """Two sets of series with equal sums, as patients who came in and went out in each year."""
    if not panel.is_yearly or panel.over in panel.entries.additive:
        return
    cells = panel.cells[~panel.is_total & values[panel.cells].any(axis=1)]
    if not 4 <= len(cells) <= _MOST_LEVELS:
        return
    sets, seen = _every_set(len(cells)) > 0, {}
    for chosen, sums in zip(sets, sets @ values[cells], strict=True):
        other = seen.setdefault(sums.tobytes(), chosen)
        if not (other & chosen).any() and evidence(sums) > 4 * len(cells):
            for own in cells.T:
                total = ledger.total_of(own[chosen & (own != ABSENT)].tolist())
                ledger.add_line(total, own[other & (own != ABSENT)].tolist())
