"""The tables of a multi-state analysis."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from eskd.base.errors import ModelError
from eskd.charts.labels import CURVE_DAYS
from eskd.stats.arguments import number_list, one_number
from eskd.stats.frames import Floats, are_whole
from eskd.stats.groups import Groups
from eskd.stats.intervals import Z95, log_log_interval
from eskd.stats.reporting import Result
from eskd.stats.states.curves import Columns, StateCurves
from eskd.stats.threads import single_threaded

_PRINTED_DAYS = np.array([365.0, 1826.0, 3652.0])


@dataclass(frozen=True, repr=False)
class MultiStateFit(Result):
    """The probability of being in each state, from ``start_day`` on, for each of the ``groups``."""

    states: pd.Index
    start_day: float
    patients: int
    rows_before_start: int
    notes: tuple[str, ...]
    _groups: Groups
    _curves: list[StateCurves]

    @property
    def groups(self) -> pd.DataFrame:
        """A row for each group, with its values of the ``by`` columns."""
        return self._groups.labels

    @property
    def description(self) -> str:
        left_out = f" (rows left out because they end by then: {self.rows_before_start:,})"
        return (
            f"Aalen-Johansen estimates from day {self.start_day:g}"
            f"{left_out if self.rows_before_start else ''}: {self.patients:,} patients, "
            f"{self.transitions['events'].sum():,} transitions"
        )

    @cached_property
    def table(self) -> pd.DataFrame:
        return self.probabilities()

    @property
    def transitions(self) -> pd.DataFrame:
        """A row for each group, ``state`` and ``next_state`` that has any ``events``."""
        size = len(self.states)
        source, target = np.divmod(np.arange(size**2), size)
        pairs = {"state": source, "next_state": target}
        parts = [pairs | curves.transitions() for curves in self._curves]
        return self._stacked(
            [{name: own[part["events"] > 0] for name, own in part.items()} for part in parts]
        )

    @single_threaded
    def probabilities(self, days: ArrayLike | None = None) -> pd.DataFrame:
        """The probability of being in each state at the end of each day.

        Parameters
        ----------
        days
            One or more days. By default they are the starting day, each month of the first year and
            each quarter after it, as far as the group's follow-up reaches.

        Returns
        -------
        A row for each group, ``day`` and ``state``. ``probability``, ``std_error`` and the 95%
        log(-log) confidence interval are NaN before the starting day and past follow-up.
        ``at_risk`` counts the patients under observation in any state, and ``in_state`` those of
        them who end the day in this state, or all who have reached an absorbing state. ``events``
        are the transitions into or out of the state so far. ``is_from_origin`` is false from the
        first day on which nobody is at risk.

        Raises
        ------
        ModelError
            If a day is not a finite number.

        References
        ----------
        Andersen PK, Borgan O, Gill RD, Keiding N (1993). Statistical Models Based on Counting
        Processes. Springer.

        Examples
        --------
        >>> rows = pd.DataFrame({"id": [1, 2, 3, 4], "entry": 0, "exit": [3, 5, 9, 9]})
        >>> rows = rows.assign(state="dialysis", to=["dead", None, "dead", None])
        >>> fit = eskd.multi_state(
        ...     rows, id="id", entry="entry", time="exit", state="state", next_state="to"
        ... )
        >>> fit.probabilities([4, 10])[["day", "state", "probability", "in_state"]].round(3)
           day     state  probability  in_state
        0    4  dialysis         0.75         3
        1    4      dead         0.25         1
        2   10  dialysis          NaN         0
        3   10      dead          NaN         2
        """
        if days is None:
            chosen = self._from_start(np.array(CURVE_DAYS))
        else:
            chosen = number_list(days, "days", "[365, 1826]")
        parts = []
        for curves in self._curves:
            own = chosen[curves.reaches(chosen)] if days is None else chosen
            columns = curves.probabilities(own)
            estimates = {name: columns[name] for name in ("probability", "std_error")}
            lower, upper = log_log_interval(*estimates.values())
            interval = {"lower": lower, "upper": upper}
            day, state = np.meshgrid(own, np.arange(len(self.states)), indexing="ij")
            parts.append({"day": day, "state": state} | estimates | interval | columns)
        return self._stacked(parts)

    @single_threaded
    def mean_days(self, day: float) -> pd.DataFrame:
        """The restricted mean time in each state, from the starting day up to ``day``.

        Parameters
        ----------
        day
            The last day. A group's means add up to the days between the starting day and this one.

        Returns
        -------
        A row for each group and ``state``. ``mean_days``, ``std_error`` and the 95% Wald confidence
        interval, which is kept within the possible days, are NaN if follow-up ends before ``day``
        with someone not yet in an absorbing state. ``patients`` are those who spent any time in the
        state by then. ``is_from_origin`` is false if nobody was at risk on one of the days.

        Raises
        ------
        ModelError
            If ``day`` is not one number after the starting day.

        References
        ----------
        Andersen PK, Borgan O, Gill RD, Keiding N (1993). Statistical Models Based on Counting
        Processes. Springer.

        Examples
        --------
        >>> rows = pd.DataFrame({"id": [1, 2, 3, 4], "entry": 0, "exit": [3, 5, 9, 9]})
        >>> rows = rows.assign(state="dialysis", to=["dead", None, "dead", None])
        >>> fit = eskd.multi_state(
        ...     rows, id="id", entry="entry", time="exit", state="state", next_state="to"
        ... )
        >>> fit.mean_days(9)[["state", "mean_days", "std_error"]].round(2)
              state  mean_days  std_error
        0  dialysis        7.5        1.3
        1      dead        1.5        1.3
        """
        day = one_number(day, "day", "1826")
        if day <= self.start_day:
            raise ModelError(f"day must be after the starting day, which is {self.start_day:g}.")
        parts = []
        for curves in self._curves:
            columns = curves.mean_days(day)
            mean, std_error = columns["mean_days"], columns["std_error"]
            estimates = {
                "state": np.arange(len(mean)),
                "mean_days": mean,
                "std_error": std_error,
                "lower": np.maximum(mean - Z95 * std_error, 0),
                "upper": np.minimum(mean + Z95 * std_error, day - self.start_day),
                "day": np.full(len(mean), day),
            }
            parts.append(estimates | columns)
        return self._stacked(parts)

    @property
    def _printed(self) -> list[tuple[str, pd.DataFrame]]:
        last_day = max(curves.last_day for curves in self._curves)
        days = self._from_start(_PRINTED_DAYS[last_day >= _PRINTED_DAYS])
        shown = self.probabilities(days if len(days) > 1 else [self.start_day, last_day])
        return [
            (self.description, self.transitions),
            ("State probabilities, with 95% confidence intervals", shown),
        ]

    def _from_start(self, days: Floats) -> Floats:
        return np.append(self.start_day, days[days > self.start_day])

    def _stacked(self, parts: list[Columns]) -> pd.DataFrame:
        """One table from each group's columns, with the labels of the groups and the states."""
        table = pd.DataFrame(
            {name: np.concatenate([part[name].ravel() for part in parts]) for name in parts[0]}
        )
        for name in table.columns.intersection(["state", "next_state"]):
            table[name] = self.states.take(table[name])
        if "day" in table and are_whole(table["day"].to_numpy()):
            table["day"] = table["day"].astype(np.int64)
        return self._groups.label(table, [part["state"].size for part in parts])
