"""Weights from the propensity score, which make two treatment groups alike in their covariates."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd
from scipy.special import expit

from eskd.base.errors import FitError, ModelError
from eskd.stats.design import make_design
from eskd.stats.frames import Data, Flags, Floats, beside, group_codes, whole_frame_with_dates
from eskd.stats.propensity.balance import Spread, balance_table
from eskd.stats.propensity.checks import group_sizes, weight_notes
from eskd.stats.propensity.logistic import logistic
from eskd.stats.reporting import Result, announce
from eskd.stats.result import Fit
from eskd.stats.threads import single_threaded

# Whom each estimand describes, and whose standard deviation scales its differences.
_ESTIMANDS: dict[str, tuple[str, Spread]] = {
    "ate": ("all patients", "pooled"),
    "att": ("the treated", "treated"),
    "atc": ("the controls", "control"),
    "ato": ("the patients who could be in either group", "pooled"),
}


@dataclass(frozen=True, repr=False)
class PropensityWeights(Result):
    """``weights`` and ``scores`` have a value for each row of the data, and NaN where a covariate
    is missing. ``model`` is the logistic model, whose ratios are odds ratios of being treated.

    ``balance`` compares the groups before and after weighting. ``groups`` has a row for the treated
    and one for the controls, with Kish's ``effective_patients``: the squared sum of the weights
    over the sum of their squares.
    """

    estimand: str
    treatment: str
    weights: pd.Series
    scores: pd.Series
    balance: pd.DataFrame
    groups: pd.DataFrame
    model: Fit
    notes: tuple[str, ...]
    _rows: pd.DataFrame

    @property
    def coefficients(self) -> pd.DataFrame:
        return self.model.coefficients

    @property
    def description(self) -> str:
        treated, control = self.groups["level"]
        return (
            f"Propensity weights for {_ESTIMANDS[self.estimand][0]} ({self.estimand.upper()}) on "
            f"{self.model.design.formula}: {self.model.rows:,} rows. The treated have "
            f"{self.treatment} = {treated}, and the controls {self.treatment} = {control}."
        )

    @property
    def table(self) -> pd.DataFrame:
        return self.balance

    @property
    def _printed(self) -> list[tuple[str, pd.DataFrame]]:
        spread = _ESTIMANDS[self.estimand][1]
        whose = "both groups, pooled" if spread == "pooled" else f"the {spread} group"
        title = f"Balance. Differences are in unweighted standard deviations of {whose}."
        means = self.balance.select_dtypes(exclude="integer")
        return [(self.description, self.groups), (title, means)]

    def weighted_rows(self) -> pd.DataFrame:
        """The data's rows and columns, with their ``propensity_score`` and ``weight``.

        Use this for a DuckDB relation, which may give its rows in another order each time it is
        read. Rows that have no weight are left out, and ``notes`` counts them. A column of yours
        named ``weight`` becomes ``weight_``, with a FitWarning.

        References
        ----------
        Li F, Morgan KL, Zaslavsky AM (2018). Balancing covariates via propensity score weighting.
        Journal of the American Statistical Association 113:390-400.

        Examples
        --------
        >>> patients = pd.DataFrame({"home": [1, 0, 0, 1, 1, 0], "diabetes": [1, 1, 1, 0, 0, 0]})
        >>> found = eskd.propensity_weights(patients, "diabetes", treatment="home")
        >>> found.weighted_rows().head(2).round(2)
           home  diabetes  propensity_score  weight
        0     1         1              0.33     3.0
        1     0         1              0.33     1.5
        """
        added = pd.DataFrame({s.name: s.to_numpy() for s in (self.scores, self.weights)})
        rows = beside(self._rows, added).set_axis(self.weights.index)
        announce(
            f"The data already has a column {name}, which is named {renamed} in these rows."
            for name, renamed in zip(self._rows.columns, rows.columns, strict=False)
            if name in added
        )
        return rows[self.weights.notna().to_numpy()]


@single_threaded
def propensity_weights(
    data: Data,
    formula: str,
    *,
    treatment: str,
    estimand: Literal["ate", "att", "atc", "ato"] = "ate",
    stabilize: bool = False,
    treated: Any = None,
) -> PropensityWeights:
    """Weight two groups by a logistic model of the probability of being treated.

    Pass the result's ``weighted_rows()`` to ``eskd.cox`` with ``weights="weight", robust=True``.
    Robust standard errors take the weights as known. To allow for their estimation, repeat both
    steps inside ``eskd.bootstrap``.

    Parameters
    ----------
    data
        A pandas frame, an Arrow table or a DuckDB relation, with one row per patient.
    formula
        The covariates, as a right-hand side such as ``"ns(age, 3) + sex"``.
    treatment
        A column with two values: 0 and 1, false and true, or two labels.
    estimand
        Whom the weighted groups resemble: all patients (``ate``), the treated (``att``), the
        controls (``atc``), or the patients who could be in either group (``ato``, overlap weights).
    stabilize
        Scale each group's weights so that they sum to about its number of patients. For ``ate``
        this multiplies them by the group's share of all patients.
    treated
        The value that marks the treated. By default it is the second in order: 1, true, or the
        label that is later in the alphabet or in an ordered type.

    Raises
    ------
    ModelError
        For a bad formula or estimand, or a treatment that is missing or has more than two values.
    FitError
        If there is only one group, or the covariates predict some patients' group with certainty.

    References
    ----------
    Rosenbaum PR, Rubin DB (1983). The central role of the propensity score in observational studies
    for causal effects. Biometrika 70:41-55.

    Li F, Morgan KL, Zaslavsky AM (2018). Balancing covariates via propensity score weighting.
    Journal of the American Statistical Association 113:390-400.

    Examples
    --------
    >>> patients = pd.DataFrame({"home": [1, 0, 0, 1, 1, 0], "diabetes": [1, 1, 1, 0, 0, 0]})
    >>> found = eskd.propensity_weights(patients, "diabetes", treatment="home")
    >>> found.weights.round(2).tolist()
    [3.0, 1.5, 1.5, 1.5, 1.5, 3.0]
    >>> found.balance[["term", "treated_before", "treated_after", "control_after"]].round(2)
           term  treated_before  treated_after  control_after
    0  diabetes            0.33            0.5            0.5
    """
    if not isinstance(estimand, str) or estimand not in _ESTIMANDS:
        raise ModelError(f"estimand is {estimand!r}. It must be 'ate', 'att', 'atc' or 'ato'.")
    # A relation is read once, so that each weight stays with its row.
    rows = whole_frame_with_dates(data)
    design = make_design(rows, formula, [treatment], intercept=True)
    if treatment in design.variables:
        raise ModelError(f"The formula has the treatment, {treatment}. Give only the covariates.")
    is_treated, levels = _two_groups(design.frame, treatment, treated)
    if treated is None and estimand in ("att", "atc") and levels != [1, 0]:
        note = f"The treated are taken to have {treatment} = {levels[0]}. To choose, give treated=."
        design = replace(design, notes=[*design.notes, note])

    model, log_odds = logistic(design, is_treated, treatment)
    scores, weights = expit(log_odds), _weights(log_odds, is_treated, estimand, stabilize)
    cautions = announce(weight_notes(log_odds, weights, is_treated, estimand), depth=2)
    labels = data.index if isinstance(data, pd.DataFrame) else rows.index
    by_row = pd.DataFrame({"weight": weights, "propensity_score": scores}, design.frame.index)
    by_row = by_row.reindex(rows.index).set_axis(labels)
    return PropensityWeights(
        estimand=estimand,
        treatment=treatment,
        weights=by_row["weight"],
        scores=by_row["propensity_score"],
        balance=balance_table(design, is_treated, weights, _ESTIMANDS[estimand][1]),
        groups=group_sizes(weights, is_treated, levels),
        model=model,
        notes=(*model.notes, *cautions),
        _rows=rows,
    )


def _two_groups(frame: pd.DataFrame, treatment: str, treated: Any) -> tuple[Flags, list[Any]]:
    """Which rows are treated, and the values of the treated and of the controls."""
    column = frame[treatment]
    if isinstance(column.dtype, pd.CategoricalDtype) and not column.cat.ordered:
        column = column.astype(object)
    codes, labels = group_codes(column.to_frame(), [treatment])
    levels = list(labels)
    if len(levels) > 2:
        raise ModelError(
            f"The treatment {treatment} has {len(levels):,} values, but must have two. Keep the "
            "rows of two groups, or merge groups."
        )
    if len(levels) < 2:
        raise FitError(f"There is only one group: {treatment} is {levels[0]} in every usable row.")
    if treated is not None and treated not in levels:
        raise ModelError(f"treated is {treated!r}, but {treatment} is {levels[0]} or {levels[1]}.")
    chosen = 1 if treated is None else levels.index(treated)
    return codes == chosen, [levels[chosen], levels[1 - chosen]]


def _weights(log_odds: Floats, is_treated: Flags, estimand: str, stabilize: bool) -> Floats:
    """A row's part in the target population, over its probability of being in its own group."""
    score, rest = expit(log_odds), expit(-log_odds)
    target = {"ate": np.ones(len(score)), "att": score, "atc": rest, "ato": score * rest}[estimand]
    weights: Floats = target / np.where(is_treated, score, rest)
    if stabilize:
        weights *= np.where(is_treated, is_treated.mean(), 1 - is_treated.mean()) / target.mean()
    return weights
