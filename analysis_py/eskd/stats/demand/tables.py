"""The projected and the observed numbers, as rows."""

import numpy as np
import pandas as pd

from eskd.stats.demand.cells import SHAPE, TREATMENTS, Cells, age_group_numbers
from eskd.stats.demand.forecast import Fitted, forecast
from eskd.stats.demand.scenarios import Scenario
from eskd.stats.frames import Floats

ALL = "all"
ESTIMATES = ["projected", "lower", "upper"]


def counted_cells(cells: Cells, first_ages: tuple[int, ...]) -> tuple[pd.DataFrame, Floats]:
    """Each treatment and age group, with the totals, and the cells that each of them counts."""
    groups = age_group_numbers(first_ages)
    names = [*map("{}-{}".format, first_ages, np.array(first_ages[1:]) - 1), f"{first_ages[-1]}+"]
    if cells.counts["person_days"][:, -1].any():
        names.append("missing")
    ages = {ALL: groups >= 0} | {name: groups == place for place, name in enumerate(names)}
    treatments = dict(zip([*TREATMENTS, ALL], [*np.eye(SHAPE[2]), np.ones(SHAPE[2])], strict=True))
    labels = [(treatment, age) for treatment in [*cells.recorded, ALL] for age in ages]
    counted = [ages[age][:, None, None] * treatments[treatment] for treatment, age in labels]
    return (
        pd.DataFrame(labels, columns=["treatment", "age_group"]),
        np.broadcast_to(counted, (len(labels), *SHAPE)),
    )


def scenario_rows(
    cells: Cells,
    fit: Fitted,
    scenario: Scenario,
    groups: tuple[pd.DataFrame, Floats],
    past_years: int = 0,
) -> pd.DataFrame:
    """A row for each group and year. Only a scenario that changes nothing has been observed."""
    labels, counted = groups
    first = max(cells.first_year, fit.year + 1 - past_years)
    years = np.arange(first, fit.year + fit.horizon + 1)
    rows = labels.merge(pd.DataFrame({"year": years}), how="cross")

    observed = np.full((len(labels), len(years)), np.nan)
    if scenario == Scenario():
        seen = range(first, min(years[-1] + 1, cells.whole_years.stop))
        at_end = cells.of("at_end", seen)
        observed[:, : len(seen)] = np.tensordot(counted, at_end, ([1, 2, 3], [1, 2, 3]))
    rows["observed"] = pd.array(observed.ravel(), dtype="Int64")
    for name, values in zip(ESTIMATES, forecast(fit, scenario, counted), strict=True):
        rows.loc[rows["year"] > fit.year, name] = values.T.ravel()
    return rows


def with_errors(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of a back-test, each with how far it was from what happened."""
    rows = rows[["treatment", "year", "observed", *ESTIMATES]].reset_index(drop=True)
    observed = rows["observed"].astype(float)
    error = rows["projected"] - observed
    return rows.assign(
        error=error,
        percent_error=100 * error / observed.where(observed > 0),
        is_covered=observed.between(rows["lower"], rows["upper"]),
    )
