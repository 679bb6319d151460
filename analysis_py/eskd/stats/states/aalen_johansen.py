"""The Aalen-Johansen estimate for one group, with its infinitesimal jackknife.

A *slot* is a time with a transition, and slot 0 is the start. Each slot has a matrix that carries
the probabilities across it. A patient's *influence* is the derivative of the estimate by that
patient's weight, and the variance is the sum of the squared influences.

The influences are carried from one chosen day to the next. Within such a *window*, products taken
backwards say what a change in each slot does to the window's end. Their running sums then give a
row's share from its entry and exit alone. So the work grows with the slots plus the patients times
the chosen days, and never with the patients times the slots.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from eskd.stats.frames import Flags, Floats, Integers
from eskd.stats.risk_sets import RiskSets
from eskd.stats.states.histories import Histories

# The most numbers in a window's matrices. It bounds the memory when few times are tied.
_WINDOW_SIZE = 2**21


class AalenJohansen:
    """The start is the share of the ``starters`` in each state, unless ``start_state`` is given."""

    def __init__(
        self,
        rows: Histories,
        states: int,
        start_day: float,
        starters: Flags,
        start_state: int | None,
    ) -> None:
        self._rows, self._states, self._moves = rows, states, rows.moves
        # The last exit has a slot too, so that there is always one.
        has_slot = self._moves.copy()
        has_slot[rows.exit.argmax()] = True
        sets = RiskSets(rows.exit, has_slot, rows.entry)
        assert sets.entry_slot is not None
        self._entry, self._exit = sets.entry_slot, sets.exit_slot
        self.times: Floats = np.append(start_day, sets.time[1:])

        entered, left = (
            np.bincount(slots * states + rows.state, minlength=sets.size * states)
            for slots in (self._entry, self._exit)
        )
        remaining = (entered - left).reshape(-1, states).cumsum(axis=0)
        # Row k is for slot k + 1. An empty state has no transitions, so any divisor serves.
        self._at_risk = np.maximum(remaining[:-1], 1)
        cells = ((self._exit - 1) * states + rows.state) * states + rows.next_state
        self._transitions = np.sort(cells[self._moves])

        self._starters = np.flatnonzero(starters & (start_state is None))
        starts = rows.state[self._starters] if start_state is None else np.array([start_state])
        self._estimates = np.empty((sets.size, states))
        self._estimates[0] = np.bincount(starts, minlength=states) / len(starts)
        for low, high in pairwise(self._cuts(np.array([sets.size - 1]), states)):
            products = _running_products(self._steps(low, high))
            self._estimates[low + 1 : high + 1] = self._estimates[low] @ products

    def probabilities(self, slots: Integers) -> tuple[Floats, Floats]:
        """The estimates and standard errors, with a row for each of these ascending slots."""
        variances = {
            slot: np.einsum("sp,sp->s", influence, influence)
            for slot, influence in self._influences(slots, with_time=False)
        }
        estimates = self._estimates[slots]
        variance = np.array([variances[slot] for slot in slots])
        # Rounding would leave a certain state just short of 1, and with a trace of variance.
        is_certain = np.count_nonzero(estimates, axis=1, keepdims=True) == 1
        std_errors = np.where(is_certain | (estimates == 0), 0, np.sqrt(variance))
        return np.where(is_certain, estimates > 0, estimates), std_errors

    @property
    def last(self) -> Floats:
        """The probability of each state at the end of follow-up."""
        return np.asarray(self._estimates[-1])

    def mean_times(self, slot: int, day: float) -> tuple[Floats, Floats]:
        """The area under each curve up to a day in this slot, and its standard error."""
        widths = np.diff(self.times[: slot + 1], append=day)
        means = widths @ self._estimates[: slot + 1]
        for _, influence in self._influences(np.array([slot]), with_time=True):
            on_area = influence[self._states :] + widths[-1] * influence[: self._states]
        is_certain = (means == 0) | (np.count_nonzero(means) == 1)
        return means, np.where(is_certain, 0, np.sqrt(np.einsum("sp,sp->s", on_area, on_area)))

    def _cuts(self, slots: Integers, width: int) -> Integers:
        return np.union1d(np.append(0, slots), range(0, slots[-1], _WINDOW_SIZE // width**2 + 1))

    def _steps(self, low: int, high: int) -> Floats:
        """The transition matrix of each slot after ``low``, up to and including ``high``."""
        states, at_risk = self._states, self._at_risk[low:high]
        first, last = np.searchsorted(self._transitions, [low * states**2, high * states**2])
        cells = self._transitions[first:last] - low * states**2
        counts = np.bincount(cells, minlength=(high - low) * states**2).reshape(-1, states, states)
        counts[:, range(states), range(states)] = at_risk - counts.sum(axis=2)
        steps: Floats = counts / at_risk[:, :, None]
        return steps

    def _influences(self, slots: Integers, with_time: bool) -> Iterator[tuple[int, Floats]]:
        """At the start and at each window's end, the influences, with a column for each patient.

        There is a row for each probability and then, ``with_time``, for each state's time so far.
        """
        rows, states = self._rows, self._states
        width = states * (1 + with_time)
        influence = np.zeros((width, rows.patients))
        deviations = np.eye(states)[rows.state[self._starters]] - self._estimates[0]
        influence[:states, rows.patient[self._starters]] = deviations.T / max(len(deviations), 1)
        yield 0, influence

        cuts = self._cuts(slots, width)
        entries, exits = _by_window(self._entry, cuts), _by_window(self._exit, cuts)
        # Each patient's state as a window opens. The number after the last state is "unobserved".
        current = np.full(rows.patients, states)
        for window, (low, high) in enumerate(pairwise(cuts), start=1):
            current[rows.patient[exits[window - 1]]] = states
            staying = entries[window - 1][self._exit[entries[window - 1]] > low]
            current[rows.patient[staying]] = rows.state[staying]

            onward, weights, expected = self._window(low, high, with_time)
            entering, leaving = entries[window], exits[window]
            moving = leaving[self._moves[leaving]]
            entered = (self._entry[entering] - low) * states + rows.state[entering]
            left = (self._exit[leaving] - low) * states + rows.state[leaving]
            moved_at = (self._exit[moving] - low) * states
            source, target = moved_at + rows.state[moving], moved_at + rows.next_state[moving]
            weight = weights.take(source - states)
            patients = rows.patient[np.concatenate([entering, leaving, moving])]

            influence = onward[0].T @ influence
            for column, own in enumerate(influence):
                ahead, effect = expected[:, :, column].ravel(), onward[:, :states, column].ravel()
                own -= np.append(ahead[:states], 0).take(current)
                jumps = weight * (effect.take(target) - effect.take(source))
                np.add.at(own, patients, np.concatenate([-ahead[entered], ahead[left], jumps]))
            yield high, influence

    def _window(self, low: int, high: int, with_time: bool) -> tuple[Floats, Floats, Floats]:
        """Three tables by slot and state.

        From ``low`` on: the matrix that leads to the window's end. After ``low``: the probability
        that one patient at risk carries. From ``low`` on: the effect on the window's end of the
        transitions that are expected of a patient who is at risk in all its later slots.
        """
        states, steps = self._states, self._steps(low, high)
        hazards = steps - np.eye(states)
        if with_time:
            same = np.broadcast_to(np.eye(states), steps.shape)
            widths = np.diff(self.times[low : high + 1])[:, None, None]
            steps = np.block([[steps, widths * same], [0 * same, same]])
        backwards = np.concatenate([[np.eye(steps.shape[1])], steps[::-1].transpose(0, 2, 1)])
        onward = np.ascontiguousarray(_running_products(backwards)[::-1].transpose(0, 2, 1))
        weights = self._estimates[low:high] / self._at_risk[low:high]
        expected = np.zeros_like(onward[:, :states])
        expected[:-1] = weights[:, :, None] * hazards @ onward[1:, :states]
        return onward, weights, expected[::-1].cumsum(axis=0)[::-1]


def _running_products(matrices: Floats) -> Floats:
    """The product of each matrix and those before it. Neighbours are paired, to spare a loop."""
    products = matrices.copy()
    if len(matrices) > 1:
        products[1::2] = _running_products(matrices[:-1:2] @ matrices[1::2])
        products[2::2] = products[1:-1:2] @ matrices[2::2]
    return products


def _by_window(slots: Integers, cuts: Integers) -> list[Integers]:
    """The rows whose slot is 0, then those of each window, then the rest, each in their order."""
    # numpy sorts narrow whole numbers in one pass.
    window_of = np.searchsorted(cuts, np.arange(slots.max() + 1))
    windows = window_of.astype(np.min_scalar_type(len(cuts))).take(slots)
    order = np.argsort(windows, kind="stable")
    return np.split(order, np.bincount(windows, minlength=len(cuts)).cumsum())
