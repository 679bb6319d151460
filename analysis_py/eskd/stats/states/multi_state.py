"""The probability of being in each state over time, on any graph of states."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from eskd.base.errors import FitError, ModelError
from eskd.stats import ties
from eskd.stats.arguments import name_list, one_number
from eskd.stats.frames import Data, Flags, numbers, take_columns
from eskd.stats.groups import Groups
from eskd.stats.reporting import announce
from eskd.stats.states.curves import StateCurves
from eskd.stats.states.fit import MultiStateFit
from eskd.stats.states.histories import Histories, check, patient_codes, state_codes, time_order
from eskd.stats.threads import one_thread

_FEW_STARTERS = 20
_NAMES_OF_CENSORING = {"", "censor", "censored", "censoring", "na", "nan", "none", "null"}


def multi_state(
    data: Data,
    *,
    id: str,
    entry: str,
    time: str,
    state: str,
    next_state: str,
    by: str | Sequence[str] | None = None,
    start_day: float | None = None,
    start_state: Hashable | None = None,
) -> MultiStateFit:
    """Aalen-Johansen state probabilities and mean times, with the standard errors of ``survfit``.

    These are the infinitesimal jackknife, grouped by patient, and include the uncertainty of the
    starting distribution. As in ``survfit``, that is the share in each state of those who are at
    risk at the group's first transition.

    Parameters
    ----------
    data
        A pandas frame, an Arrow table or a DuckDB relation, with a row for each stay in a state.
    id, entry, time, state
        The columns that say which patient is in which state on the days ``(entry, time]``.
    next_state
        The state that the patient moves to at ``time``, or null if the row is censored. Another row
        may follow a censored one: at once in the same state, or after a gap in any state.
    by
        One or more columns. Each group is estimated as if it were alone.
    start_day
        Start at the end of this day, from the states of those then under observation. By default
        the curves start at the earliest entry.
    start_state
        Start with everyone in this state. The transitions of all patients are still used, which
        assumes that the future depends on the present state alone (the Markov assumption).

    Raises
    ------
    ModelError
        If a value is missing, a row has no time at risk, a patient's rows overlap, or a row begins
        in another state than the one that the previous row led to.
    FitError
        If nobody is followed after the starting day.

    References
    ----------
    Andersen PK, Borgan O, Gill RD, Keiding N (1993). Statistical Models Based on Counting
    Processes. Springer.

    Putter H, Fiocco M, Geskus RB (2007). Tutorial in biostatistics: competing risks and multi-state
    models. Statistics in Medicine 26:2389-2430.

    Examples
    --------
    >>> rows = pd.DataFrame(
    ...     [
    ...         (1, 0, 200, "dialysis", "transplant"),
    ...         (1, 200, 900, "transplant", None),
    ...         (2, 0, 300, "dialysis", "dead"),
    ...         (3, 0, 500, "dialysis", None),
    ...         (4, 0, 400, "dialysis", None),
    ...     ],
    ...     columns=["patient", "entry", "exit", "state", "to"],
    ... )
    >>> fit = eskd.multi_state(
    ...     rows, id="patient", entry="entry", time="exit", state="state", next_state="to"
    ... )
    >>> fit.probabilities(365)[["state", "probability", "std_error"]].round(3)
            state  probability  std_error
    0    dialysis         0.50      0.250
    1  transplant         0.25      0.217
    2        dead         0.25      0.217
    """
    by = name_list(by)
    frame = take_columns(data, [id, entry, time, state, next_state, *by])
    if not len(frame):
        raise FitError("The data has no rows.")
    given_start = [] if start_day is None else [one_number(start_day, "start_day", "90")]
    entries, exits, chosen_start = ties.tie(
        numbers(frame, entry), numbers(frame, time), np.array(given_start)
    )
    patient = patient_codes(frame, id)
    source, target, states = state_codes(frame, state, next_state)
    order = time_order(patient, entries)
    rows = Histories(patient[order], entries[order], exits[order], source[order], target[order])
    notes = check(rows, entry, time, state, next_state)
    notes += [
        f"{label!r} is taken as a state. For a censored row, {next_state} must be null."
        for label in states
        if str(label).strip().lower() in _NAMES_OF_CENSORING
    ]
    is_absorbing = np.bincount(source, minlength=len(states)) == 0
    first_state = _position(start_state, states, is_absorbing)

    labels = frame[by].iloc[order]
    if start_day is None:
        start = float(entries.min())
        origin = min(start, 0)
    else:
        start = origin = float(chosen_start[0])
        if not (is_followed := rows.exit > start).any():
            raise FitError(f"Nobody is followed after day {start:g}. Give an earlier start_day.")
        rows = replace(rows, entry=np.maximum(rows.entry, start)).take(is_followed)
        labels = labels[is_followed]

    groups = Groups(labels, by)
    histories = [rows.take(own) for own in groups.rows] if by else [rows]
    if (
        by
        and start_day is not None
        and (ended := len(frame[by].drop_duplicates()) - len(histories))
    ):
        notes.append(f"Groups left out because nobody is followed after start_day: {ended:,}.")
    with one_thread():
        curves = [
            StateCurves(
                own,
                is_absorbing,
                origin=origin,
                start_day=start,
                starters=_starters(own, start, start_day is not None, first_state),
                start_state=first_state,
            )
            for own in histories
        ]
    if sum(own.patients for own in histories) > rows.patients:
        notes.append(
            "Some patients have rows in more than one group. They are censored when they leave a "
            "group, and enter the next one late."
        )
    return MultiStateFit(
        states=states,
        start_day=start,
        patients=rows.patients,
        rows_before_start=len(frame) - len(rows.patient),
        notes=announce([*notes, *_cautions(curves, origin)]),
        _groups=groups,
        _curves=curves,
    )


def _position(start_state: Hashable | None, states: pd.Index, is_absorbing: Flags) -> int | None:
    if start_state is None:
        return None
    if start_state not in (occupied := states[~is_absorbing].tolist()):
        raise ModelError(
            f"start_state must be a state in which patients are followed: "
            f"{', '.join(map(repr, occupied))}."
        )
    return int(states.tolist().index(start_state))


def _starters(rows: Histories, start: float, is_chosen: bool, state: int | None) -> Flags:
    """The rows that the start rests on, by the rules of ``survfit``."""
    at_start = rows.observed_after(start)
    if state is not None:
        in_state: Flags = rows.state == state
        return at_start & in_state
    if is_chosen and at_start.any():
        return at_start
    if not (moves := rows.moves).any():
        return rows.observed_after(rows.entry.min())
    first_transition = float(rows.exit[moves].min())
    return (rows.entry < first_transition) & (rows.exit >= first_transition)


def _cautions(curves: list[StateCurves], origin: float) -> list[str]:
    estimable = [own for own in curves if own.is_estimable]
    started = [own for own in estimable if own.starters]
    affected = {
        "nobody is ever followed in start_state, so nothing can be estimated.": (
            len(curves) - len(estimable)
        ),
        "nobody is in start_state on the starting day, so is_from_origin is false after it. "
        "Consider a later start_day.": len(estimable) - len(started),
        f"the start of the curves rests on fewer than {_FEW_STARTERS} of the patients, and every "
        "later estimate depends on it. Consider a later start_day.": sum(
            own.starters < min(_FEW_STARTERS, own.rows.patients / 2) for own in started
        ),
        "the patients at risk at the first transition give the starting probabilities, and are in "
        "other states than those observed at the start. Give start_day to start from the latter.": (
            sum(own.has_other_start for own in started)
        ),
        "there are days on which nobody is at risk, and the curves stay flat over them. Where "
        f"is_from_origin is false, a value is not an estimate from day {origin:g}. Consider a "
        "later start_day.": sum(own.unbroken_until < own.last_day for own in started),
    }
    place = "this cohort" if len(curves) == 1 else f"{{:,}} of {len(curves):,} groups"
    return [f"In {place.format(count)}, {text}" for text, count in affected.items() if count]
