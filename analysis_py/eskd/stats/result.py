"""A fitted model, and the notes that name what it could not estimate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtr

from eskd.base.errors import ModelError
from eskd.stats.design import Design
from eskd.stats.frames import Flags, Floats
from eskd.stats.intervals import Z95
from eskd.stats.newton import Maximum, independent_columns
from eskd.stats.ratio_curve import Comparisons, RatioModel
from eskd.stats.reporting import announce
from eskd.stats.scaling import Scaled

COEFFICIENT_COLUMNS = ["term", "estimate", "std_error", "ratio", "lower", "upper", "p_value"]

# A coefficient's name, or weights on several: {"race[T.black]": 1, "race[T.white]": -1}.
Contrast: TypeAlias = str | Mapping[str, float]

# A term that still moves its log ratio this much a step, at a level likelihood, has no estimate.
DRIFTING = 0.01


@dataclass(frozen=True, repr=False)
class Fit(RatioModel):
    """``coefficients`` has a row per term, with the 95% Wald confidence interval of its ``ratio``.
    Its ``attrs["events"]`` has the events at which each term is not zero, and
    ``attrs["references"]`` the reference level of each factor.

    A term that cannot be estimated is NaN there and in ``covariance``, and ``notes`` says why.
    Predictions use ``working_estimates`` and ``working_covariance``, in which a redundant term is
    zero and an infinite one is wherever the fit left it. ``maximum`` is in the units of the fit,
    and has the model-based covariance.
    """

    method: str
    design: Design
    coefficients: pd.DataFrame
    covariance: pd.DataFrame
    log_likelihood: float
    events: float
    notes: tuple[str, ...]
    working_estimates: Floats
    working_covariance: Floats
    maximum: Maximum

    @property
    def rows(self) -> int:
        return len(self.design.frame)

    @property
    def description(self) -> str:
        size = f"{self.rows:,} rows, {self.events:,.10g} events"
        text = f"{self.method} on {self.design.formula}: {size}."
        references = ", ".join(
            f"{name} = {level}" for name, level in self.design.references.items()
        )
        return f"{text} Reference levels: {references}." if references else text

    @property
    def table(self) -> pd.DataFrame:
        return self.coefficients

    def wald_tests(self) -> pd.DataFrame:
        """A row per term of the formula, testing that all its estimable coefficients are zero."""
        estimable = set(self.coefficients.dropna(subset="estimate")["term"])
        rows = [
            {"term": str(term), **self._wald([{name: 1} for name in names if name in estimable])}
            for term, names in self.design.terms.items()
            if str(term) != "1"
        ]
        return pd.DataFrame(rows, columns=["term", "chi_square", "df", "p_value"])

    def wald_test(self, *contrasts: Contrast) -> pd.Series:
        """The joint test that each contrast is zero: ``chi_square``, ``df`` and ``p_value``."""
        return pd.Series(self._wald(contrasts))

    def contrast(self, weights: Contrast) -> pd.Series:
        """A weighted sum of coefficients, in the form of a row of ``coefficients``."""
        estimates, covariance = self._combine([weights])
        return wald_table(["contrast"], estimates, np.sqrt(covariance[0])).iloc[0].drop("term")

    def _curve_design(self, covariate: str) -> Design:
        return self.design

    def _compare(self, comparisons: Comparisons) -> pd.DataFrame:
        contrasts = comparisons.contrasts(self._curve_design(comparisons.covariate))
        # Terms that interact with time come last, and belong to other covariates.
        own = slice(contrasts.shape[1])
        unknown = contrasts[:, self.coefficients["estimate"].isna().to_numpy()[own]].any(axis=1)
        contrasts[unknown] = np.nan
        variances = (contrasts @ self.working_covariance[own, own] * contrasts).sum(axis=1)
        estimates, errors = contrasts @ self.working_estimates[own], np.sqrt(np.abs(variances))
        table = wald_table([comparisons.covariate] * len(estimates), estimates, errors)
        return table.assign(events=round(self.events))

    def _combine(self, contrasts: Sequence[Contrast]) -> tuple[Floats, Floats]:
        names = self.design.names
        matrix = np.zeros((len(contrasts), len(names)))
        for row, contrast in zip(matrix, contrasts, strict=True):
            for name, weight in ({contrast: 1} if isinstance(contrast, str) else contrast).items():
                if name not in names:
                    raise ModelError(f"There is no term {name}. The terms are: {', '.join(names)}.")
                row[names.index(name)] = weight
        used = matrix.any(axis=0)
        matrix, estimates = matrix[:, used], self.coefficients["estimate"].to_numpy()[used]
        return matrix @ estimates, matrix @ self.covariance.loc[used, used].to_numpy() @ matrix.T

    def _wald(self, contrasts: Sequence[Contrast]) -> dict[str, float]:
        return chi_square_test(*self._combine(contrasts))


def chi_square_test(values: Floats, covariance: Floats) -> dict[str, float]:
    """The test that normal values have mean zero. One that follows from others adds no freedom."""
    if not len(values) or np.isnan(values).any():
        return {"chi_square": np.nan, "df": 0, "p_value": np.nan}
    free = independent_columns(covariance)
    statistic = values[free] @ np.linalg.solve(covariance[np.ix_(free, free)], values[free])
    df = int(free.sum())
    return {"chi_square": float(statistic), "df": df, "p_value": float(chdtrc(df, statistic))}


def wald_table(terms: list[str], estimates: Floats, errors: Floats) -> pd.DataFrame:
    with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
        ratios = [np.exp(estimates + side * Z95 * errors) for side in (0, -1, 1)]
        columns = [terms, estimates, errors, *ratios, 2 * ndtr(-np.abs(estimates / errors))]
    return pd.DataFrame(dict(zip(COEFFICIENT_COLUMNS, columns, strict=True)))


def fit_fields(
    design: Design,
    scaled: Scaled,
    maximum: Maximum,
    events: Floats,
    *,
    covariance: Floats | None = None,
    expected: Floats | None = None,
    depth: int = 3,
) -> dict[str, Any]:
    """The fields of a Fit but ``method``, in the design's units. Warns of each note.

    ``covariance`` replaces that of the maximum, and is in its units. The user's call is
    ``depth`` frames up.
    """
    names = np.array(design.names, dtype=object)
    estimates = scaled.unscale @ maximum.estimates
    covariance = maximum.covariance if covariance is None else covariance
    covariance = scaled.unscale @ covariance @ scaled.unscale.T
    drifting = drifting_terms(scaled, maximum)

    notes = list(design.notes)
    if not maximum.free.all():
        notes.append(f"Left out as constant or redundant: {', '.join(names[~maximum.free])}.")
    if drifting.any():
        notes.append(_explain_drift(design, drifting, events, expected))

    working = {"working_estimates": estimates.copy(), "working_covariance": covariance.copy()}
    unknown = drifting | ~maximum.free
    estimates[unknown] = covariance[unknown] = covariance[:, unknown] = np.nan
    # A robust variance of 0 can come out a rounding error below it.
    coefficients = wald_table(design.names, estimates, np.sqrt(np.diag(covariance).clip(min=0)))
    coefficients.attrs["events"] = _events_by_term(design, events)
    coefficients.attrs["references"] = dict(design.references)
    return {
        "design": design,
        "coefficients": coefficients,
        "covariance": pd.DataFrame(covariance, index=design.names, columns=design.names),
        "log_likelihood": maximum.log_likelihood,
        "events": float(events.sum()),
        "notes": announce(notes, depth),
        "maximum": maximum,
        **working,
    }


def _events_by_term(design: Design, events: Floats) -> dict[str, int]:
    """The events in the rows where each column is not zero. Flags are the quicker to count."""
    flags, columns = events != 0, design.columns.items()
    if np.array_equal(flags, events):
        return {name: int(np.count_nonzero(flags & (values != 0))) for name, values in columns}
    return {name: int(events[values != 0].sum()) for name, values in columns}


def drifting_terms(scaled: Scaled, maximum: Maximum) -> Flags:
    """The coefficients that have no finite estimate."""
    drift = scaled.unscale @ maximum.drift * scaled.ranges[:, None]
    return np.asarray(np.abs(drift).max(axis=1, initial=0) > DRIFTING)


def _explain_drift(design: Design, drifting: Flags, events: Floats, expected: Floats | None) -> str:
    names = [name for name, drifts in zip(design.names, drifting, strict=True) if drifts]
    surplus = pd.Series(events if expected is None else events - expected, design.frame.index)
    levels = []
    for variable in design.variables_of(names):
        column = design.frame[variable]
        is_factor = isinstance(column.dtype, pd.CategoricalDtype) or column.nunique() == 2
        if is_factor or any(f"{f}({variable}" in name for f in ("C", "factor") for name in names):
            totals = surplus.groupby(column, observed=True).sum()
            levels += [f"{variable} = {level}" for level in totals.index[totals <= 0]]
    shortage = "no events" if expected is None else "no more deaths than expected"
    cause = f"There are {shortage} at {', '.join(levels)}. " if levels else ""
    return f"{cause}No finite estimate exists for {', '.join(names)}. Merge levels or drop terms."
