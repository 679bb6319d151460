"""One fit of USRDS 2014, "Generalized Linear Model for Hospitalization Rates".

Stays cluster in patients, and days in stays, so standard errors are sandwich errors over patients:
what a bootstrap of patients estimates. They are never taken as less than the Poisson errors.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from eskd.base.errors import FitError
from eskd.stats.frames import Floats, Integers
from eskd.stats.glm import fit_glm
from eskd.stats.risk_sets import sum_by
from eskd.stats.sandwich import cell_residuals, sandwich
from eskd.steps.adr.shared.cells import Cells
from eskd.steps.adr.shared.rate_model import Interactions, RateDesign, Smoothing


class HospitalModel:
    """A Poisson model of one year's rates, from the ``chosen`` rows of adr.hospital_cells.

    ``standard`` has the reference population's days, with an axis for each of ``names``. Where a
    row is one child's quarter, ``children`` numbers the children, and there are no interactions.
    Levels are pooled and interactions dropped by their admissions, for hospital days too. Raises
    FitError if there are too few.
    """

    def __init__(
        self,
        cells: Cells,
        chosen: Integers,
        names: Sequence[str],
        *,
        year: int,
        standard: Floats,
        smoothing: Smoothing,
        children: Integers | None,
    ) -> None:
        if not standard.any():
            raise FitError("The reference population is empty.")
        self._cells, self._chosen, self._names, self._year = cells, chosen, names, year
        self._standard, self._smoothing, self._children = standard, smoothing, children
        factors = [cells.factors[name] for name in names]
        if children is not None:
            factors = [replace(factor, is_crossed=False) for factor in factors]
        admissions, self._days = self._totals("admissions"), self._totals("person_days")
        self._design = design = RateDesign(admissions, self._days, factors, smoothing, standard > 0)
        self.terms = design.fit_with_fallback(self._fit)
        # A factor whose levels were all pooled adjusts for nothing.
        self.kept = [name for name, own in zip(names, design.terms, strict=True) if own.max() > 0]

    def _totals(self, column: str) -> Floats:
        years = len(self._smoothing.year_weights)
        return self._cells.yearly_totals(column, self._chosen, self._names, self._year, years)

    def _fit(self, interactions: Interactions) -> str:
        design = self._design
        cell_matrix, matrix = design.matrices(interactions)
        events = self._totals("events")[design.is_observed]
        fit = fit_glm(matrix, events, design.exposure, design.weights, require_all=True).maximum
        width, rates = cell_matrix.shape[1], np.exp(matrix @ fit.estimates)
        # Each cell's rate, and then the gradient of that rate in the coefficients.
        cell_rates = np.exp(cell_matrix @ fit.estimates[:width])[:, None]
        self._values = np.hstack([cell_rates, cell_rates * cell_matrix]).reshape(*design.shape, -1)
        weighted = design.weights[:, None] * matrix
        poisson = weighted * np.sqrt(rates * design.exposure)[:, None]
        self._covariances = [
            sandwich(fit.covariance, scores)[:width, :width]
            for scores in (poisson, self._scores(weighted, rates))
        ]
        return design.formula(interactions)

    def _scores(self, weighted: Floats, rates: Floats) -> Floats:
        """A row for each child, whose quarters are not independent, or for each observation."""
        cells, is_observed = self._cells, self._design.is_observed
        if self._children is None:
            columns = ("events_squared", "events_by_days", "days_squared")
            sums = (self._totals(column)[is_observed] for column in columns)
            return weighted * cell_residuals(rates, *sums)[:, None]
        numbers = np.full(is_observed.shape, -1)
        numbers[is_observed] = np.arange(len(rates))
        rows = cells.complete(self._chosen, self._names)
        own = numbers[self._year - cells.year[rows], *(cells.codes[n][rows] for n in self._names)]
        rows, own = rows[own >= 0], own[own >= 0]
        residuals = cells.sums["events"][rows] - rates[own] * cells.sums["person_days"][rows]
        children = self._children[rows]
        return sum_by(children, children.max() + 1, residuals, weighted[own])

    def adjusted(self, by: str) -> Iterator[tuple[str, float, float]]:
        """Each level of a factor, or `all`, with its adjusted rate per day and its standard error.

        A level is left out if it was pooled, or has no time at risk in the year.
        """
        if by == "all":
            means = {"all": self._design.standardise(self._values, self._standard, [])}
        else:
            axis = self._names.index(by)
            found = self._design.standardise(self._values, self._standard, [axis])
            means = {
                level: found[number]
                for number, level in enumerate(self._cells.factors[by].levels)
                if self._days[0].take(number, axis).any() and not np.isnan(found[number, 0])
            }
        for level, mean in means.items():
            rate, gradient = mean[0], mean[1:]
            variance = max(gradient @ covariance @ gradient for covariance in self._covariances)
            yield level, float(rate), float(np.sqrt(variance))
