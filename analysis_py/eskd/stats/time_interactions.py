"""Cox terms of the form x * g(t), fitted without a row for each subject and event time.

Rows with the same values of x share a *pattern*. Within one, x * g(t) depends on the slot alone, so
the usual sums over risk sets serve, with a factor per slot.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np
from formulaic.parser.types import Factor, Term

from eskd.base.errors import ModelError
from eskd.stats.design import Design
from eskd.stats.frames import Floats, Integers
from eskd.stats.groups import rows_by_group
from eskd.stats.partial_likelihood import PartialLikelihood, Sums
from eskd.stats.risk_sets import ALL, RiskSets, Rows
from eskd.stats.scaling import Scaled, weighted_gram

TimeFunction: TypeAlias = Literal["log", "identity"] | Callable[[Floats], Any]

_NAMED: dict[str, tuple[str, Callable[[Floats], Any]]] = {
    "log": ("log(time)", np.log),
    "identity": ("time", np.asarray),
}


def at_slots(function: TimeFunction, sets: RiskSets) -> tuple[str, Floats]:
    """A name for the function of time, and its value in each slot (0 in the empty ones)."""
    if not callable(function) and function not in _NAMED:
        raise ModelError(f"{function!r} is no function of time. Use 'log', 'identity' or your own.")
    name, evaluate = ("f(time)", function) if callable(function) else _NAMED[function]
    values, is_real = np.zeros(sets.size), np.isfinite(sets.time)
    with np.errstate(all="ignore"):
        values[is_real] = evaluate(sets.time[is_real])
    if not np.isfinite(values).all():
        raise ModelError(f"{name} is not finite at every event time. Choose another function.")
    return name, values


@dataclass(frozen=True)
class TimeTerms:
    """Each is column ``sources[k]`` of the design, less its mean, times ``of_time[:, k]``.

    Centring changes only the baseline hazard, and keeps the risks in range.
    """

    terms: dict[Term, list[str]]
    sources: list[int]
    means: Floats
    of_time: Floats

    @classmethod
    def of(cls, design: Design, wanted: Mapping[str, TimeFunction], sets: RiskSets) -> "TimeTerms":
        known = {str(term): term for term in design.terms}
        terms, sources, of_time = {}, [], []
        for label, function in wanted.items():
            if label not in known:
                raise ModelError(
                    f"time_interactions names {label}, which is not a term of the formula. "
                    f"The terms are: {', '.join(known)}."
                )
            name, values = at_slots(function, sets)
            columns = design.terms[known[label]]
            term = Term([*known[label].factors, Factor(name, eval_method="literal")])
            terms[term] = [f"{column}:{name}" for column in columns]
            for taken in set(terms[term]) & set(design.names):
                raise ModelError(
                    f"Two coefficients would be named {taken}. Rename the column time."
                )
            sources += [design.names.index(column) for column in columns]
            of_time += [values] * len(columns)
        means = np.array([design.columns[design.names[source]].mean() for source in sources])
        return cls(terms, sources, means, np.reshape(of_time, (len(sources), sets.size)).T)

    @property
    def names(self) -> list[str]:
        return [name for names in self.terms.values() for name in names]

    def values(self, design: Design) -> Floats:
        """The source columns."""
        return np.column_stack([design.columns[design.names[source]] for source in self.sources])

    def extend(self, design: Design, sets: RiskSets) -> Design:
        """The design with these terms at each row's last slot, which is that of its event."""
        if not self.sources:
            return design
        last = (self.values(design) - self.means) * self.of_time[sets.exit_slot]
        columns = design.columns | dict(zip(self.names, last.T, strict=True))
        return replace(design, columns=columns, terms=design.terms | self.terms)

    def scaled(self, pattern: Floats, scaled: Scaled, slots: Rows = ALL) -> Floats:
        """A pattern's terms in each slot, in the units of the fit."""
        own = slice(len(scaled.means) - len(self.sources), None)
        values = (pattern - self.means) * self.of_time[slots]
        return np.asarray((values - scaled.means[own]) / scaled.ranges[own])


