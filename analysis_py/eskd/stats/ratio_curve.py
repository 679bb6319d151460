"""A model's ratio at each value of a covariate, against a reference value."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from eskd.base.errors import ModelError
from eskd.stats.arguments import number_list, one_number
from eskd.stats.design import Design
from eskd.stats.frames import Floats, beside
from eskd.stats.reporting import Result, announce
from eskd.stats.settings import combinations, require_covariate

if TYPE_CHECKING:
    from eskd.results.picture import Picture

_MOST_STEPS = 100


@dataclass(frozen=True)
class Comparisons:
    """Each of ``values`` against ``reference``, at each of the other covariates' ``settings``."""

    covariate: str
    reference: float
    values: Floats
    settings: list[dict[str, Any]]

    def contrasts(self, design: Design) -> Floats:
        """A row per setting and value, and a column per coefficient of the design."""
        values = np.append(self.reference, self.values)
        # The covariates that are not set cancel, so those of any fitted row will do.
        rows = design.frame[design.variables].iloc[np.zeros(len(values), dtype=int)]
        encoded = [
            design.encode(rows.assign(**setting, **{self.covariate: values}))
            for setting in self.settings
        ]
        moved = (self.values != self.reference)[:, None]
        return np.vstack([(own[1:] - own[0]) * moved for own in encoded])


class RatioModel(Result):
    """A result whose coefficients are log ratios."""

    @abstractmethod
    def _curve_design(self, covariate: str) -> Design:
        """The design that encodes new rows. Raises ModelError if the covariate has no one curve."""

    @abstractmethod
    def _compare(self, comparisons: Comparisons) -> pd.DataFrame:
        """A row for each, with ``ratio``, ``lower``, ``upper``, ``std_error`` and ``events``."""

    def ratio_curve(
        self,
        covariate: str,
        reference: float,
        values: ArrayLike | None = None,
        at: Mapping[str, Any] | None = None,
    ) -> pd.DataFrame:
        """The hazard ratio or rate ratio at each value of a covariate, against a reference value.

        It goes through every term that has the covariate: splines, powers and interactions. The
        table has the columns of ``at``, then ``covariate``, ``value``, ``reference``, ``ratio``,
        its 95% confidence interval ``lower`` and ``upper``, the ``std_error`` of the log ratio, and
        the fit's ``events``. A ratio that needs a coefficient with no estimate is NaN.

        Parameters
        ----------
        covariate
            A column of numbers that the formula uses: ``"age"``, and not ``"ns(age, 3)"``.
        reference
            The value at which the ratio is 1.
        values
            By default, the reference and 50 to 100 round numbers between the 1st and 99th
            percentiles of the fitted rows. A FitWarning counts values outside those rows' range.
        at
            A level or a list of levels for each covariate that interacts with this one, such as
            ``{"sex": ["female", "male"]}``. Each combination has a curve with its own reference.

        Raises
        ------
        ModelError
            If the covariate is not a number in the formula, interacts with time, or interacts with
            a covariate that ``at`` does not set.

        References
        ----------
        Harrell FE (2015). Regression Modeling Strategies, 2nd edition. Springer.

        Examples
        --------
        >>> cells = pd.DataFrame({"age": [40, 60, 80], "deaths": [20, 40, 160], "years": 1000})
        >>> fit = eskd.poisson(cells, "ns(age, 2)", events="deaths", exposure="years")
        >>> fit.ratio_curve("age", 60, [40, 60, 80])[["value", "ratio", "lower", "upper"]].round(2)
           value  ratio  lower  upper
        0   40.0    0.5   0.29   0.86
        1   60.0    1.0   1.00   1.00
        2   80.0    4.0   2.83   5.66
        """
        design = self._curve_design(covariate)
        fitted = _fitted_values(design, covariate)
        reference = one_number(reference, "reference", f"a typical {covariate}")
        if values is None:
            values = np.append(_default_values(design, covariate, fitted), reference)
        points = number_list(values, "values", "[40, 60, 80]")
        settings = _settings(design, covariate, at)
        ratios = self._compare(Comparisons(covariate, reference, points, settings))

        asked = np.union1d(points, reference)
        if outside := np.count_nonzero((asked < fitted.min()) | (asked > fitted.max())):
            note = (
                f"{outside:,} of {len(asked):,} values of {covariate}, counting the reference, are "
                "outside the range of the data. Ratios there rest on the formula alone."
            )
            announce([note])
        levels = pd.DataFrame([setting for setting in settings for _ in points])
        keys = {"value": np.tile(points, len(settings)), "reference": reference}
        table = pd.DataFrame({"covariate": covariate} | keys)
        return beside(
            levels, table.join(ratios[["ratio", "lower", "upper", "std_error", "events"]])
        )

    def plot(
        self,
        covariate: str | None = None,
        reference: float | None = None,
        values: ArrayLike | None = None,
        at: Mapping[str, Any] | None = None,
        **options: Any,
    ) -> "Picture":
        """The forest plot of the ratios or, given a covariate, its ``ratio_curve``.

        It also takes the options of ``eskd.plot``.

        Raises
        ------
        ModelError
            If a curve lacks its covariate or its reference, or ``ratio_curve`` refuses it.

        References
        ----------
        Harrell FE (2015). Regression Modeling Strategies, 2nd edition. Springer.

        Examples
        --------
        >>> cells = pd.DataFrame({"age": [40, 60, 80], "deaths": [20, 40, 160], "years": 1000})
        >>> fit = eskd.poisson(cells, "ns(age, 2)", events="deaths", exposure="years")
        >>> forest, curve = fit.plot(), fit.plot("age", reference=60, values=range(40, 81))
        """
        if all(argument is None for argument in (covariate, reference, values, at)):
            return super().plot(**options)
        if covariate is None or reference is None:
            raise ModelError(
                "A curve needs a covariate and a reference: plot('age', reference=60)."
            )
        # Altair is slow to import, and a build has no need of it here.
        from eskd.stats.plotting import plot

        return plot(self.ratio_curve(covariate, reference, values, at), **options)


