"""Poisson regression with a normal random intercept per cell, which smooths small cells' rates."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from eskd.base.errors import FitError, ModelError
from eskd.stats.arguments import name_list
from eskd.stats.design import make_design
from eskd.stats.estimability import RateMaximum
from eskd.stats.frames import Data, Floats, group_codes, row_labels, take_columns
from eskd.stats.glm import fit_glm
from eskd.stats.laplace import LaplaceLikelihood
from eskd.stats.newton import Maximum, maximise
from eskd.stats.rate_data import RateData
from eskd.stats.rate_fit import RateFit, rate_table, undetermined_notes
from eskd.stats.reporting import announce
from eskd.stats.result import fit_fields
from eskd.stats.threads import single_threaded
from eskd.stats.weighting import BOOTSTRAP, note_fractional_weights

_STARTING_SD = 0.5
_NO_GAIN = 1e-8


@dataclass(frozen=True, repr=False, kw_only=True)
class MixedFit(RateFit):
    """``variance`` is that of the cells' effects on the log rate.

    ``random_effects`` is indexed by the ``group`` columns. It has each cell's likeliest ``effect``,
    and its ``std_error`` given the coefficients and the variance. A row of ``effect_slopes`` is how
    that effect moves with the coefficients.
    """

    group: list[str]
    variance: float
    random_effects: pd.DataFrame
    effect_slopes: Floats

    @property
    def description(self) -> str:
        return (
            f"{super().description} Random intercept by {', '.join(self.group)}: "
            f"{len(self.random_effects):,} cells, variance {self.variance:.4g}."
        )

    def predict(self, data: Data, *, random_effects: bool = True) -> pd.DataFrame:
        """Each row's ``rate``, ``std_error``, ``lower`` and ``upper``, as for a Poisson model.

        With ``random_effects`` the rate is that of the row's own cell. Its approximate limits allow
        for error in the coefficients and in the effect, but take the variance as known. A cell that
        was not fitted has an effect of 0 with the whole variance, and a FitWarning counts its rows.
        Without, the rate is that of the median cell, not the mean over cells.
        """
        if not random_effects:
            return super().predict(data)
        frame = take_columns(data, [*self.prediction_columns, *self.group])
        rows, rates = self.encode_rates(frame)
        codes, labels = group_codes(frame, self.group)
        cells = self.random_effects.index.get_indexer(labels)[codes]
        known = cells >= 0
        effects, errors = self.random_effects.to_numpy()[cells].T
        rows[known] += self.effect_slopes[cells[known]]
        variances = self.log_variances(rows) + np.where(known, errors**2, self.variance)

        notes = undetermined_notes(rates)
        if not known.all():
            notes.append(
                f"{(~known).sum():,} of {len(known):,} rows are in cells of "
                f"{', '.join(self.group)} that were not fitted. Their random effect is 0."
            )
        announce(notes)
        table = rate_table(rates * np.exp(effects * known), variances)
        return table.set_axis(row_labels(data, table.index))


@single_threaded
def poisson_mixed(
    data: Data,
    formula: str,
    *,
    events: str,
    exposure: str,
    group: str | Sequence[str],
    weights: str | None = None,
) -> MixedFit:
    """Fit events with mean ``exposure * exp(formula + effect)``, by Laplace's approximation.

    Each combination of the ``group`` columns is a cell with one normal effect. ``weights`` multiply
    each row's log-likelihood given that effect, so their scale matters: halving them all is like
    halving the data. The coefficients' standard errors allow for the estimation of the variance.

    If the cells vary no more than chance explains, the variance is 0, the fit is the plain Poisson
    one, and ``notes`` says so. Terms that cannot be estimated are treated as in ``poisson``.

    Raises
    ------
    ModelError
        For a bad formula, a missing cell, a missing or negative count, or a row with no exposure
        or weight.
    FitError
        If there are no events, there is only one cell, or the fit does not converge.

    References
    ----------
    The help page of R's ``lme4::glmer``, whose default (``nAGQ = 1``) is Laplace's approximation.

    Examples
    --------
    >>> cells = pd.DataFrame({"centre": list("ABCD"), "deaths": [5, 12, 30, 21], "years": 100})
    >>> fit = eskd.poisson_mixed(cells, "1", events="deaths", exposure="years", group="centre")
    >>> fit.predict(cells)["rate"].round(2).tolist()
    [0.07, 0.12, 0.28, 0.2]
    """
    group = name_list(group)
    if not group:
        raise ModelError("group is empty. Name the columns that make a cell.")
    design = make_design(data, formula, [events, exposure, weights, *group], intercept=True)
    rates = RateData(design, events=events, exposure=exposure, weights=weights)
    design = note_fractional_weights(design, rates.weights, BOOTSTRAP)
    cells, labels = group_codes(design.frame, group)
    if len(labels) < 2:
        raise FitError(
            f"There is only one cell of {', '.join(group)}, so no variance between cells."
        )

    plain = fit_glm(*rates.arrays, names=design.names)
    arrays = rates.scaled.matrix, rates.events, rates.exposure * ~plain.vanishing, rates.weights
    likelihood = LaplaceLikelihood(arrays, cells, len(labels))
    maximum, variance = maximise_from(plain, likelihood)
    if not variance:
        note = (
            f"The variance between cells of {', '.join(group)} is estimated as 0, so this is the "
            "plain Poisson fit."
        )
        design = replace(design, notes=[*design.notes, note])

    modes = likelihood.modes(maximum.estimates, variance)
    effect_variances = variance / (1 + variance * modes.fitted)
    centres = modes.centres * rates.scaled.ranges + rates.scaled.means
    return MixedFit(
        "Poisson mixed model",
        **fit_fields(design, rates.scaled, maximum, rates.events),
        estimability=plain.estimability.unscaled(rates.scaled),
        group=group,
        variance=variance,
        random_effects=pd.DataFrame(
            {"effect": modes.effects, "std_error": np.sqrt(effect_variances)},
            index=labels.set_names(group),
        ),
        effect_slopes=-(effect_variances * modes.fitted)[:, None] * centres,
    )


def maximise_from(plain: RateMaximum, likelihood: LaplaceLikelihood) -> tuple[Maximum, float]:
    """The coefficients' maximum, and the variance.

    The same terms are infinite with and without random effects, so they stay where they are.
    """
    start = np.append(plain.maximum.estimates, _STARTING_SD)
    free = np.append(plain.estimability.identified, True)
    found = maximise(likelihood.evaluate, start, likelihood.evaluate(start), free)
    at_zero = likelihood.evaluate(np.append(plain.maximum.estimates, 0)).log_likelihood
    if found.log_likelihood - at_zero < max(_NO_GAIN, 1e-13 * abs(at_zero)):
        return plain.maximum, 0.0
    if np.abs(found.drift).max() > 1e-3:
        raise FitError("The fit did not converge. Use fewer terms, or merge rare levels.")
    maximum = replace(
        plain.maximum,
        estimates=found.estimates[:-1],
        covariance=found.covariance[:-1, :-1],
        log_likelihood=found.log_likelihood + likelihood.constant,
    )
    return maximum, float(found.estimates[-1] ** 2)
