"""The terms of the models of facilities: those that the data supports, and why not the others."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from eskd.stats.frames import Flags, Floats
from eskd.steps.levels import reference_level


@dataclass(frozen=True)
class Adjustment:
    """``factors`` gives each one's reference level. The line in age may bend at two ages.

    A term needs ``min_events`` with it, and as many without.
    """

    factors: Mapping[str, str]
    young_age: int
    old_age: int
    conditions: int
    min_events: int


@dataclass(frozen=True)
class Term:
    """``values`` is None for a reference level, and for a term that is ``left_out``."""

    covariate: str
    level: str
    values: Floats | None = None
    events: int | None = None
    left_out: str | None = None
    is_reference: bool = False

    def without(self, reason: str) -> "Term":
        return replace(self, values=None, left_out=reason)


def patient_terms(rows: pd.DataFrame, wanted: Adjustment) -> list[Term]:
    """No row is dropped: unknown is a level, and a level that is left out joins the reference."""
    events = rows["events"].to_numpy()
    terms = list(_age_terms(rows["age"].astype(float), events, wanted))
    for covariate in wanted.factors:
        terms += _factor_terms(covariate, rows[covariate], events, wanted)
    return [*terms, *_condition_terms(rows["conditions"], events, wanted)]


def population_term(rows: pd.DataFrame) -> Term:
    logs = np.log(rows["population_death_rate"].astype(float))
    term = Term("population_death_rate", "logarithm")
    if logs.isna().all():
        return term.without("not_recorded")
    if logs.max() - logs.min() < 1e-9:
        return term.without("never_varies")
    return replace(term, values=_filled(logs), events=int(rows["events"].sum()))


def _filled(values: pd.Series) -> Floats:
    return np.asarray(values.fillna(values.median()), dtype=float)


def _supported(
    covariate: str, level: str, values: Floats | Flags, events: Floats, fewest: int
) -> Term:
    held = int(events[values != 0].sum())
    term = Term(covariate, level, values.astype(float), held)
    return term if fewest <= held <= events.sum() - fewest else term.without("too_few_events")


def _age_terms(ages: pd.Series, events: Floats, wanted: Adjustment) -> Iterator[Term]:
    if ages.isna().all():
        yield Term("age", "all", left_out="not_recorded")
        return
    years, young, old = _filled(ages), wanted.young_age, wanted.old_age
    yield Term("age", "per_decade", (years - old) / 10, int(events.sum()))
    for level, values in (
        (f"per_decade_under_{young}", np.maximum(young - years, 0) / 10),
        (f"per_decade_over_{old}", np.maximum(years - old, 0) / 10),
        ("unknown", ages.isna().to_numpy()),
    ):
        if values.any():
            yield _supported("age", level, values, events, wanted.min_events)


def _factor_terms(
    covariate: str, given: pd.Series, events: Floats, wanted: Adjustment
) -> Iterator[Term]:
    codes, levels = pd.factorize(given.astype(object).fillna("unknown"), sort=True)
    if len(levels) == 1:
        reason = "not_recorded" if levels[0] == "unknown" else "never_varies"
        yield Term(covariate, "all", left_out=reason)
        return
    totals = pd.Series(np.bincount(codes, events), levels)
    reference = reference_level(totals, wanted.factors[covariate], wanted.min_events)
    yield Term(covariate, reference, events=int(totals[reference]), is_reference=True)
    for code, level in enumerate(levels):
        if level != reference:
            yield _supported(covariate, level, codes == code, events, wanted.min_events)


def _condition_terms(given: pd.Series, events: Floats, wanted: Adjustment) -> Iterator[Term]:
    """Only the conditions with the most events, since a registry may record thousands."""
    codes, lists = pd.factorize(given.astype(object).fillna(""))
    held = pd.Series(lists).str.split().explode().dropna()
    totals = (
        pd.Series(np.bincount(codes, events)[held.index], held.to_numpy()).groupby(level=0).sum()
    )
    if totals.empty:
        yield Term("comorbidity", "all", left_out="not_recorded")
    for name in sorted(
        totals.sort_values(ascending=False, kind="stable").index[: wanted.conditions]
    ):
        yield _supported(
            "comorbidity", name, np.isin(codes, held.index[held == name]), events, wanted.min_events
        )
    if len(totals) > wanted.conditions:
        yield Term("comorbidity", "rarer conditions", left_out="too_many_conditions")