def _fitted_values(design: Design, covariate: str) -> Floats:
    require_covariate(covariate, design.variables)
    column = design.frame[covariate].dropna()
    if isinstance(column.dtype, pd.CategoricalDtype) or column.empty:
        raise ModelError(
            f"{covariate} holds no numbers, so it has no curve. Compare its levels with contrast()."
        )
    return np.asarray(column, dtype=np.float64)


def _settings(design: Design, covariate: str, at: Mapping[str, Any] | None) -> list[dict[str, Any]]:
    if at is not None and not isinstance(at, Mapping):
        raise ModelError("at must map covariates to levels, such as {'sex': ['female', 'male']}.")
    settings = combinations(at, design.variables)
    if covariate in settings[0]:
        raise ModelError(f"at sets {covariate}, the covariate of the curve. Give values= instead.")
    terms = [term for term in design.terms if covariate in design.parsed.variables_of([term])]
    partners = design.parsed.variables_of(terms)
    if unset := [name for name in partners if name != covariate and name not in settings[0]]:
        example = ", ".join(f"{name!r}: ..." for name in unset)
        raise ModelError(
            f"The ratio for {covariate} depends on {', '.join(unset)}. Give a level or a list of "
            f"levels: at={{{example}}}."
        )
    return settings


def _default_values(design: Design, covariate: str, fitted: Floats) -> Floats:
    """Round numbers that show no patient's extreme value, or else the levels of a code."""
    distinct = np.unique(fitted)
    level_counts = [
        len(state.levels)
        for factor, state in design.spec.factor_contrasts.items()
        if covariate in design.parsed.factors[factor.expr].columns
    ]
    if len(distinct) in (2, *level_counts):
        return distinct
    low, high = (
        np.quantile(fitted, 0.01, method="higher"),
        np.quantile(fitted, 0.99, method="lower"),
    )
    if low >= high:
        return np.array([low])
    power = int(np.floor(np.log10((high - low) / _MOST_STEPS)))
    steps = np.array([1, 2, 2.5, 5, 10]) * 10.0**power
    step = steps[(high - low) / steps <= _MOST_STEPS][0]
    multiples = np.arange(np.ceil(round(low / step, 9)), np.floor(round(high / step, 9)) + 1)
    # Adding zero turns -0.0 into 0.0.
    return np.asarray(np.round(multiples * step, 1 - power) + 0.0)
