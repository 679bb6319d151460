"""One year's rates from the mixed model of USRDS 2014, "Generalized Linear Models".

A report needs hundreds of fits. So counts come as arrays with an axis per factor, and the model's
columns are made without a formula. The likelihood is that of ``poisson_mixed``.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from string import ascii_lowercase
from typing import TypeVar

import numpy as np
from scipy.sparse import csr_array

from eskd.base.errors import FitError
from eskd.stats.frames import Flags, Floats, Integers
from eskd.stats.glm import fit_glm
from eskd.stats.laplace import LaplaceLikelihood
from eskd.stats.poisson_mixed import maximise_from
from eskd.stats.threads import single_threaded

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Smoothing:
    """A level, or a pair of levels, needs ``min_events`` in the years fitted to have a term."""

    year_weights: Sequence[float]
    min_events: int


@dataclass(frozen=True)
class Factor:
    """Crossed factors interact in pairs, and together make the cells of the random effect."""

    name: str
    levels: Sequence[str]
    is_ordered: bool
    is_crossed: bool


@dataclass(frozen=True)
class Smoothed:
    """``rates`` has an axis per factor, and a last one for the estimate and then each replicate.

    They are NaN at a level with no time at risk. ``has_own_term`` says for each factor's levels
    whether they had the events to be told from the others.
    """

    rates: Floats
    has_own_term: list[Flags]
    terms: str
    variance: float

    def average(self, weights: Floats, by: Sequence[int]) -> Floats:
        """Weighted means over the axes not in ``by``. NaN if a cell with weight has no rate."""
        over = tuple(axis for axis in range(weights.ndim) if axis not in by)
        axes = ascii_lowercase[: weights.ndim]
        kept = "".join(axes[axis] for axis in sorted(by))
        is_unknown = np.isnan(self.rates[..., 0])
        totals = np.where((is_unknown & (weights > 0)).any(over), 0, weights.sum(over))
        known = np.where(is_unknown[..., None], 0, self.rates) if is_unknown.any() else self.rates
        sums = np.einsum(f"{axes},{axes}R->{kept}R", weights, known)
        means: Floats = sums / np.where(totals > 0, totals, np.nan)[..., None]
        return means


class Outcomes(Counter[str]):
    """How a step's models went, for its note."""

    def fitted(self, terms: str) -> None:
        self["had rare levels pooled" if "pooled" in terms else "kept all levels"] += 1

    def failed(self) -> None:
        self["could not be fitted"] += 1

    def __str__(self) -> str:
        return ", ".join(f"{count:,} {what}" for what, count in sorted(self.items()))


@single_threaded
def smooth(
    events: Floats,
    exposure: Floats,
    factors: Sequence[Factor],
    smoothing: Smoothing,
    replicates: int,
    random: np.random.Generator,
) -> Smoothed:
    """The first axis of the counts is the year: that of the rates, and then each one before it."""
    window = Window(events, exposure, factors, smoothing)
    return window.with_fallback(lambda pairs: window.fit(pairs, replicates, random))


def pool_levels(events: Floats, is_seen: Flags, is_ordered: bool, min_events: int) -> Integers:
    """Each level's term, from 0, or -1 if it is not seen.

    The rarest joins its rarer neighbour if levels have an order, and otherwise the commonest.
    """
    groups = [[level] for level in np.flatnonzero(is_seen)]
    while len(groups) > 1:
        totals = [events[group].sum() for group in groups]
        rarest = int(np.argmin(totals))
        if totals[rarest] >= min_events:
            break
        others = [other for other in range(len(groups)) if other != rarest]
        if is_ordered:
            joined = min((o for o in others if abs(o - rarest) == 1), key=totals.__getitem__)
        else:
            joined = max(others, key=totals.__getitem__)
        groups[joined] += groups[rarest]
        del groups[rarest]
    terms = np.full(len(events), -1)
    for term, group in enumerate(groups):
        terms[group] = term
    return terms


