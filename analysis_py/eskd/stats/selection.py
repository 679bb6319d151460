"""Purposeful selection of covariates (Hosmer, Lemeshow and May), with a record of each step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np
import pandas as pd

from eskd.base.errors import ModelError
from eskd.stats.design import INTERCEPT
from eskd.stats.formulas.terms import parse
from eskd.stats.reporting import Result, announce
from eskd.stats.result import Fit

_STEP_COLUMNS = ["stage", "term", "action", "p_value", "change", "reason"]


@dataclass(frozen=True, repr=False)
class Selection(Result):
    """``terms`` are those of the ``final`` model.

    ``univariable`` has each ``term`` fitted alone: its ``chi_square``, ``df``, ``p_value`` and
    ``rows``. Those fits are in ``univariable_fits``. ``steps`` has a row per decision, in order:
    ``stage``, ``term``, ``action``, ``p_value``, ``change`` (the largest relative one in another
    coefficient, where confounding was checked) and ``reason``.
    """

    terms: tuple[str, ...]
    univariable: pd.DataFrame
    univariable_fits: dict[str, Fit]
    initial: Fit
    final: Fit
    steps: pd.DataFrame
    notes: tuple[str, ...]

    @property
    def description(self) -> str:
        return "Purposeful selection."

    @property
    def table(self) -> pd.DataFrame:
        return self.final.table

    @property
    def _printed(self) -> list[tuple[str, pd.DataFrame]]:
        final = "\n".join([self.final.description, *(f"Note: {n}" for n in self.final.notes)])
        return [(self.description, self.steps), (final, self.table)]


def purposeful_selection(
    fit: Callable[[str], Fit],
    candidates: Sequence[str],
    *,
    keep: Sequence[str] = (),
    entry: float = 0.25,
    stay: float = 0.05,
    confounding: float = 0.20,
) -> Selection:
    """Choose terms in three stages, by Wald tests of all of a term's estimable coefficients.

    1. Terms with p below ``entry`` when fitted alone make the initial model.
    2. Terms with p of ``stay`` or more leave one at a time, the largest p first. One stays as a
       confounder if its removal changes any other coefficient but the intercept by more than
       ``confounding`` of its value. After each removal, confounders are examined afresh.
    3. Terms that failed stage 1 are added one at a time, the smallest univariable p first, and stay
       if p is below ``stay``. Nothing is removed after that.

    Ties favour the term listed first. A term with no estimable coefficient counts as not
    significant. ``notes`` says so, and says if missing values left the models with different rows.
    The final model's errors take no account of the selection.

    Parameters
    ----------
    fit
        From a formula to a Fit: ``lambda formula: cox(data, formula, time="t", event="died")``.
    candidates
        Pieces of formula. One such as ``"age + I(age**2)"`` is tested and moved as a whole.
    keep
        Terms that are in every multivariable model, whether or not they are among ``candidates``.

    Raises
    ------
    ModelError
        For no candidates, a threshold out of range, or a candidate that is part of another term.
        An error from ``fit`` is raised as it is.

    References
    ----------
    Bursac Z, Gauss CH, Williams DK, Hosmer DW (2008). Purposeful selection of variables in logistic
    regression. Source Code for Biology and Medicine 3:17.

    Examples
    --------
    >>> cells = pd.DataFrame({"diabetes": [0, 0, 1, 1], "male": [0, 1, 0, 1], "years": 100})
    >>> cells["deaths"] = [20, 21, 41, 40]
    >>> def fit(formula):
    ...     return eskd.poisson(cells, formula, events="deaths", exposure="years")
    >>> eskd.purposeful_selection(fit, ["diabetes", "male"]).terms
    ('diabetes',)
    """
    if not (0 <= entry <= 1 and 0 <= stay <= 1 and confounding >= 0):
        raise ModelError("entry and stay must be from 0 to 1, and confounding at least 0.")
    candidates, keep = ([t] if isinstance(t, str) else list(t) for t in (candidates, keep))
    if not candidates:
        raise ModelError("There are no candidates.")
    search = _Search(fit, list(dict.fromkeys([*candidates, *keep])), keep)
    univariable = pd.DataFrame(
        {"term": term, **search.test(term, [term]), "rows": search.fit([term]).rows}
        for term in search.terms
    ).astype({"df": int})

    initial = search.screen(entry)
    model = search.reduce(initial, stay, confounding)
    model = search.add_back(model, [term for term in search.terms if term not in initial], stay)
    return Selection(
        tuple(search.in_order(model)),
        univariable,
        {term: search.fit([term]) for term in search.terms},
        search.fit(initial),
        search.fit(model),
        pd.DataFrame(search.steps, columns=_STEP_COLUMNS),
        announce(search.notes()),
    )


class _Search:
    """Fits each model once, and records the steps. A model is a list of the caller's terms."""

    def __init__(self, fit: Callable[[str], Fit], terms: list[str], keep: list[str]) -> None:
        self._fit, self.terms, self.keep = fit, terms, keep
        self.fits: dict[str, Fit] = {}
        self.steps: list[tuple[str, str, str, float, float, str]] = []
        self.parts = {}
        for term in terms:
            parts = parse(term, list(self.fit([term]).design.frame)).terms
            self.parts[term] = {part for part in parts if str(part) != "1"}
        for inner, outer in permutations(terms, 2):
            if inner not in keep and any(
                set(part.factors) <= set(whole.factors)
                for part in self.parts[inner]
                for whole in self.parts[outer]
            ):
                raise ModelError(
                    f"{inner} is part of {outer}, so it cannot be tested apart from it. Put it in "
                    "keep, or select the main effects first."
                )

    def in_order(self, model: list[str]) -> list[str]:
        return [term for term in self.terms if term in model]

    def fit(self, model: list[str]) -> Fit:
        formula = " + ".join(self.in_order(model)) or "1"
        if formula not in self.fits:
            self.fits[formula] = self._fit(formula)
        return self.fits[formula]

    def test(self, term: str, model: list[str]) -> pd.Series:
        fit = self.fit(model)
        estimable = _estimates(fit).index
        held = [names for part, names in fit.design.terms.items() if part in self.parts[term]]
        return fit.wald_test(*(name for names in held for name in names if name in estimable))

    def p_value(self, term: str, model: list[str]) -> float:
        return float(self.test(term, model)["p_value"])

    def rank(self, term: str, model: list[str]) -> tuple[float, int]:
        """Sorts the most significant first. Rounding error does not decide a tie."""
        p = self.p_value(term, model)
        return np.inf if np.isnan(p) else float(f"{p:.8g}"), self.terms.index(term)

    def screen(self, entry: float) -> list[str]:
        model = []
        for term in self.terms:
            p = self.p_value(term, [term])
            enters = term in self.keep or p < entry
            reason = "in keep" if term in self.keep else _verdict(p, entry)
            action = "entered" if enters else "set aside"
            self.steps.append(("univariable", term, action, p, np.nan, reason))
            if enters:
                model.append(term)
        return model

    def reduce(self, model: list[str], stay: float, confounding: float) -> list[str]:
        weak = [t for t in model if t not in self.keep and not self.p_value(t, model) < stay]
        for term in sorted(weak, key=lambda term: self.rank(term, model), reverse=True):
            p, rest = self.p_value(term, model), [other for other in model if other != term]
            change, changed = _largest_change(self.fit(model), self.fit(rest))
            reason = _verdict(p, stay)
            if changed:
                reason += f"; without it {changed} changes by {change:.1%}"
            action = "kept as confounder" if change > confounding else "removed"
            self.steps.append(("reduction", term, action, p, change, reason))
            if action == "removed":
                return self.reduce(rest, stay, confounding)
        return model

    def add_back(self, model: list[str], set_aside: list[str], stay: float) -> list[str]:
        for term in sorted(set_aside, key=lambda term: self.rank(term, [term])):
            p = self.p_value(term, [*model, term])
            action = "added" if p < stay else "left out"
            self.steps.append(("adding back", term, action, p, np.nan, _verdict(p, stay)))
            if p < stay:
                model = [*model, term]
        return model

    def notes(self) -> list[str]:
        notes = [
            f"{term} had no estimable coefficient in a model, and counted there as not significant."
            for _, term, _, p, _, _ in self.steps
            if np.isnan(p) and term not in self.keep
        ]
        rows = [fit.design.frame.index for fit in self.fits.values()]
        if not all(kept.equals(rows[0]) for kept in rows):
            notes.append(
                f"The models were fitted on different rows, from {min(map(len, rows)):,} to "
                f"{max(map(len, rows)):,} of them, because of missing values. Their coefficients "
                "can differ for that reason alone. Keep complete rows only, or impute."
            )
        return notes


def _estimates(fit: Fit) -> pd.Series:
    return fit.coefficients.set_index("term")["estimate"].dropna()


def _largest_change(full: Fit, reduced: Fit) -> tuple[float, str | None]:
    before, after = _estimates(full).drop(INTERCEPT, errors="ignore"), _estimates(reduced)
    changes = ((after - before) / before).abs().dropna()
    return (np.nan, None) if changes.empty else (float(changes.max()), str(changes.idxmax()))


def _verdict(p: float, threshold: float) -> str:
    if np.isnan(p):
        return "no estimable coefficient"
    return f"p {'<' if p < threshold else '>='} {threshold:g}"
