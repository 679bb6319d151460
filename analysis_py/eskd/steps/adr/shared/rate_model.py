"""What the Poisson models of death and hospital rates share: their terms, and standardisation.

The source is USRDS 2014, "Generalized Linear Models". A report needs hundreds of fits, so the model
matrix is built from arrays and not from a formula. A *cell* is one combination of the factors'
levels. An *observation* is a cell in one year, with some time at risk.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from string import ascii_lowercase
from typing import TypeVar

import numpy as np

from eskd.base.errors import FitError
from eskd.stats.frames import Flags, Floats, Integers
from eskd.steps.adr.shared.cells import Factor
from eskd.steps.levels import merge_rare_levels

_Result = TypeVar("_Result")

# Pairs of factors, each given by its axis.
Interactions = Sequence[tuple[int, int]]


@dataclass(frozen=True)
class Smoothing:
    """``year_weights`` has the weight of the year of the rates, and then of each year before it.

    A level, or a pair of levels, needs ``min_events`` in those years to have a term of its own.
    """

    year_weights: Sequence[float]
    min_events: int


class RateDesign:
    """The observations and terms of one year's model.

    ``events`` and ``exposure`` have an axis for the year, as ``year_weights`` has, and then one for
    each factor. A level with no time at risk has no term, unless ``needed`` flags a cell that has
    it. Raises FitError if the year has no events, or all the years have under ``min_events``.
    """

    def __init__(
        self,
        events: Floats,
        exposure: Floats,
        factors: Sequence[Factor],
        smoothing: Smoothing,
        needed: Flags | None = None,
    ) -> None:
        self.factors, self.shape, self.min_events = factors, events.shape[1:], smoothing.min_events
        year_weights = np.array(smoothing.year_weights, dtype=float)
        # An earlier year with no events has a rate of 0, and says nothing of the other terms.
        is_fitted = (year_weights > 0) & events.reshape(len(events), -1).any(axis=1)
        if not is_fitted[0] or events[is_fitted].sum() < self.min_events:
            raise FitError("There are too few events.")
        self.is_observed = exposure > 0
        self.is_observed[~is_fitted] = False

        # These have a value for each observation. The fitted years are numbered back from 0.
        self.year, self.cell = np.nonzero(self.is_observed.reshape(len(events), -1)[is_fitted])
        self.events, self.exposure = events[self.is_observed], exposure[self.is_observed]
        # Scaled so that a weighted count varies as much as a Poisson count with its mean. Otherwise
        # the cells seem to vary less than chance allows, and their variance is pulled towards 0.
        weights = year_weights[is_fitted][self.year]
        self.weights = weights * (weights @ self.exposure) / (weights**2 @ self.exposure)

        # For each factor: the level of each cell, the events at each level, and each cell's term.
        self.levels = np.indices(self.shape).reshape(len(factors), -1)
        self.level_events = [
            np.bincount(levels[self.cell], self.events, size).astype(float)
            for levels, size in zip(self.levels, self.shape, strict=True)
        ]
        used = self.cell if needed is None else np.union1d(self.cell, np.flatnonzero(needed))
        self._used_levels = [np.unique(levels[used]) for levels in self.levels]
        self.terms = [self._main_effect(axis) for axis in range(len(factors))]

    def _main_effect(self, axis: int) -> Integers:
        """Each cell's term, once rare levels are merged. The reference is 0, and -1 is no term."""
        used, terms = self._used_levels[axis], np.full(self.shape[axis], -1)
        terms[used] = merge_rare_levels(
            self.level_events[axis][used],
            self.min_events,
            into="rarer_neighbour" if self.factors[axis].is_ordered else "commonest",
        )
        of_cells: Integers = terms[self.levels[axis]]
        return of_cells

    def is_rare(self, axis: int) -> Flags:
        """Whether each level of a factor has too few events to have a rate of its own."""
        return self.level_events[axis] < self.min_events

    def _supports_interaction(self, a: int, b: int) -> bool:
        """Both factors must still vary, and every pair of their terms needs ``min_events``."""
        first, second = self.terms[a][self.cell], self.terms[b][self.cell]
        events = np.zeros((first.max() + 1, second.max() + 1))
        np.add.at(events, (first, second), self.events)
        return bool(min(events.shape) > 1 and events.min() >= self.min_events)

    def fit_with_fallback(self, fit: Callable[[Interactions], _Result]) -> _Result:
        """Fit with the interactions that the events support, and with none if that fails."""
        crossed = [axis for axis, factor in enumerate(self.factors) if factor.is_crossed]
        supported = [pair for pair in combinations(crossed, 2) if self._supports_interaction(*pair)]
        try:
            return fit(supported)
        except FitError:
            if not supported:
                raise
            return fit([])

    def matrices(self, interactions: Interactions) -> tuple[Floats, Floats]:
        """The model matrix of the cells in the year of the rates, and that of the observations.

        The second has the columns of the first, and then an indicator of each earlier year.
        """
        mains = [[terms == term for term in range(1, terms.max() + 1)] for terms in self.terms]
        columns = [np.ones(self.levels.shape[1]), *(column for own in mains for column in own)]
        columns += [x & y for a, b in interactions for x, y in product(mains[a], mains[b])]
        of_cells = np.column_stack(columns)
        earlier_years = self.year[:, None] == np.arange(1, self.year.max() + 1)
        return of_cells, np.hstack([of_cells[self.cell], earlier_years])

    def formula(self, interactions: Interactions) -> str:
        """The terms as the results give them, such as ``year + pooled(race) + sex + race:sex``."""
        names = [factor.name for factor in self.factors]
        mains = [
            f"pooled({name})" if self.is_rare(axis)[self._used_levels[axis]].any() else name
            for axis, name in enumerate(names)
        ]
        return " + ".join(["year", *mains, *(f"{names[a]}:{names[b]}" for a, b in interactions)])

    def standardise(self, values: Floats, standard: Floats, by: Sequence[int]) -> Floats:
        """Direct standardisation of the cells' ``values``, laid out as for ``weighted_means``.

        Each level of the factors in ``by`` gets the whole standard's mix of the other factors. A
        rare level is NaN, since it would show the rate of the level that it was merged into.
        """
        mix = np.broadcast_to(standard.sum(tuple(by), keepdims=True), standard.shape)
        means = weighted_means(values, mix, by)
        for position, axis in enumerate(sorted(by)):
            means.swapaxes(0, position)[self.is_rare(axis)] = np.nan
        return means


