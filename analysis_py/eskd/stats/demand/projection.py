"""``eskd.project_demand``: the numbers on each treatment in the years to come."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import pandas as pd

from eskd.base.errors import FitError, ModelError
from eskd.base.sql import Connection
from eskd.stats.arguments import is_whole_number
from eskd.stats.demand.cells import OLDEST_AGE, Cells, read_cells
from eskd.stats.demand.fitting import LEAST_YEARS, fit_flows, notes_on
from eskd.stats.demand.scenarios import BACK_TEST, BASE, Scenario, read_scenarios
from eskd.stats.demand.tables import ALL, ESTIMATES, counted_cells, scenario_rows, with_errors
from eskd.stats.frames import Data
from eskd.stats.reporting import Result, announce
from eskd.stats.threads import one_thread

_BACK_TEST_YEARS, _PAST_YEARS, _LONGEST_HORIZON = 5, 10, 30


@dataclass(frozen=True, repr=False)
class Projection(Result):
    """The patients on each treatment on 31 December of the years after ``from_year``."""

    from_year: int
    recent_years: range
    has_trends: bool
    notes: tuple[str, ...]
    _rows: pd.DataFrame

    @property
    def description(self) -> str:
        rates = "rates and trends" if self.has_trends else "rates"
        return (
            f"Patients on treatment on 31 December, projected from the {rates} of "
            f"{self.recent_years[0]} to {self.from_year}, with 95% prediction intervals"
        )

    @property
    def table(self) -> pd.DataFrame:
        """scenario, is_back_test, treatment, year, observed, projected, lower and upper."""
        rows = self._rows[self._rows["age_group"] == ALL]
        return rows.drop(columns="age_group").reset_index(drop=True)

    @property
    def by_age(self) -> pd.DataFrame:
        """The rows of ``table`` for each ``age_group``, by age on 31 December."""
        return self._rows[self._rows["age_group"] != ALL].reset_index(drop=True)

    @property
    def back_test(self) -> pd.DataFrame:
        """The same method, run five years earlier. It is empty if the registry is too short.

        ``error`` is projected less observed, and ``percent_error`` is its share of the observed.
        ``is_covered`` says whether the interval holds the observed number.
        """
        return with_errors(self.table.query("is_back_test"))

    @property
    def _printed(self) -> list[tuple[str, pd.DataFrame]]:
        """The start, the first year, every fifth and the last."""
        rows = self.table.query("not is_back_test").drop(columns="is_back_test")
        ahead = rows["year"] - self.from_year
        rows = rows[(ahead >= 0) & ((ahead % 5 == 0) | ahead.isin([1, ahead.max()]))]
        printed = [(self.description, rows)]
        if len(back_test := self.back_test):
            back_test["error"] = back_test["error"].round().astype(int)
            title = f"{BACK_TEST} {self.from_year - _BACK_TEST_YEARS}, against what happened"
            printed.append((title, back_test.round({"percent_error": 1})))
        return [
            (title, table.round(dict.fromkeys(ESTIMATES, 0)).astype({"observed": float}))
            for title, table in printed
        ]


def project_demand(
    warehouse: Connection | Data,
    scenarios: Mapping[str, Mapping[str, float]] | None = None,
    *,
    years: int = 10,
    from_year: int | None = None,
    recent_years: int = 10,
    trends: bool = True,
    age_groups: Sequence[int] = (0, 20, 45, 65, 75),
) -> Projection:
    """Project the numbers on hemodialysis, on peritoneal dialysis and with a transplant.

    The patients at the last year's end grow older, change treatment, die and leave at the recent
    rates for their age and time since first service, and new patients join them. The 95% prediction
    intervals allow for chance, for error in the rates and their trends, and for the variation from
    year to year that the registry has shown. They cannot allow for a change of trend, so the result
    always has a back-test: the same method, run five years earlier, against what happened.

    Parameters
    ----------
    warehouse
        An open warehouse, or the rows of its ``analysis.demand_cells``. In a dbt model, give
        ``dbt.ref("eskd", "demand_cells")``.
    scenarios
        Names and their factors, as ``{"20% more transplants": {"transplants": 1.2}}``. A factor
        holds in every projected year, on top of the trend. ``incidence`` multiplies the number of
        new patients, and ``mortality`` the death rate on every treatment. ``transplants``
        multiplies the rate of transplantation on dialysis, and the share of new patients who start
        with a transplant. ``peritoneal_share`` multiplies the share of new dialysis patients who
        start on peritoneal dialysis. No share passes 100%.
    years
        How many years to project.
    from_year
        The last year to read. By default it is the registry's last whole year.
    recent_years
        How many years, up to ``from_year``, give the rates and their trends.
    trends
        If false, the rates and the yearly number of new patients stay at their recent averages.
    age_groups
        The first ages of the groups in ``by_age``. They change no estimate.

    Raises
    ------
    ModelError
        If the warehouse lacks the cells, or a scenario or another argument is not valid.
    FitError
        If the registry has fewer than three whole years, or its deaths are not recorded.

    References
    ----------
    Schaubel DE, Morrison HI, Fenton SSA (2000). Projecting renal replacement therapy-specific
    end-stage renal disease prevalence using registry data. Kidney International 57, S49-S54.

    Examples
    --------
    On a warehouse, the call is ``eskd.project_demand(eskd.connect("demo"))``. Here 1,000 patients
    are on hemodialysis, and each year 200 start and 200 die.

    >>> cells = pd.DataFrame({"year": range(2015, 2025), "treatment": "hemodialysis", "age": 60})
    >>> cells[["at_start", "at_end", "new_patients", "deaths"]] = 1000, 1000, 200, 200
    >>> cells[["person_days", "years_since_start", "is_part_year"]] = 365_250, 5, False
    >>> cells[["to_hemodialysis", "to_peritoneal_dialysis", "to_transplant"]] = 0
    >>> cells[["arrivals", "departures", "unknown_kind_at_end"]] = 0
    >>> result = eskd.project_demand(cells, {"10% more starts": {"incidence": 1.1}})
    >>> result.table.query("treatment == 'all' and year == 2034").projected.round().tolist()
    [1000.0, 1086.0]
    """
    named = read_scenarios(scenarios)
    _require_whole("years", years, 1, _LONGEST_HORIZON)
    _require_whole("recent_years", recent_years, LEAST_YEARS, 100)
    if not isinstance(trends, bool):
        raise ModelError("trends must be True or False.")
    first_ages = _first_ages(age_groups)
    cells = read_cells(warehouse)
    from_year = _last_year_read(cells, from_year)
    groups = counted_cells(cells, first_ages)
    fit_to = partial(fit_flows, cells, recent_years=recent_years, trends=trends)

    with one_thread():
        fit = fit_to(from_year, horizon=years)
        notes = notes_on(cells, fit, trends=trends)
        rows = {
            name: scenario_rows(cells, fit, scenario, groups, _PAST_YEARS * (name == BASE))
            for name, scenario in named.items()
        }
        try:
            earlier = fit_to(from_year - _BACK_TEST_YEARS, horizon=_BACK_TEST_YEARS)
        except FitError as error:
            notes.append(f"There is no back-test, so the method is untested here. {error}")
        else:
            tested = scenario_rows(cells, earlier, Scenario(), groups)
            rows[f"{BACK_TEST} {earlier.year}"] = tested
            if earlier.has_trends != fit.has_trends:
                notes.append("The back-test had too few years for trends, and so held its rates.")
            notes += _notes_on_miss(tested.query(f"age_group == '{ALL}'"))

    table = pd.concat(rows, names=["scenario", None]).reset_index(0).reset_index(drop=True)
    table.insert(1, "is_back_test", ~table["scenario"].isin(list(named)))
    return Projection(from_year, fit.recent_years, fit.has_trends, announce(notes), table)


def _notes_on_miss(back_test: pd.DataFrame) -> list[str]:
    last_total = with_errors(back_test).iloc[-1]
    if last_total["is_covered"]:
        return []
    return [
        f"In the back-test, the number of all patients in {last_total['year']} was outside its "
        "interval. The projection's own intervals may be too narrow."
    ]


def _require_whole(name: str, value: Any, least: int, most: int) -> None:
    if not (is_whole_number(value) and least <= value <= most):
        raise ModelError(f"{name} must be a whole number from {least} to {most}.")


def _first_ages(given: Sequence[int]) -> tuple[int, ...]:
    ages = tuple(given) if pd.api.types.is_list_like(given) else ()
    for age in ages:
        _require_whole("Each of age_groups", age, 0, OLDEST_AGE)
    if ages[:1] != (0,) or any(first >= second for first, second in pairwise(ages)):
        raise ModelError("age_groups must be first ages that rise from 0, such as [0, 45, 65].")
    return ages


def _last_year_read(cells: Cells, given: int | None) -> int:
    whole = cells.whole_years
    if given is None or not whole:
        return whole.stop - 1
    _require_whole("from_year", given, whole[0], whole[-1])
    return int(given)