class Window:
    """The years that are fitted. A place is a combination of levels, and a row a year at one.

    Terms that the events cannot support are given up in this order: a rare level is pooled, an
    interaction with a rare pair is dropped, and all interactions are if an estimate is still not
    finite. Raises FitError if that is not enough. A level with no time at risk has no term, unless
    ``needed`` flags a place that has it.
    """

    def __init__(
        self,
        events: Floats,
        exposure: Floats,
        factors: Sequence[Factor],
        smoothing: Smoothing,
        needed: Flags | None = None,
    ) -> None:
        weights = np.array(smoothing.year_weights, dtype=float)
        self.min_events = smoothing.min_events
        # An earlier year with no events has a rate of 0, and says nothing of the other terms.
        self.is_used = (weights > 0) & (events.reshape(len(events), -1).sum(axis=1) > 0)
        if not self.is_used[0] or events[self.is_used].sum() < self.min_events:
            raise FitError("There are too few events.")
        events, exposure, weights = (given[self.is_used] for given in (events, exposure, weights))
        self.factors, self.shape = factors, events.shape[1:]
        levels = np.indices(self.shape).reshape(len(factors), -1)
        events, exposure = events.reshape(len(weights), -1), exposure.reshape(len(weights), -1)
        self.year, self.place = np.nonzero(exposure)
        self.events, self.exposure = events[exposure > 0], exposure[exposure > 0]
        # Scaled so that a weighted count varies as much as a Poisson count with its mean. Otherwise
        # the cells seem to vary less than chance allows, and their variance is pulled towards 0.
        weights = weights[self.year]
        self.weights = weights * (weights @ self.exposure) / (weights**2 @ self.exposure)

        self.terms, self.has_own_term, self.pooled = [], [], []
        for factor, level, size in zip(factors, levels, self.shape, strict=True):
            counts = np.bincount(level[self.place], self.events, size).astype(float)
            is_seen = np.bincount(level[self.place], minlength=size) > 0
            if needed is not None:
                is_seen[level[needed.ravel()]] = True
            self.terms.append(
                pool_levels(counts, is_seen, factor.is_ordered, self.min_events)[level]
            )
            self.has_own_term.append(counts >= self.min_events)
            if (is_seen & (counts < self.min_events)).any():
                self.pooled.append(factor.name)
        self.crossed = [axis for axis, factor in enumerate(factors) if factor.is_crossed]
        self.cell = np.zeros(events.shape[1], dtype=np.int64)
        for axis in self.crossed:
            self.cell = self.cell * self.shape[axis] + levels[axis]

    def supported_pairs(self) -> list[tuple[int, int]]:
        pairs = []
        for a, b in combinations(self.crossed, 2):
            first, second = self.terms[a][self.place], self.terms[b][self.place]
            counts = np.zeros((first.max() + 1, second.max() + 1))
            np.add.at(counts, (first, second), self.events)
            if min(counts.shape) > 1 and counts.min() >= self.min_events:
                pairs.append((a, b))
        return pairs

    def with_fallback(self, fit: Callable[[Sequence[tuple[int, int]]], _Result]) -> _Result:
        pairs = self.supported_pairs()
        try:
            return fit(pairs)
        except FitError:
            if not pairs:
                raise
            return fit([])

    def columns(self, pairs: Sequence[tuple[int, int]]) -> tuple[Floats, Floats]:
        """The model's columns by place, and by row with those of the earlier years after them."""
        flags = [[terms == term for term in range(1, terms.max() + 1)] for terms in self.terms]
        columns = [np.ones(len(self.cell)), *(flag for own in flags for flag in own)]
        columns += [x & y for a, b in pairs for x, y in product(flags[a], flags[b])]
        by_place = np.column_stack(columns)
        earlier = self.year[:, None] == np.arange(1, self.year.max() + 1)
        return by_place, np.hstack([by_place[self.place], earlier])

    def fit(
        self, pairs: Sequence[tuple[int, int]], replicates: int, random: np.random.Generator
    ) -> Smoothed:
        by_place, matrix = self.columns(pairs)
        coefficients, effects, variance = self._maximise(matrix)

        fitted = self.exposure * np.exp(matrix @ coefficients + effects[self.cell[self.place]])
        drawn = np.zeros((len(self.events), 1 + replicates))
        drawn[:, 0], some = self.events, self.events > 0
        drawn[some, 1:] = random.poisson(self.events[some, None], (some.sum(), replicates))
        steps, effect_steps = self._one_step(matrix, fitted, variance, drawn)
        rates = by_place @ (coefficients[:, None] + steps)[: by_place.shape[1]]
        rates += (effects[:, None] + effect_steps)[self.cell]
        np.exp(rates, out=rates)
        # The pseudo-likelihood of GLIMMIX returns the year's events, and Laplace's a little less.
        now = self.year == 0
        rates *= drawn[now].sum(axis=0) / (self.exposure[now] @ rates[self.place[now]])
        rates[np.min(self.terms, axis=0) < 0] = np.nan
        return Smoothed(
            rates.reshape(*self.shape, -1), self.has_own_term, self.describe(pairs), variance
        )

    def _maximise(self, matrix: Floats) -> tuple[Floats, Floats, float]:
        """The coefficients, each cell's effect, and their variance."""
        arrays = matrix, self.events, self.exposure, self.weights
        plain = fit_glm(*arrays, require_all=True)
        likelihood = LaplaceLikelihood(arrays, self.cell[self.place], int(self.cell.max()) + 1)
        maximum, variance = plain.maximum, 0.0
        # At a variance of 0 the likelihood's slope is half this sum. Search only if it rises.
        fitted = likelihood.modes(maximum.estimates, 0).fitted
        if ((likelihood.events - fitted) ** 2 - fitted).sum() > 0:
            maximum, variance = maximise_from(plain, likelihood)
        return maximum.estimates, likelihood.modes(maximum.estimates, variance).effects, variance

    def _one_step(
        self, matrix: Floats, fitted: Floats, variance: float, drawn: Floats
    ) -> tuple[Floats, Floats]:
        """How the coefficients and the effects move with each column of counts.

        It is one Newton step on Henderson's equations from the fit, with the variance held.
        """
        rows = np.arange(len(fitted))
        by_cell = csr_array(
            (np.ones(len(rows)), (self.cell[self.place], rows)), (self.cell.max() + 1, len(rows))
        )
        weighted = (self.weights * fitted)[:, None] * matrix
        links = by_cell @ weighted
        shrink = variance / (1 + variance * links[:, :1])
        scores = self.weights[:, None] * (drawn - self.events[:, None])
        cell_scores = by_cell @ scores
        steps = np.linalg.solve(
            matrix.T @ weighted - links.T @ (shrink * links),
            matrix.T @ scores - links.T @ (shrink * cell_scores),
        )
        return steps, shrink * (cell_scores - links @ steps)

    def describe(self, pairs: Sequence[tuple[int, int]]) -> str:
        names = [factor.name for factor in self.factors]
        mains = [f"pooled({name})" if name in self.pooled else name for name in names]
        return " + ".join(["year", *mains, *(f"{names[a]}:{names[b]}" for a, b in pairs)])
