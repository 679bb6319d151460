"""The rates at which patients leave each treatment, by age, time since first service and year."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from eskd.base.errors import FitError
from eskd.stats.demand.cells import AGES, EXITS, LONGEST_YEARS, SHAPE, TREATMENTS, Cells
from eskd.stats.demand.yearly import TREND_EVENTS, YearlyFit
from eskd.stats.frames import Floats
from eskd.stats.glm import fit_glm

# The events that a term needs: a slope between two ages, or a level of its own.
_TERM_EVENTS = 25
_KNOTS = range(10, 100, 10)
# The year of first service, the next, and the three after those. The rest is the reference.
_FIRST_DURATIONS = (0, 1, 2, LONGEST_YEARS)
_DECADE = 10


@dataclass(frozen=True)
class Rate:
    """A Poisson model of one of EXITS from one treatment.

    ``terms`` has a row for each age and time since first service. ``coefficients`` has one for
    each term, and last the change in a year, which is zero if there is no trend.
    """

    treatment: int
    exit: int
    terms: Floats
    coefficients: Floats
    covariance: Floats
    past: YearlyFit

    def ahead(self, years: int) -> Floats:
        """Events per person-year, so many years after the last that was fitted."""
        logs = self.terms @ self.coefficients[:-1] + years * self.coefficients[-1]
        return np.asarray(np.exp(logs).reshape(SHAPE[:2]))


def fit_rates(cells: Cells, years: range, *, trends: bool) -> list[Rate]:
    """An exit that nobody took has no model, and nobody takes it in the projection."""
    rates = []
    for treatment in range(len(TREATMENTS)):
        days = cells.of("person_days", years)[..., treatment]
        for exit, name in enumerate(EXITS):
            if (events := cells.of(name, years)[..., treatment]).any():
                # A patient who changes on 1 January has no day of that year on the old treatment.
                exposure = np.maximum(days, events > 0) / 365.25
                has_trend = trends and events.sum() >= TREND_EVENTS
                terms = _terms(events.sum(axis=0), exposure.sum(axis=0))
                try:
                    rates.append(_fit(treatment, exit, events, exposure, terms, has_trend))
                except FitError as error:
                    raise FitError(
                        f"The rate of {name} from {TREATMENTS[treatment]} in {years[0]} to "
                        f"{years[-1]} cannot be fitted. Try other recent_years, or trends=False. "
                        f"{error}"
                    ) from None
    return rates


def _terms(events: Floats, exposure: Floats) -> Floats:
    """The logarithm of the rate is a broken line in age, and is flat beyond the ages seen."""
    ages, durations = (axis.ravel() for axis in np.meshgrid(AGES, range(SHAPE[1]), indexing="ij"))
    events, exposure = events.ravel(), exposure.ravel()
    has_age = ~np.isnan(ages)
    columns = [np.ones(len(ages))]

    def has_enough(chosen: Floats, among: Floats) -> bool:
        return bool(min(events @ chosen, events @ (among * (1 - chosen))) >= _TERM_EVENTS)

    if events @ has_age >= _TERM_EVENTS:
        seen = has_age & (exposure > 0)
        typical_age = np.average(ages[seen], weights=exposure[seen])
        ages = np.where(has_age, ages.clip(ages[seen].min(), ages[seen].max()), typical_age)
        knots = [0]
        for knot in _KNOTS:
            remaining = has_age & (ages >= knots[-1])
            if has_enough(1.0 * (remaining & (ages < knot)), remaining):
                knots.append(knot)
        columns += [(ages - knot).clip(min=0) / AGES[-2] for knot in knots]
    if has_enough(1.0 * ~has_age, columns[0]):
        columns.append(1.0 * ~has_age)
    pooled = columns[0]
    for first, following in pairwise(_FIRST_DURATIONS):
        if has_enough(band := 1.0 * ((durations >= first) & (durations < following)), pooled):
            columns.append(band)
            pooled = pooled - band
    return np.column_stack(columns)


def _fit(
    treatment: int, exit: int, events: Floats, exposure: Floats, terms: Floats, has_trend: bool
) -> Rate:
    years = len(events)
    year, cell = np.nonzero(exposure.reshape(years, -1))
    events, exposure = (values.reshape(years, -1)[year, cell] for values in (events, exposure))
    matrix = np.column_stack([terms[cell], has_trend * (year + 1 - years) / _DECADE])
    fit = fit_glm(matrix, events, exposure, np.ones(len(events)))
    if fit.vanishing.any():
        raise FitError("All of its events are at one extreme of age or of time.")
    fitted = exposure * np.exp(matrix @ fit.maximum.estimates)
    by_year = np.eye(years)[year]
    scale = np.append(np.ones(terms.shape[1]), 1 / _DECADE)
    return Rate(
        treatment,
        exit,
        terms,
        fit.maximum.estimates * scale,
        fit.maximum.covariance * np.outer(scale, scale),
        YearlyFit(events @ by_year, fitted @ by_year, 1 + has_trend),
    )
