"""Stratified Cox models of one cohort, made simpler in a fixed order until they can be fitted.

First a level with no events is joined to another. Then covariates are dropped, from the last, until
each model has enough events for its coefficients and a finite estimate of each. There are some 150
fits of plain indicators, so they skip ``eskd.cox``, whose formulas would take most of the time.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from eskd.base.errors import FitError
from eskd.stats.frames import Flags, Floats, Integers
from eskd.stats.partial_likelihood import PartialLikelihood
from eskd.stats.result import DRIFTING
from eskd.stats.risk_sets import RiskSets
from eskd.stats.threads import single_threaded
from eskd.steps.levels import first_number, merge_rare_levels


@dataclass(frozen=True)
class Piece:
    """The model of one interval of follow-up. ``is_finite`` is of each coefficient.

    The last three have a value per slot of ``sets``: the baseline hazard, its variance, and the
    hazard times the mean covariates of those at risk.
    """

    coefficients: Floats
    covariance: Floats
    is_finite: Flags
    sets: RiskSets
    hazard: Floats
    variance: Floats
    hazard_x: Floats


@dataclass(frozen=True)
class Models:
    """An interval with no events has no piece. ``joined`` are the covariates with levels joined.

    ``reference`` has the reference population's distinct rows of the model matrix, and ``shares``
    the part of it that has each.
    """

    pieces: list[Piece]
    reference: Floats
    shares: Floats
    covariates: list[str]
    joined: list[str]
    dropped: list[str]


@dataclass(frozen=True)
class _Factor:
    """A covariate's indicator columns, in the cohort and in the reference population."""

    cohort: Flags
    reference: Flags
    levels: int

    @property
    def width(self) -> int:
        return int(self.cohort.shape[1])


@single_threaded
def fit_models(
    cohort: pd.DataFrame,
    reference: pd.DataFrame,
    covariates: Sequence[str],
    ends: Sequence[int],
    min_events: int,
) -> Models:
    """A model for each interval up to one of ``ends``, all with the same covariates.

    Both frames have the covariates and ``patients``. The cohort also has ``stratum``, ``exit_day``
    and ``has_event``. Under Breslow's ties a row of several patients is exactly their own rows.
    """
    exits, has_event = cohort["exit_day"].to_numpy(), cohort["has_event"].to_numpy()
    events = {
        (start, end): cohort["patients"].to_numpy() * (has_event & (exits > start) & (exits <= end))
        for start, end in pairwise([0, *ends])
    }
    events = {interval: counts for interval, counts in events.items() if counts.any()}
    offered = {
        name: _factor(cohort[name], reference[name], [*events.values()]) for name in covariates
    }
    factors = {name: factor for name, factor in offered.items() if factor.width}
    fewest = min((counts.sum() for counts in events.values()), default=0)
    while sum(factor.width for factor in factors.values()) * min_events > fewest:
        factors.popitem()

    while True:
        owners = [name for name, factor in factors.items() for _ in range(factor.width)]
        x = np.hstack([np.empty((len(cohort), 0)), *(own.cohort for own in factors.values())])
        try:
            pieces = [_fit(cohort, x, *interval, counts > 0) for interval, counts in events.items()]
        except FitError:
            factors.popitem()
            continue
        blamed = [column for piece in pieces for column in np.flatnonzero(~piece.is_finite)]
        if not blamed:
            break
        del factors[owners[max(blamed)]]

    x = np.hstack([np.empty((len(reference), 0)), *(own.reference for own in factors.values())])
    distinct, copies = np.unique(x, axis=0, return_inverse=True)
    patients = np.bincount(copies, reference["patients"])
    return Models(
        pieces=pieces,
        reference=distinct,
        shares=patients / patients.sum(),
        covariates=list(factors),
        joined=[name for name, factor in factors.items() if factor.width + 1 < factor.levels],
        dropped=[name for name, own in offered.items() if own.levels > 1 and name not in factors],
    )


def _factor(cohort: pd.Series, reference: pd.Series, events: Sequence[Floats]) -> _Factor:
    """A level is merged into another unless it has an event in every interval."""
    found = [pd.factorize(column) for column in (cohort, reference)]
    levels = sorted({level for _, own in found for level in own.tolist()})
    levels.sort(key=first_number)
    codes: list[Integers] = [np.array([*map(levels.index, own)])[rows] for rows, own in found]
    by_interval = [np.bincount(codes[0], own, len(levels)) for own in events]
    fewest = np.min(by_interval, axis=0) if events else np.zeros(len(levels))
    is_age = cohort.name == "age_group"
    merged = merge_rare_levels(fewest, 1, into="nearest_common" if is_age else "commonest")
    in_cohort, in_reference = (merged[own, None] == np.arange(1, merged.max() + 1) for own in codes)
    return _Factor(in_cohort, in_reference, len(levels))


def _fit(cohort: pd.DataFrame, x: Floats, start: int, end: int, event: Flags) -> Piece:
    rows = cohort["exit_day"].to_numpy() > start
    exits, weights = (cohort[name].to_numpy(float)[rows] for name in ("exit_day", "patients"))
    strata = cohort["stratum"].to_numpy(np.intp)[rows]
    sets = RiskSets(np.minimum(exits, end), event[rows], stratum=strata)
    likelihood = PartialLikelihood(
        x[rows], sets, event[rows], weights, np.zeros(len(exits)), efron=False
    )
    maximum = likelihood.maximise([])
    sums = likelihood.sums(maximum.estimates)
    return Piece(
        coefficients=maximum.estimates,
        covariance=maximum.covariance,
        is_finite=maximum.free & (np.abs(maximum.drift).max(axis=1, initial=0) <= DRIFTING),
        sets=sets,
        hazard=sums.hazard,
        variance=sums.squares[0],
        hazard_x=sums.hazard_x,
    )
