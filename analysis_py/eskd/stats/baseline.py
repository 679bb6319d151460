"""The baseline hazard of a proportional-hazards fit, and the hazards that it gives new rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from eskd.base.errors import ModelError
from eskd.stats import ties
from eskd.stats.arguments import number_list
from eskd.stats.design import Design
from eskd.stats.estimability import Estimability, find_estimability
from eskd.stats.frames import (
    Data,
    Flags,
    Floats,
    Integers,
    beside,
    numbers,
    refuse,
    row_labels,
    take_columns,
)
from eskd.stats.groups import rows_by_group
from eskd.stats.newton import independent_columns
from eskd.stats.partial_likelihood import PartialLikelihood, Sums
from eskd.stats.scaling import Scaled, scale
from eskd.stats.time_interactions import TimeTerms


@dataclass(frozen=True)
class Curve:
    """The hazard shared by some new rows, each of which has it times its own ``risk``.

    From ``times`` on, fields have a value per slot of the stratum. ``factor`` is what time terms
    multiply the baseline by, and ``variance`` is the baseline's. For a row with covariates ``x``,
    the hazard's gradient in the scaled coefficients is ``risk * (x * hazard - centre)``.
    """

    rows: Integers
    x: Floats
    risk: Floats
    stratum: int
    last_time: float
    tolerance: float
    times: Floats
    factor: Floats
    hazard: Floats
    variance: Floats
    centre: Floats

    def reached(self, times: Floats) -> Integers:
        """The last slot at or before each time."""
        return np.searchsorted(self.times, times + self.tolerance, side="right") - 1

    def cumulative(self, increments: Floats, times: Floats) -> Floats:
        """Their sum up to each time, and NaN after the stratum's follow-up."""
        sums: Floats = increments.cumsum(axis=0)[self.reached(times)]
        sums[times > self.last_time + self.tolerance] = np.nan
        return sums

    def cumulative_variance(
        self, times: Floats, covariance: Floats, of_baseline: Floats, crossed: Floats | None = None
    ) -> Floats:
        """The variance of each row's cumulative hazard at each time, by the delta method.

        ``covariance`` is that of the scaled coefficients. By time, ``of_baseline`` is the variance
        of the cumulative baseline at fixed coefficients, and ``crossed`` its covariance with them.
        """
        base, centre = (self.cumulative(step, times) for step in (self.hazard, self.centre))
        crossed = np.zeros_like(centre) if crossed is None else crossed
        shifted = centre @ covariance - crossed
        variance = (
            of_baseline
            + np.outer((self.x @ covariance * self.x).sum(axis=1), base**2)
            - 2 * base * (self.x @ shifted.T)
            + ((shifted - crossed) * centre).sum(axis=1)
        )
        return np.asarray(np.maximum(self.risk[:, None] ** 2 * variance, 0))


