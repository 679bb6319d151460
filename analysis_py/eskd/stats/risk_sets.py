"""Sums over risk sets, for any number of strata and with delayed entry.

A *slot* is a stratum and a time at which it has an event. Each stratum also has an empty slot
before its first. A row belongs to the last slot at or before its exit, and is at risk in the slots
after that of its entry. So a risk set is a reverse running sum, and the rows are never sorted.
"""

from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from eskd.stats.frames import Flags, Floats, Integers
from eskd.stats.threads import PART_ROWS, in_parts

# A table of every stratum and day is quicker than a search, up to this size.
_TABLE_ENTRIES_PER_ROW = 32

Rows: TypeAlias = Integers | slice
ALL = slice(None)


def sum_by(groups: Integers, size: int, weights: Floats, matrix: Floats | None = None) -> Floats:
    """The sum in each group of the weights, or of the matrix's rows times their weights."""
    if matrix is None:
        return np.asarray(np.bincount(groups, weights, size), dtype=np.float64)

    def of_part(part: slice) -> Floats:
        rows = len(groups[part])
        selector = sparse.csc_array(
            (weights[part], groups[part], np.arange(rows + 1)), (size, rows)
        )
        return np.asarray(selector @ matrix[part])

    # Each part has sums of its own, which must be small beside it.
    sums = in_parts(of_part, len(groups)) if size < PART_ROWS // 8 else [of_part(ALL)]
    return sum(sums[1:], sums[0])


class RiskSets:
    """Rows are at risk on ``(entry, exit]``."""

    def __init__(
        self,
        exit: Floats,
        event: Flags,
        entry: Floats | None = None,
        stratum: Integers | None = None,
    ) -> None:
        stratum = np.zeros(len(exit), dtype=np.intp) if stratum is None else stratum
        events = np.flatnonzero(event)
        times, slots = _rank_among(exit[events], [exit] if entry is None else [exit, entry])
        width, strata = len(times), int(stratum.max()) + 1
        slot_keys = np.arange(width)
        if strata > 1:
            keys = [stratum * width + rank for rank in slots]
            slot_keys = _distinct(np.concatenate([np.arange(strata) * width, keys[0][events]]))
            slots = [_last_at_or_before(slot_keys, key, strata * width) for key in keys]

        self.exit, self.entry, self.row_stratum = exit, entry, stratum
        self.size = len(slot_keys)
        self.stratum: Integers = slot_keys // width
        self.time: Floats = times[slot_keys % width]
        self.exit_slot = slots[0]
        self.entry_slot = None if entry is None else slots[1]
        self._bounds = np.searchsorted(self.stratum, np.arange(strata + 1))

    def at_risk(
        self, leaving: Floats, weights: Floats, matrix: Floats | None, rows: Rows = ALL
    ) -> Floats:
        """``sum_at_risk``, from the sums by exit slot, which it overwrites."""
        if self.entry_slot is not None:
            leaving -= sum_by(self.entry_slot[rows], self.size, weights, matrix)
        return self._accumulate(leaving, reverse=True)

    def sum_at_risk(self, weights: Floats, matrix: Floats | None, rows: Rows = ALL) -> Floats:
        """``sum_by`` over each risk set. ``weights`` and ``matrix`` hold only the chosen rows."""
        return self.at_risk(
            sum_by(self.exit_slot[rows], self.size, weights, matrix), weights, matrix, rows
        )

    def accrued(self, increments: Floats, rows: Rows = ALL) -> Floats:
        """For each row, the sum of the slots' increments over its time at risk."""
        running = self.running_sum(increments)
        total: Floats = running.take(self.exit_slot[rows], axis=0)
        if self.entry_slot is not None:
            total -= running.take(self.entry_slot[rows], axis=0)
        return total

    def slots_of(self, stratum: int) -> slice:
        return slice(*self._bounds[stratum : stratum + 2])

    def survival_before(self, event: Flags) -> Floats:
        """The Kaplan-Meier estimate just before each slot, for one stratum."""
        at_risk = self.sum_at_risk(np.ones(len(event)), None)
        events = np.bincount(self.exit_slot[event], minlength=self.size)
        return np.concatenate([[1], np.cumprod(1 - events / np.maximum(at_risk, 1))[:-1]])

    def running_sum(self, values: Floats, *, reverse: bool = False) -> Floats:
        return self._accumulate(values.copy(), reverse)

    def _accumulate(self, sums: Floats, reverse: bool) -> Floats:
        """In place. Each stratum is summed alone, so a large one costs a small one no precision."""
        if self._longest_first is None:
            for start, stop in pairwise(self._bounds.tolist()):
                stratum = sums[start:stop][:: -1 if reverse else 1]
                np.add.accumulate(stratum, out=stratum)
            return sums
        strata, counts = self._longest_first
        slots = self._bounds[strata + 1] - 1 if reverse else self._bounds[strata]
        running = sums.take(slots, axis=0)
        for count in counts:
            slots, running = slots[:count] + (-1 if reverse else 1), running[:count]
            running += sums.take(slots, axis=0)
            sums[slots] = running
        return sums

    @cached_property
    def _longest_first(self) -> tuple[Integers, list[int]] | None:
        """The strata in order of length, and how many have a second slot, a third and so on.

        Many short strata are summed side by side. It is None if they are few and long.
        """
        lengths = np.diff(self._bounds)
        if len(lengths) <= lengths.max():
            return None
        longer = len(lengths) - np.bincount(lengths).cumsum()
        return np.argsort(-lengths, kind="stable"), longer[1:-1].tolist()


def _distinct(values: Any) -> Any:
    """Sorting is several times quicker here than the hashing in ``np.unique``."""
    ordered = np.sort(values)
    return ordered[np.concatenate([[True], ordered[1:] != ordered[:-1]])]


def _rank_among(event_times: Floats, columns: list[Floats]) -> tuple[Floats, list[Integers]]:
    """Minus infinity and the event times, and the last of them that each value reached."""
    times = np.concatenate([[-np.inf], _distinct(event_times)])
    ranks = []
    for values in columns:
        low, high = values.min(), values.max()
        if high - low < len(values) and np.array_equal(days := values.astype(np.intp), values):
            by_day = np.searchsorted(times, np.arange(low, high + 1), side="right") - 1
            ranks.append(by_day[days - int(low)])
        else:
            ranks.append(np.searchsorted(times, values, side="right") - 1)
    return times, ranks


def _last_at_or_before(slot_keys: Any, keys: Integers, key_count: int) -> Integers:
    if key_count > _TABLE_ENTRIES_PER_ROW * len(keys):
        return np.asarray(np.searchsorted(slot_keys, keys, side="right") - 1)
    lengths = np.diff(slot_keys, append=key_count)
    return np.repeat(np.arange(len(slot_keys), dtype=np.int32), lengths)[keys].astype(np.intp)
