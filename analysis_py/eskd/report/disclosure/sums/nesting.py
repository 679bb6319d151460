"""Finding cohorts that lie within another and nearly fill it, so that the rest is a few patients.

A cohort here is a column of counts under one set of the labels that do not add up. Its places are
its years and groups. All dialysis patients, less those on haemodialysis and those on peritoneal
dialysis, are a few in every place and never fewer than none, which chance does not bring about.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from eskd.charts.labels import TOTAL
from eskd.report.disclosure.ledger import Ledger
from eskd.report.disclosure.sums.entries import LEVEL, YEAR, Entries, Labels
from eskd.report.disclosure.sums.panels import ABSENT, level_names, values_of
from eskd.report.disclosure.sums.series import evidence
from eskd.stats.frames import Floats

_PLACE_KEYS = (YEAR, LEVEL, "period", "day")
_LARGEST_REST = 0.1
_FEWEST_PLACES = 5
_MOST_PARTS, _MOST_SIBLINGS = 3, 16
_SPARE_BITS = 12


@dataclass(frozen=True, eq=False)
class _Cohort:
    """``source`` is its table and column. ``cells`` go by the number of their place."""

    source: tuple[int, str]
    labels: Labels
    cells: dict[int, int]


def enter_nested(ledger: Ledger, tables: Sequence[Entries]) -> None:
    values = values_of(ledger)
    places: dict[tuple[str, ...], int] = {}
    cohorts = [own for entries in tables for own in _cohorts(entries, places)]
    cohorts = [own for own in cohorts if len(own.cells) >= _FEWEST_PLACES]
    grid = np.full((len(places), len(cohorts)), ABSENT, np.int32)
    for number, cohort in enumerate(cohorts):
        grid[list(cohort.cells), number] = list(cohort.cells.values())
    needed = 2 * np.log2(len(cohorts) + 1) + _SPARE_BITS
    for whole in cohorts:
        totals, cells = np.array(list(whole.cells.values())), grid[list(whole.cells)].T
        near = np.flatnonzero((cells != ABSENT).sum(axis=1) >= _FEWEST_PLACES)
        is_within = (values[cells[near]] <= values[totals]).all(axis=1)
        within = [n for n in near[is_within].tolist() if cohorts[n] is not whole]
        chosen = [[n] for n in within if _rest(totals, cells[[n]], values, needed) is not None]
        for siblings in _siblings(whole, {n: cohorts[n] for n in within}):
            sizes = range(2, _MOST_PARTS + 1)
            sets = [list(own) for size in sizes for own in combinations(siblings, size)]
            rests = [
                (_rest(totals, cells[own], values, needed + len(siblings)), own) for own in sets
            ]
            # A cohort may be divided in several ways, as by therapy and by listing.
            taken: set[int] = set()
            for _, own in sorted(rest for rest in rests if rest[0] is not None):
                if taken.isdisjoint(own):
                    chosen.append(own)
                    taken.update(own)
        for own in chosen:
            _enter(ledger, totals, cells[own], values)


def _enter(
    ledger: Ledger, totals: NDArray[np.int_], parts: NDArray[np.int32], values: Floats
) -> None:
    """If large counts leave no rest in most places, a reader will take it that they leave none."""
    is_large = (parts != ABSENT).all(axis=0) & (values[totals] > ledger.threshold)
    is_equal = values[totals] == values[parts].sum(axis=0)
    add = ledger.add_line if 2 * is_equal[is_large].sum() > is_large.sum() else ledger.add_bound
    for total, own in zip(totals.tolist(), parts.T.tolist(), strict=True):
        add(total, [part for part in own if part != ABSENT])


def _cohorts(entries: Entries, places: dict[tuple[str, ...], int]) -> Iterator[_Cohort]:
    keys = entries.keys
    within = [n for n, key in enumerate(keys) if key in (*entries.additive, *_PLACE_KEYS)]
    apart = [n for n, key in enumerate(keys) if n not in within and key != entries.heading]
    for column, cells in entries.cells.items():
        names = level_names(entries, column) if LEVEL in keys else {}
        cohorts: dict[Labels, dict[int, int]] = defaultdict(dict)
        for row, cell in cells.items():
            labels = entries.labels[row]
            if labels in entries.grids[column] and entries.ledger.cells[cell].is_known:
                named = (names[labels] if keys[n] == LEVEL else labels[n] for n in within)
                place = tuple(sorted(name for name in named if name != TOTAL))
                cohort = cohorts[tuple(labels[n] for n in apart)]
                cohort[places.setdefault(place, len(places))] = cell
        for labels, own in cohorts.items():
            yield _Cohort((id(entries), column), labels, own)


def _siblings(whole: _Cohort, others: dict[int, _Cohort]) -> list[list[int]]:
    """For each of the whole's labels, the cohorts of its column that differ in that one alone."""
    groups = defaultdict(list)
    for number, other in others.items():
        if other.source == whole.source:
            pairs = enumerate(zip(whole.labels, other.labels, strict=True))
            groups[tuple(n for n, (ours, theirs) in pairs if ours != theirs)].append(number)
    return [own for key, own in groups.items() if len(key) == 1 and len(own) <= _MOST_SIBLINGS]


def _rest(
    totals: NDArray[np.int_], parts: NDArray[np.int32], values: Floats, needed: float
) -> float | None:
    """The share of the whole that the parts leave. None if they do not nearly fill it."""
    is_shared = (parts != ABSENT).all(axis=0)
    wholes = values[totals[is_shared]]
    rests = wholes - values[parts[:, is_shared]].sum(axis=0)
    if (wholes > 0).sum() < _FEWEST_PLACES or rests.min() < 0:
        return None
    share = float(rests.sum() / wholes.sum())
    bits = evidence(wholes // (1 + 2 * rests))
    return share if share <= _LARGEST_REST and bits >= needed else None