@dataclass(frozen=True)
class Baseline:
    """``design`` is without the time terms, and ``estimates`` are in the units of ``scaled``."""

    design: Design
    timed: TimeTerms
    scaled: Scaled
    likelihood: PartialLikelihood
    estimates: Floats
    strata: list[str]
    stratum_labels: pd.Index | None = None
    offset: str | None = None
    mean_offset: float = 0.0

    @cached_property
    def sums(self) -> Sums:
        return self.likelihood.sums(self.estimates)

    @cached_property
    def _hazard_x(self) -> Floats:
        return self.sums.hazard_x

    @cached_property
    def _estimability(self) -> Estimability:
        scaled = scale(self.design, centre=True) if self.timed.names else self.scaled
        gram = scaled.matrix.T @ scaled.matrix
        free = independent_columns(gram, 1e-20 * len(scaled.matrix))
        vanishing = np.full(len(scaled.matrix), False)
        return find_estimability(scaled.matrix, gram, free, vanishing).unscaled(scaled)

    @cached_property
    def _last_times(self) -> Floats:
        sets = self.likelihood.sets
        return np.asarray(pd.Series(sets.exit).groupby(sets.row_stratum).max())

    @cached_property
    def tolerance(self) -> float:
        """A time that is asked for is a fitted one, if it is this close to it."""
        sets = self.likelihood.sets
        times = [sets.exit] if sets.entry is None else [sets.exit, sets.entry]
        return ties.tolerance(pd.unique(np.concatenate(times)))

    @property
    def columns(self) -> list[str]:
        """What new rows need."""
        return [*self.design.variables, *self.strata, *([self.offset] if self.offset else [])]

    def checked_times(self, times: ArrayLike | None) -> Floats:
        """The times asked for, in order, or else every event time."""
        if times is None:
            slots = self.likelihood.sets.time
            return np.unique(slots[np.isfinite(slots)])
        return number_list(times, "times", "[90, 365]")

    def new_rows(self, data: Data, *more: str) -> tuple[pd.DataFrame, pd.Index]:
        frame = take_columns(data, [*self.columns, *more])
        if not len(frame):
            raise ModelError("The data to predict for has no rows.")
        return frame, row_labels(data, frame.index)

    def curves(self, frame: pd.DataFrame) -> Iterator[Curve]:
        """Group the rows by stratum and by their values of the terms that interact with time."""
        stratum = np.zeros(len(frame), dtype=np.intp)
        if self.stratum_labels is not None:
            keys = frame[self.strata]
            wanted = keys.iloc[:, 0] if len(self.strata) == 1 else pd.MultiIndex.from_frame(keys)
            stratum = self.stratum_labels.get_indexer(wanted)
            refuse(stratum < 0, f"a stratum ({', '.join(self.strata)}) that the fit did not have.")
        offsets = numbers(frame, self.offset) if self.offset else np.zeros(len(frame))
        values = self.design.encode(frame)
        centred = values - self.scaled.means[: values.shape[1]]
        refuse(
            self._estimability.classify(centred)[1],
            "covariates whose hazard the fit does not determine, as in an empty cell of an "
            "interaction. Merge levels or drop terms.",
        )
        return self._curves(values, stratum, offsets)

    def table(self) -> pd.DataFrame:
        """The hazard at each event time, where every column of the design and the offset are 0."""
        sets, strata = self.likelihood.sets, len(self._last_times)
        zeros = np.zeros((strata, len(self.design.columns)))
        curves = self._curves(zeros, np.arange(strata), np.zeros(strata))
        hazard = np.concatenate([curve.hazard * curve.risk for curve in curves])
        columns = {
            "time": sets.time,
            "hazard": hazard,
            "cumulative_hazard": sets.running_sum(hazard),
        }
        table = beside(self.stratum_columns(sets.stratum), pd.DataFrame(columns))
        is_real: Flags = np.isfinite(sets.time)
        return table[is_real].reset_index(drop=True)

    def stratum_columns(self, stratum: Integers) -> pd.DataFrame:
        if self.stratum_labels is None:
            return pd.DataFrame(index=range(len(stratum)))
        return self.stratum_labels[stratum].to_frame(index=False).set_axis(self.strata, axis=1)

    def _curves(self, values: Floats, stratum: Integers, offsets: Floats) -> Iterator[Curve]:
        fixed, sets = values.shape[1], self.likelihood.sets
        x = np.zeros((len(values), len(self.estimates)))
        x[:, :fixed] = (values - self.scaled.means[:fixed]) / self.scaled.ranges[:fixed]
        risk = np.exp(x @ self.estimates + offsets - self.mean_offset)
        keys = pd.DataFrame(np.column_stack([stratum, values[:, self.timed.sources]]))
        for rows in rows_by_group(keys.groupby(list(keys)).ngroup().to_numpy()):
            own = int(stratum[rows[0]])
            slots = sets.slots_of(own)
            z = self.timed.scaled(values[rows[0], self.timed.sources], self.scaled, slots)
            factor = np.exp(z @ self.estimates[fixed:])
            hazard = factor * self.sums.hazard[slots]
            centre = factor[:, None] * self._hazard_x[slots]
            centre[:, fixed:] -= hazard[:, None] * z
            yield Curve(
                rows=rows,
                tolerance=self.tolerance,
                x=x[rows],
                risk=risk[rows],
                stratum=own,
                last_time=self._last_times[own],
                times=sets.time[slots],
                factor=factor,
                hazard=hazard,
                variance=self.sums.squares[0][slots],
                centre=centre,
            )


def by_row_and_time(labels: pd.Index, times: Floats, **columns: Floats) -> pd.DataFrame:
    """A long table from arrays with a row per label and a column per time."""
    keys = {"row": labels.repeat(len(times)).to_flat_index(), "time": np.tile(times, len(labels))}
    return pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()})
