"""The logistic model behind a propensity score, which names what separates the two groups."""

import numpy as np

from eskd.base.errors import FitError
from eskd.stats.design import INTERCEPT, Design
from eskd.stats.frames import Flags, Floats
from eskd.stats.glm import fit_logistic
from eskd.stats.propensity.balance import covariates
from eskd.stats.result import Fit, drifting_terms, fit_fields
from eskd.stats.scaling import scale


def logistic(design: Design, outcome: Flags, name: str) -> tuple[Fit, Floats]:
    """The fit, and each row's log odds. Raises FitError if some outcomes are certain."""
    if not design.columns:
        raise FitError(f"The formula {design.formula!r} has no terms.")
    scaled = scale(design, centre=INTERCEPT in design.columns)
    maximum, separated = fit_logistic(scaled.matrix, outcome, names=design.names)
    if separated.any():
        terms = np.array(design.names)[drifting_terms(scaled, maximum)]
        causes = _separators(design, outcome)
        # If every row is certain, no coefficient is finite, and their names would say nothing.
        if not (causes and separated.all()):
            causes.append(f"no finite estimate exists for {', '.join(terms[terms != INTERCEPT])}")
        raise FitError(
            f"The covariates predict {name} with certainty in {separated.sum():,} of "
            f"{len(outcome):,} rows (separation): {'; '.join(causes)}. No weight can make up for "
            "that. Leave out those patients, merge levels or drop terms."
        )
    fields = fit_fields(design, scaled, maximum, outcome.astype(float), depth=4)
    return Fit(f"Logistic model of {name}", **fields), scaled.matrix @ maximum.estimates


def _separators(design: Design, outcome: Flags) -> list[str]:
    """The levels and numbers that separate the groups by themselves."""
    levels, numbers = [], []
    for term, values in covariates(design):
        first, second = values[outcome], values[~outcome]
        if not np.ptp(values):
            continue
        if np.isin(values, (0, 1)).all() and not (first.any() and second.any()):
            levels.append(term)
        elif first.min() >= second.max() or second.min() >= first.max():
            numbers.append(term)
    if levels:
        return [f"only one group has {', '.join(levels)}"]
    return [f"the groups do not overlap in {', '.join(numbers)}"] if numbers else []
