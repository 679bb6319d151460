"""Finding the levels of one characteristic that join levels of another, as regions join states."""

from collections import defaultdict
from itertools import permutations

import numpy as np
from scipy.optimize import nnls

from eskd.charts.labels import TOTAL
from eskd.report.disclosure.sums.choices import MOST_LEVELS, every_set, runs
from eskd.report.disclosure.sums.entries import LEVEL, Entries, Labels
from eskd.report.disclosure.sums.panels import ABSENT
from eskd.report.disclosure.sums.series import evidence
from eskd.stats.frames import Floats

_SPARE_BITS = 3


def enter_regroupings(entries: Entries, values: Floats) -> None:
    for column in entries.grids if entries.heading else ():
        for coarse, fine in permutations(_by_characteristic(entries, column), 2):
            is_broken_down = (fine != ABSENT).any(axis=0)
            for whole in coarse:
                places = is_broken_down & (whole != ABSENT)
                totals, parts = whole[places], fine[:, places]
                for chosen in _sets_that_fit(values[totals], values[parts]):
                    for total, own in zip(totals.tolist(), parts[chosen].T.tolist(), strict=True):
                        entries.ledger.add_line(total, [cell for cell in own if cell != ABSENT])


def _by_characteristic(entries: Entries, column: str) -> list[np.ndarray]:
    """Each one's cells, with a row for each level, and a column for each set of other labels."""
    heading, level = (entries.keys.index(key) for key in (entries.heading, LEVEL))
    levels: dict[str, dict[str, dict[int, int]]] = defaultdict(lambda: defaultdict(dict))
    places: dict[Labels, int] = {}
    for row, cell in entries.cells[column].items():
        if (labels := entries.labels[row])[level] != TOTAL:
            others = tuple(label for n, label in enumerate(labels) if n not in (heading, level))
            levels[labels[heading]][labels[level]][places.setdefault(others, len(places))] = cell
    found = [np.full((len(own), len(places)), ABSENT) for own in levels.values()]
    for cells, own in zip(found, levels.values(), strict=True):
        for line, held in zip(cells, own.values(), strict=True):
            line[list(held)] = list(held.values())
    return found


def _sets_that_fit(whole: Floats, parts: Floats) -> list[np.ndarray]:
    """The parts, by their numbers, that add up to the whole everywhere."""
    fit = np.flatnonzero((parts <= whole).all(axis=1) & parts.any(axis=1))
    if not len(fit) or (parts[fit].sum(axis=0) < whole).any():
        return []
    if len(fit) <= MOST_LEVELS:
        sets = every_set(len(fit))
    else:
        fitted, _ = nnls(parts[fit].T, whole, maxiter=100 * len(fit))
        sets = np.r_[runs(len(fit)), [fitted.round() == 1]]
    if evidence(np.unique(whole)) < np.log2(len(sets) * len(parts)) + _SPARE_BITS:
        return []
    return [fit[chosen > 0] for chosen in sets[(sets @ parts[fit] == whole).all(axis=1)]]
