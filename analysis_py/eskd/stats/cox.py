"""The Cox proportional-hazards model."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from eskd.base.errors import FitError, ModelError
from eskd.stats.baseline import Baseline
from eskd.stats.cox_fit import CoxFit
from eskd.stats.design import make_design
from eskd.stats.formulas.functions import ROLES
from eskd.stats.frames import Data, group_codes, numbers, refuse
from eskd.stats.partial_likelihood import PartialLikelihood
from eskd.stats.result import fit_fields
from eskd.stats.risk_sets import RiskSets, sum_by
from eskd.stats.sandwich import sandwich
from eskd.stats.scaling import scale
from eskd.stats.threads import single_threaded
from eskd.stats.ties import tie
from eskd.stats.time_interactions import TimeFunction, TimeTerms, TimeVaryingLikelihood
from eskd.stats.weighting import ROBUST, note_fractional_weights


@single_threaded
def cox(
    data: Data,
    formula: str,
    *,
    time: str,
    event: str,
    entry: str | None = None,
    strata: str | Sequence[str] | None = None,
    cluster: str | None = None,
    weights: str | None = None,
    offset: str | None = None,
    ties: Literal["efron", "breslow"] = "efron",
    time_interactions: Mapping[str, TimeFunction] | None = None,
    robust: bool = False,
) -> CoxFit:
    """Fit a Cox model. A row is at risk on ``(entry, time]``, and ``entry`` defaults to 0.

    Parameters
    ----------
    data
        A pandas frame, an Arrow table or a DuckDB relation.
    formula
        A right-hand side, such as ``"age + sex * C(era)"``. It may hold ``strata(x)``,
        ``cluster(x)`` and ``offset(x)``.
    time, event, entry
        Columns: the exit time, 1 for an event at exit or 0 for none, and the entry time.
    strata
        One or more columns. Each combination has a baseline hazard of its own.
    cluster
        A column. If given, the errors are robust to dependence within it (HC0).
    weights, offset
        Columns of positive case weights, and of a fixed part of the log hazard ratio.
    time_interactions
        Terms of the formula whose effect changes with time, each with ``"log"``, ``"identity"``
        or a function of an array of times, such as ``lambda t: t > 365``. The work grows with
        the number of distinct values of those terms.
    robust
        Sandwich errors that take each row as one independent unit, as inverse-probability weights
        need. If a patient has several rows, give ``cluster`` instead.

    Raises
    ------
    ModelError
        For a bad formula, a row with no time at risk, or an event that is not 0 or 1.
    FitError
        If there are no events, or the fit does not converge.
    """
    if ties not in ("efron", "breslow"):
        raise ModelError(f"ties is {ties!r}. It must be 'efron' or 'breslow'.")
    strata = [strata] if isinstance(strata, str) else list(strata or ())
    others = [time, event, entry, cluster, weights, offset, *strata]
    design = make_design(data, formula, others, intercept=False, roles=ROLES)
    strata = list(dict.fromkeys([*strata, *design.parsed.roles.get("strata", ())]))
    cluster, offset = design.column_for("cluster", cluster), design.column_for("offset", offset)
    frame, rows = design.frame, len(design.frame)

    exits, events, entries = numbers(frame, time), numbers(frame, event), None
    if entry:
        exits, entries = tie(exits, numbers(frame, entry))
    else:
        (exits,) = tie(exits)
    refuse(
        exits <= (0 if entries is None else entries),
        f"{time} not after {entry or 0}, and so no time at risk. Starting and ending on one day "
        "is (0, 1].",
    )
    refuse((events != 0) & (events != 1), f"{event} neither 0 nor 1. Use 1 for the event.")
    case_weights = numbers(frame, weights) if weights else np.ones(rows)
    refuse(case_weights <= 0, f"{weights} not above 0. Filter such rows out.")
    if weights and not (robust or cluster):
        design = note_fractional_weights(design, case_weights, ROBUST)
    offsets = numbers(frame, offset) if offset else np.zeros(rows)
    if not events.any():
        raise FitError(f"There are no events: {event} is 0 in every row.")

    stratum, labels = group_codes(frame, strata) if strata else (None, None)
    sets = RiskSets(exits, events == 1, entries, stratum)
    timed = TimeTerms.of(design, time_interactions or {}, sets)
    extended = timed.extend(design, sets)
    scaled = scale(extended, centre=True)
    mean_offset = float(offsets.mean())
    parts = scaled.matrix, sets, events == 1, case_weights, offsets - mean_offset, ties == "efron"
    likelihood = (
        TimeVaryingLikelihood(*parts, terms=timed, design=design, scaled=scaled)
        if timed.names
        else PartialLikelihood(*parts)
    )
    maximum = likelihood.maximise(extended.names)
    baseline = Baseline(
        design, timed, scaled, likelihood, maximum.estimates, strata, labels, offset, mean_offset
    )

    covariance = None
    if cluster or robust:
        groups = group_codes(frame, [cluster])[0] if cluster else np.arange(rows)
        scores = likelihood.score_residuals(baseline.sums)
        totals = sum_by(groups, int(groups.max()) + 1, case_weights, scores)
        covariance = sandwich(maximum.covariance, totals)
    fields = fit_fields(extended, scaled, maximum, events, covariance=covariance)
    return CoxFit("Cox model", **fields, baseline=baseline)