class TimeVaryingLikelihood(PartialLikelihood):
    """``x`` ends with the time terms at each row's exit, which is right for its own event."""

    def __init__(self, *parts: Any, terms: TimeTerms, design: Design, scaled: Scaled) -> None:
        super().__init__(*parts)
        self._terms, self._scaled, self._fixed = terms, scaled, len(design.columns)
        self._patterns, groups = np.unique(terms.values(design), axis=0, return_inverse=True)
        self._rows = rows_by_group(groups)

    def _each_pattern(
        self, coefficients: Floats
    ) -> Iterator[tuple[Integers, Floats, Floats, Floats, Floats]]:
        """Its rows, their fixed covariates and risks, and by slot its time terms and their risk."""
        fixed, varying = coefficients[: self._fixed], coefficients[self._fixed :]
        for pattern, rows in zip(self._patterns, self._rows, strict=True):
            x, z = self.x[rows, : self._fixed], self._terms.scaled(pattern, self._scaled)
            yield rows, x, np.exp(x @ fixed + self.offset[rows]), z, np.exp(z @ varying)

    def _at_risk(self, coefficients: Floats, *_: Floats) -> tuple[Floats, Floats]:
        total, total_x = np.zeros(self.sets.size), np.zeros((self.sets.size, self.x.shape[1]))
        for rows, x, risk, z, factor in self._each_pattern(coefficients):
            weighted = risk * self.weights[rows]
            at_risk = factor * self.sets.sum_at_risk(weighted, None, rows)
            total += at_risk
            total_x[:, : self._fixed] += factor[:, None] * self.sets.sum_at_risk(weighted, x, rows)
            total_x[:, self._fixed :] += at_risk[:, None] * z
        return total, total_x

    def _second_moment(self, sums: Sums) -> Floats:
        moment = -weighted_gram(self.x, self._spared(sums) * self.weights)
        fixed, varying = slice(self._fixed), slice(self._fixed, None)
        for rows, x, risk, z, factor in self._each_pattern(sums.coefficients):
            weighted, hazard = risk * self.weights[rows], factor * sums.hazard
            crossed = (x.T * weighted) @ self.sets.accrued(hazard[:, None] * z, rows)
            moment[fixed, fixed] += weighted_gram(x, weighted * self.sets.accrued(hazard, rows))
            moment[fixed, varying] += crossed
            moment[varying, fixed] += crossed.T
            at_risk = self.sets.sum_at_risk(weighted, None, rows)
            moment[varying, varying] += weighted_gram(z, hazard * at_risk)
        return moment

    def expected_events(self, sums: Sums) -> Floats:
        expected = -self._spared(sums)
        for rows, _, risk, _, factor in self._each_pattern(sums.coefficients):
            expected[rows] += risk * self.sets.accrued(factor * sums.hazard, rows)
        return expected

    def score_residuals(self, sums: Sums) -> Floats:
        scores, hazard_x = self.x * self._spared(sums)[:, None], sums.hazard_x
        scores[self.event_rows] += self.schoenfeld_residuals(sums)
        scores[self.event_rows] -= (
            sums.risk[self.event_rows, None] * sums.tied_hazard_x[self.event_slots]
        )
        for rows, x, risk, z, factor in self._each_pattern(sums.coefficients):
            hazard = (factor * sums.hazard)[:, None]
            own = np.hstack(
                [x * self.sets.accrued(hazard, rows), self.sets.accrued(hazard * z, rows)]
            )
            scores[rows] += risk[:, None] * (
                self.sets.accrued(factor[:, None] * hazard_x, rows) - own
            )
        return scores

    def _spared(self, sums: Sums) -> Floats:
        """What Efron's method takes from the expected events of each row with a tied event."""
        return self.event * sums.risk * sums.tied_hazard[self.sets.exit_slot]
