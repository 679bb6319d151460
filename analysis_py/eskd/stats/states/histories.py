"""The rows of a multi-state analysis, checked as R's ``survcheck`` checks them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from eskd.base.errors import ModelError
from eskd.stats.frames import Flags, Floats, Integers, group_codes, is_number, refuse

CENSORED = -1


@dataclass(frozen=True)
class Histories:
    """Rows in order of patient and time. A patient is in ``state`` on ``(entry, exit]``.

    Patients and states are numbered from 0. ``next_state`` may also be ``CENSORED``.
    """

    patient: Integers
    entry: Floats
    exit: Floats
    state: Integers
    next_state: Integers

    @property
    def patients(self) -> int:
        return int(self.patient[-1]) + 1

    @property
    def moves(self) -> Flags:
        is_transition: Flags = (self.next_state != CENSORED) & (self.next_state != self.state)
        return is_transition

    def take(self, rows: Integers | Flags) -> "Histories":
        """These rows, whose patients are numbered again."""
        patient = _differs(self.patient[rows]).cumsum() - 1
        return Histories(
            patient, self.entry[rows], self.exit[rows], self.state[rows], self.next_state[rows]
        )

    def observed_after(self, day: float) -> Flags:
        return (self.entry <= day) & (self.exit > day)


def _differs(values: Integers) -> Flags:
    return np.append(True, values[1:] != values[:-1])


def patient_codes(frame: pd.DataFrame, name: str) -> Integers:
    """Numbers from 0, in sorted order. Ids that are in order already need no search."""
    ids = frame[name]
    if is_number(ids) and not ids.hasnans and ids.is_monotonic_increasing:
        return _differs(ids.to_numpy()).cumsum() - 1
    return group_codes(frame, [name])[0]


def time_order(patient: Integers, entry: Floats) -> Integers | slice:
    step = np.diff(patient)
    if ((step > 0) | ((step == 0) & (entry[1:] >= entry[:-1]))).all():
        return slice(None)
    return np.lexsort((entry, patient))


def state_codes(
    frame: pd.DataFrame, state: str, next_state: str
) -> tuple[Integers, Integers, pd.Index]:
    """Both columns as positions among the states, and the states.

    Categories keep their order. Other labels are sorted, with the absorbing states last.
    """
    sources, occupied = group_codes(frame, [state])
    has_next = frame[next_state].notna().to_numpy()
    targets, reached = group_codes(frame.loc[has_next, [next_state]], [next_state])
    occupied, reached = pd.Index(occupied.tolist()), pd.Index(reached.tolist())
    if len(reached) and is_number(occupied) != is_number(reached):
        raise ModelError(
            f"One of {state} and {next_state} holds numbers and the other does not. "
            "Name the states in the same way in both."
        )
    # A column of whole numbers becomes one of floats when pandas puts a null in it.
    labels = [
        int(label) if isinstance(label, float) and label.is_integer() else label
        for label in dict.fromkeys([*occupied, *reached])
    ]
    if isinstance(kind := frame[state].dtype, pd.CategoricalDtype):
        declared = [label for label in kind.categories if label in labels]
        labels = list(dict.fromkeys([*declared, *labels]))
    states = pd.Index(labels)
    next_codes = np.full(len(frame), CENSORED)
    next_codes[has_next] = states.get_indexer(reached)[targets]
    return states.get_indexer(occupied)[sources], next_codes, states


def check(rows: Histories, entry: str, time: str, state: str, next_state: str) -> list[str]:
    """Refuse impossible histories, and return notes on unusual ones. The arguments name columns."""
    refuse(
        rows.exit <= rows.entry,
        f"no time at risk: {time} is not after {entry}. Where a patient changes state twice on one "
        "day, keep one transition, to the last state.",
    )
    follows, moves = rows.patient[1:] == rows.patient[:-1], rows.moves
    refuse(
        follows & (rows.entry[1:] < rows.exit[:-1]),
        f"{entry} before the {time} of the patient's previous row. A patient is in one state at a "
        "time, so remove the overlap.",
    )
    after_gap = follows & (rows.entry[1:] > rows.exit[:-1])
    returns = after_gap & ~moves[:-1]
    led_to = np.where(moves, rows.next_state, rows.state)
    refuse(
        follows & ~returns & (rows.state[1:] != led_to[:-1]),
        f"another {state} than the one that the patient's previous row led to. Give each change of "
        f"state as the {next_state} of the row that it ends.",
    )
    notes = []
    if gaps := np.count_nonzero(after_gap):
        notes.append(
            f"Gaps in patients' follow-up: {gaps:,}. A patient is not at risk during a gap, and "
            "enters again in the state of the next row."
        )
    if stays := np.count_nonzero(rows.next_state == rows.state):
        notes.append(
            f"Rows whose {next_state} is their own {state}: {stays:,}. They are not counted as "
            "transitions."
        )
    return notes
