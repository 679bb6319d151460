"""The shared frailties of a Cox model: what they can go with, and their estimates."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from eskd.base.errors import ModelError
from eskd.stats.design import Design
from eskd.stats.frailty.information import FrailtyInformation
from eskd.stats.frailty.likelihood import FrailtyLikelihood, Solution
from eskd.stats.frames import Floats, Integers, group_codes
from eskd.stats.newton import Maximum
from eskd.stats.partial_likelihood import PartialLikelihood
from eskd.stats.threads import single_threaded

# The most numbers in a matrix of groups by groups, or of groups by a stratum's event times.
_MOST_CELLS = 8_000**2
# With fewer groups than this to a stratum, the variance can be estimated far too low.
_FEW_GROUPS = 10

_INSTEAD = {
    "weights": "Give a row for each patient, or keep the weights and use cluster= for the groups.",
    "cluster": "The frailty already allows for dependence within its groups. Keep one of the two.",
    "robust": "The frailty already allows for dependence within its groups. Keep one of the two.",
    "time_interactions": "Split the rows at chosen times, give entry=, and write the interaction "
    "with the period in the formula.",
}


def refuse_with_frailty(column: str, design: Design, **options: object) -> None:
    """Raises ModelError if any of these options is in use, or the groups are also a covariate."""
    for name, value in options.items():
        if value:
            raise ModelError(f"A model with a frailty cannot take {name}. {_INSTEAD[name]}")
    if column in design.variables:
        raise ModelError(f"{column} is both the frailty and in the formula. Keep one of the two.")


@dataclass(frozen=True)
class Frailty:
    """The fitted frailties of the values of ``column``, which are ``labels``."""

    column: str
    labels: pd.Index
    likelihood: FrailtyLikelihood
    solution: Solution

    @classmethod
    def fit(cls, design: Design, column: str, partial: PartialLikelihood, plain: Maximum) -> Self:
        """Raises ModelError unless some stratum has two groups to compare."""
        groups, labels = group_codes(design.frame, [column])
        strata = partial.sets.row_stratum
        if _is_nested(strata, groups):
            raise ModelError(
                f"{column} has only one value{' in each stratum' if strata.any() else ''}, so its "
                "frailty cannot be told from the baseline hazard. Leave out the frailty."
            )
        likelihood = FrailtyLikelihood(partial, plain, groups, design.names)
        return cls(column, labels, likelihood, likelihood.maximise())

    @property
    def notes(self) -> list[str]:
        notes, strata = [], self.likelihood.partial.sets.row_stratum
        if not self.solution.variance:
            notes.append(
                f"The variance of the frailty is estimated as 0: the values of {self.column} "
                "differ no more than chance would explain. The fit is that of a Cox model with no "
                "frailty."
            )
        are_few = strata.any() and len(self.labels) < _FEW_GROUPS * (strata.max() + 1)
        if are_few and _is_nested(self.likelihood.groups, strata):
            notes.append(
                f"Each {self.column} lies in one stratum, and the strata have fewer than "
                f"{_FEW_GROUPS} on average. Their baseline hazards take up part of the frailty, so "
                "its variance is underestimated. Use fewer strata."
            )
        return notes

    @cached_property
    def conditional_likelihood(self) -> PartialLikelihood:
        return self.likelihood.given(self.solution.log_frailties)

    @cached_property
    def information(self) -> FrailtyInformation:
        best = self.solution
        sums = self.conditional_likelihood.sums(best.maximum.estimates)
        return self.likelihood.information(sums, best.log_frailties, best.variance)

    @cached_property
    @single_threaded
    def covariance(self) -> Floats:
        """The covariance of the scaled coefficients and then the log frailties."""
        own, slopes = self.solution.maximum.covariance, self.information.slopes
        crossed, frailties = slopes @ own, self.information.inverse()
        frailties += crossed @ slopes.T
        return np.block([[own, crossed.T], [crossed, frailties]])

    @single_threaded
    def log_std_errors(self) -> Floats:
        """The standard errors of the log frailties."""
        own = self.solution.maximum.covariance
        if not self.solution.variance:
            return np.full(len(self.labels), np.nan)
        if len(self.labels) ** 2 <= _MOST_CELLS:
            return np.sqrt(self.covariance.diagonal()[len(own) :])
        slopes = self.information.slopes
        return np.asarray(np.sqrt(1 / self.information.diagonal + (slopes @ own * slopes).sum(1)))

    @property
    def is_too_large(self) -> bool:
        """Whether predictions must go without standard errors."""
        longest = np.bincount(self.likelihood.partial.sets.stratum).max()
        cells = len(self.labels) * max(len(self.labels), longest)
        return bool(self.solution.variance and cells > _MOST_CELLS)

    @property
    def adds_terms(self) -> bool:
        """Whether the standard errors of predictions have a term for each log frailty."""
        return bool(self.solution.variance) and not self.is_too_large


def _is_nested(inner: Integers, outer: Integers) -> bool:
    """Whether all the rows with one ``inner`` code have the same ``outer`` code."""
    some_outer = np.zeros(inner.max() + 1, dtype=np.intp)
    some_outer[inner] = outer
    return np.array_equal(some_outer[inner], outer)
