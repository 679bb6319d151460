"""States' incidence and prevalence, by the USRDS's model-based adjustment."""

import warnings

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from eskd.base.errors import FitError, FitWarning, ModelError
from eskd.base.sql import Connection
from eskd.stats.frames import as_frame
from eskd.stats.poisson import poisson
from eskd.stats.standardization import Standardized, mean_rate
from eskd.stats.threads import single_threaded
from eskd.steps.study import KEY, NUMBER, TEXT, StudyStep

_CATEGORIES = ["first_age", "sex", "race"]
_COLUMNS = {"measure": TEXT, "year": KEY, "state": TEXT} | dict.fromkeys(
    ["rate", "std_error", "lower", "upper"], NUMBER
)


def fit_state_rates(
    session: Connection, cells: DuckDBPyRelation, population: DuckDBPyRelation
) -> pa.Table:
    """One model for each measure and year, with main effects of state and of each adjuster."""
    step = StudyStep(session, "state_rates", _COLUMNS)
    rows = _of_states(cells).rename(columns={"level": "state"})
    standard = _of_states(population.filter("purpose = 'standard'"))
    samples, failures = rows.groupby(["measure", "year"]), 0
    for (measure, year), sample in samples:
        try:
            with warnings.catch_warnings(action="ignore", category=FitWarning):
                step.add(_standardised(sample, standard), measure=measure, year=year)
        except (FitError, ModelError):
            failures += 1
    if failures:
        step.warn(
            f"{failures} of {samples.ngroups} models could not be fitted, so in those years the "
            "states have no adjusted rate."
        )
    return step.finish()


def _of_states(relation: DuckDBPyRelation) -> pd.DataFrame:
    return as_frame(relation.filter("characteristic = 'state'").order("all")).astype(
        {"first_age": str}
    )


@single_threaded
def _standardised(cells: pd.DataFrame, standard: pd.DataFrame) -> pd.DataFrame:
    for name in _CATEGORIES:
        if set(standard[name]) - set(cells[name]):
            raise ModelError(f"The standard has a {name} that no state has.")
    terms = [name for name in ("state", *_CATEGORIES) if cells[name].nunique() > 1]
    fit = poisson(cells, " + ".join(terms) or "1", events="patients", exposure="population")
    # The standard is encoded once for all states, which is much quicker than state by state.
    states = pd.DataFrame({"state": sorted(set(cells["state"]))})
    rows, rates = fit.encode_rates(states.merge(standard[_CATEGORIES], how="cross"))
    per_million = 1e6 * standard["population"].to_numpy() / standard["population"].sum()
    by_state = zip(np.split(rates, len(states)), np.split(rows, len(states)), strict=True)
    values, gradients = zip(*(mean_rate(per_million, *own) for own in by_state), strict=True)
    return Standardized(fit, states, np.array(values), np.array(gradients), ()).rates