def weighted_means(values: Floats, weights: Floats, by: Sequence[int]) -> Floats:
    """Average over the factors whose axes are not in ``by``.

    Both arrays have an axis for each factor. ``values`` has a further, last axis, which holds a
    cell's rate and then whatever gives its standard error. A mean is NaN if it has no weight, or
    if a cell with weight has no rate.
    """
    over = tuple(axis for axis in range(weights.ndim) if axis not in by)
    axes, kept = ascii_lowercase[: weights.ndim], "".join(ascii_lowercase[n] for n in sorted(by))
    has_no_rate = np.isnan(values[..., 0])
    known = np.where(has_no_rate[..., None], 0, values) if has_no_rate.any() else values
    sums = np.einsum(f"{axes},{axes}Z->{kept}Z", weights, known)
    is_defined = weights.any(over) & ~(has_no_rate & (weights > 0)).any(over)
    means: Floats = sums / np.where(is_defined, weights.sum(over), np.nan)[..., None]
    return means


def adjusted_for(names: Sequence[str]) -> str:
    """The factors in words, in which both ``age_group`` and ``age_band`` are age."""
    return ", ".join(name.partition("_")[0] for name in names) or "nothing"


class Outcomes(Counter[str]):
    """How a step's models went, for its note."""

    def fitted(self, formula: str) -> None:
        self["had rare levels pooled" if "pooled" in formula else "kept all levels"] += 1

    def failed(self) -> None:
        self["could not be fitted"] += 1

    def __str__(self) -> str:
        return ", ".join(f"{count:,} {what}" for what, count in sorted(self.items()))
