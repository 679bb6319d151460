"""The Cox proportional-hazards model."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from eskd.base.errors import FitError, ModelError
from eskd.stats.arguments import name_list
from eskd.stats.baseline import Baseline
from eskd.stats.cox_fit import CoxFit
from eskd.stats.design import make_design
from eskd.stats.formulas.functions import ROLES
from eskd.stats.frailty.baseline import FrailtyBaseline
from eskd.stats.frailty.estimates import Frailty, refuse_with_frailty
from eskd.stats.frailty.fit import FrailtyFit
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
    frailty: str | None = None,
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
        A column. If given, the standard errors are robust to dependence within it (HC0).
    weights, offset
        Columns of positive case weights, and of a fixed part of the log hazard ratio.
    time_interactions
        Terms of the formula whose effect changes with time, each with ``"log"``, ``"identity"``
        or a function of an array of times, such as ``lambda t: t > 365``. The work grows with
        the number of distinct values of those terms.
    robust
        Robust standard errors that take each row as one independent unit, as inverse-probability
        weights need. If a patient has several rows, give ``cluster`` instead.
    frailty
        A column, such as the centre. The rows with each of its values share a gamma frailty, whose
        variance maximises the marginal likelihood. The result also has ``frailty_variance``,
        ``frailty_variance_interval``, ``frailty_test()`` and ``frailties``. It cannot be combined
        with ``weights``, ``cluster``, ``robust`` or ``time_interactions``.

    Raises
    ------
    ModelError
        For a bad formula, a row with no time at risk, or an event that is not 0 or 1.
    FitError
        If there are no events, or the fit does not converge.

    References
    ----------
    Cox DR (1972). Regression models and life-tables. Journal of the Royal Statistical Society B
    34:187-220.

    Therneau TM, Grambsch PM (2000). Modeling Survival Data: Extending the Cox Model. Springer.

    Therneau TM, Grambsch PM, Pankratz VS (2003). Penalized survival models and frailty. Journal of
    Computational and Graphical Statistics 12:156-175.

    Examples
    --------
    >>> data = pd.DataFrame({"day": range(1, 13), "died": 1, "diabetes": [1, 1, 0] * 4})
    >>> fit = eskd.cox(data, "diabetes", time="day", event="died")
    >>> fit.coefficients[["term", "ratio", "lower", "upper"]].round(2)
           term  ratio  lower  upper
    0  diabetes   1.73   0.45   6.56
    >>> data["unit"] = list("AAAABABBCBCC")
    >>> fit = eskd.cox(data, "diabetes", time="day", event="died", frailty="unit")
    >>> fit.frailties[["unit", "frailty", "events"]].round(2)
      unit  frailty  events
    0    A     2.44       5
    1    B     0.40       4
    2    C     0.16       3
    """
    if ties not in ("efron", "breslow"):
        raise ModelError(f"ties is {ties!r}. It must be 'efron' or 'breslow'.")
    if not isinstance(frailty, str | None):
        raise ModelError(f"frailty is {frailty!r}. It must name one column, such as 'centre'.")
    if isinstance(robust, str):
        raise ModelError(f"robust must be True or False. For a column, give cluster={robust!r}.")
    strata = name_list(strata)
    others = [time, event, entry, cluster, weights, offset, frailty, *strata]
    design = make_design(data, formula, others, intercept=False, roles=ROLES)
    strata = name_list([*strata, *design.parsed.roles.get("strata", ())])
    cluster, offset = design.column_for("cluster", cluster), design.column_for("offset", offset)
    frame, rows = design.frame, len(design.frame)
    if frailty is not None:
        options = {"weights": weights, "cluster": cluster, "robust": robust}
        refuse_with_frailty(frailty, design, **options, time_interactions=time_interactions)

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
    rest = strata, labels, offset, mean_offset
    if frailty is not None:
        fitted = Frailty.fit(design, frailty, likelihood, maximum)
        maximum, given = fitted.solution.maximum, fitted.conditional_likelihood
        shared = FrailtyBaseline(
            design, timed, scaled, given, maximum.estimates, *rest, frailty=fitted
        )
        noted = replace(design, notes=[*design.notes, *fitted.notes])
        fields = fit_fields(noted, scaled, maximum, events)
        return FrailtyFit(f"Cox model with a gamma frailty by {frailty}", **fields, baseline=shared)

    baseline = Baseline(design, timed, scaled, likelihood, maximum.estimates, *rest)
    covariance = groups = None
    if cluster or robust:
        groups = group_codes(frame, [cluster])[0] if cluster else np.arange(rows)
        scores = likelihood.score_residuals(baseline.sums)
        totals = sum_by(groups, int(groups.max()) + 1, case_weights, scores)
        covariance = sandwich(maximum.covariance, totals)
    fields = fit_fields(extended, scaled, maximum, events, covariance=covariance)
    return CoxFit("Cox model", **fields, baseline=baseline, units=groups)
