"""One group's state probabilities and mean times on chosen days, with the counts behind them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from eskd.stats import ties
from eskd.stats.frames import Flags, Floats, Integers
from eskd.stats.states.aalen_johansen import AalenJohansen
from eskd.stats.states.histories import Histories

Columns: TypeAlias = dict[str, NDArray[Any]]


class StateCurves:
    """``origin`` is the day that ``is_from_origin`` refers to. It is never after ``start_day``."""

    def __init__(
        self,
        rows: Histories,
        is_absorbing: Flags,
        *,
        origin: float,
        start_day: float,
        starters: Flags,
        start_state: int | None,
    ) -> None:
        self.rows, self.starters = rows, int(np.count_nonzero(starters))
        self._is_absorbing, self._states = is_absorbing, len(is_absorbing)
        self._start_day = start_day
        self._estimate = AalenJohansen(rows, self._states, start_day, starters, start_state)
        self._tolerance = ties.tolerance(self._estimate.times)
        self.is_estimable = start_state is None or bool((rows.state == start_state).any())
        self.last_day = float(self._estimate.times[-1])
        observed = rows.observed_after(start_day)
        self.has_other_start = start_state is None and self._differ(starters, observed)

        entries, exits = np.sort(rows.entry), np.sort(rows.exit)
        self.unbroken_until = float(exits[np.append(entries[1:] > exits[:-1], True).argmax()])
        if entries[0] > origin or not self.starters:
            self.unbroken_until = origin

    def probabilities(self, days: Floats) -> Columns:
        """Each column has a row for each of the ascending days, and a column for each state."""
        rows, known = self.rows, self._is_known(days)
        probability, std_error = np.full((2, len(days), self._states), np.nan)
        if known.any():
            slots = self._slots(days[known])
            probability[known], std_error[known] = self._estimate.probabilities(slots)

        before, after = days - self._tolerance, days + self._tolerance
        # Nobody is at risk on their day of entry, so the starting day counts those just after it.
        counted = np.where(np.abs(days - self._start_day) <= self._tolerance, after, before)
        at_risk = self._count(counted, rows.entry, rows.state)
        at_risk -= self._count(counted, rows.exit, rows.state)
        moves, edges = rows.moves, np.column_stack([before, after]).ravel()
        order = np.argsort(edges)
        arrived, left = (
            self._count(edges[order], rows.exit[moves], states[moves])[np.argsort(order)]
            for states in (rows.next_state, rows.state)
        )
        gained = (arrived - left)[1::2] - (arrived - left)[::2]
        return {
            "probability": probability,
            "std_error": std_error,
            "at_risk": at_risk.sum(axis=1).repeat(self._states),
            "in_state": np.where(self._is_absorbing, arrived[1::2], at_risk + gained),
            "events": (arrived + left)[1::2],
            "is_from_origin": (before <= self.unbroken_until).repeat(self._states),
        }

    def mean_days(self, day: float) -> Columns:
        """Each column has a value for each state."""
        rows, days, before = self.rows, np.array([day]), day - self._tolerance
        mean, std_error = np.full((2, self._states), np.nan)
        # Once everyone is in an absorbing state, the curves are known for ever.
        has_ended = self.is_estimable and self._estimate.last[~self._is_absorbing].sum() < 1e-12
        if self._is_known(days)[0] or has_ended:
            mean, std_error = self._estimate.mean_times(int(self._slots(days)[0]), day)

        has_been = np.zeros((self._states, rows.patients), dtype=bool)
        entered = rows.entry < before
        absorbed = rows.moves & self._is_absorbing[rows.next_state] & (rows.exit < before)
        has_been[rows.state[entered], rows.patient[entered]] = True
        has_been[rows.next_state[absorbed], rows.patient[absorbed]] = True
        return {
            "mean_days": mean,
            "std_error": std_error,
            "patients": has_been.sum(axis=1),
            "is_from_origin": np.full(
                self._states,
                (min(before, self.last_day) if has_ended else before) <= self.unbroken_until,
            ),
        }

    def transitions(self) -> Columns:
        """The number of transitions from each state to each."""
        pairs = (self.rows.state * self._states + self.rows.next_state)[self.rows.moves]
        return {"events": np.bincount(pairs, minlength=self._states**2)}

    def reaches(self, days: Floats) -> Flags:
        return days - self._tolerance <= self.last_day

    def _differ(self, some: Flags, others: Flags) -> bool:
        """Whether a state's share of two sets of rows differs by more than five points."""
        if not (some.any() and others.any()):
            return False
        counts = [
            np.bincount(self.rows.state[own], minlength=self._states) for own in (some, others)
        ]
        return bool(np.abs(counts[0] / some.sum() - counts[1] / others.sum()).max() > 0.05)

    def _is_known(self, days: Floats) -> Flags:
        return (days + self._tolerance >= self._start_day) & self.reaches(days) & self.is_estimable

    def _slots(self, days: Floats) -> Integers:
        return np.searchsorted(self._estimate.times, days + self._tolerance, side="right") - 1

    def _count(self, days: Floats, times: Floats, states: Integers) -> Integers:
        """By day and state, how many of the times are not after the day."""
        cells = np.searchsorted(days, times) * self._states + states
        counts = np.bincount(cells, minlength=(len(days) + 1) * self._states)
        return counts.reshape(-1, self._states)[:-1].cumsum(axis=0)
