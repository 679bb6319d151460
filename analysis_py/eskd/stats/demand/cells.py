"""``analysis.demand_cells`` as arrays by year, age, years since first service and treatment."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from eskd.base.errors import FitError, ModelError
from eskd.base.sql import Connection, identifier, shipped_table
from eskd.stats.frames import Data, Floats, Integers, numbers, refuse, take_columns

TREATMENTS = ("hemodialysis", "peritoneal_dialysis", "transplant")
HEMODIALYSIS, PERITONEAL, TRANSPLANT = range(3)
# The changes of treatment come first, in the order of the treatments.
EXITS = (*(f"to_{treatment}" for treatment in TREATMENTS), "deaths", "departures")

OLDEST_AGE, LONGEST_YEARS = 105, 5
# Patients of unknown age have the last place on the axis of age.
AGES = np.append(np.arange(OLDEST_AGE + 1.0), np.nan)
SHAPE = (len(AGES), LONGEST_YEARS + 1, len(TREATMENTS))

_COUNTS = (
    *("at_start", "new_patients", "arrivals", *EXITS),
    *("at_end", "unknown_kind_at_end", "person_days"),
)


@dataclass(frozen=True)
class Cells:
    """Each count has a row for every year from ``first_year`` on, and then the axes of SHAPE."""

    first_year: int
    whole_years: range
    last_year: int
    counts: dict[str, Floats]

    def of(self, name: str, years: range | int) -> Floats:
        return np.asarray(self.counts[name][np.asarray(years, dtype=np.intp) - self.first_year])

    @property
    def recorded(self) -> list[str]:
        """The treatments that the registry has on any day."""
        days = self.counts["person_days"].sum(axis=(0, 1, 2))
        return [name for name, held in zip(TREATMENTS, days, strict=True) if held]


def age_group_numbers(first_ages: tuple[int, ...]) -> Integers:
    """The group of each of AGES, from 0. Unknown age is a group after the others."""
    groups = np.searchsorted(first_ages, AGES, side="right") - 1
    return np.where(np.isnan(AGES), len(first_ages), groups)


def read_cells(source: Connection | Data) -> Cells:
    """From a warehouse, or from the rows of its table."""
    data = _table_of(source) if isinstance(source, Connection) else source
    labels = ["year", "age", "years_since_start", "treatment", "is_part_year"]
    try:
        rows = take_columns(data, [*labels, *_COUNTS])
    except ModelError as error:
        raise ModelError(
            f"Give an open warehouse, from eskd.connect, or its analysis.demand_cells. {error}"
        ) from None
    if rows.empty:
        raise FitError("The registry has no observed time on treatment, so nothing is projected.")

    years = numbers(rows, "year").astype(int)
    first, last = int(years.min()), int(years.max())
    treatments = pd.Index(TREATMENTS).get_indexer(pd.Index(rows["treatment"]))
    refuse(treatments < 0, f"a treatment that is none of {', '.join(TREATMENTS)}. Correct it.")
    has_age = rows["age"].notna().to_numpy()
    ages = np.full(len(rows), len(AGES) - 1)
    ages[has_age] = numbers(rows[has_age], "age", at_least=0).clip(max=OLDEST_AGE)
    durations = numbers(rows, "years_since_start", at_least=0).clip(max=LONGEST_YEARS).astype(int)

    counts = {name: np.zeros((last - first + 1, *SHAPE)) for name in _COUNTS}
    for name, held in counts.items():
        place = years - first, ages, durations, treatments
        np.add.at(held, place, numbers(rows, name, at_least=0))
    at_start, at_end = (counts[name].sum(axis=(1, 2)) for name in ("at_start", "at_end"))
    if not np.array_equal(at_start[1:], at_end[:-1]):
        raise ModelError(
            "The patients at the end of one year are not those at the start of the next. Give the "
            "rows of analysis.demand_cells for every age, and leave out no year between two others."
        )
    part_years = set(years[numbers(rows, "is_part_year") > 0].tolist())
    whole_years = range(first + (first in part_years), last + (last not in part_years))
    return Cells(first, whole_years, last, counts)


def _table_of(warehouse: Connection) -> Data:
    if not (table := shipped_table(warehouse, "model.eskd.demand_cells")):
        raise ModelError(
            "This warehouse has no analysis.demand_cells. Run `eskd build`, and connect again. In "
            'a dbt model, give dbt.ref("eskd", "demand_cells") in place of the session.'
        )
    return warehouse.sql("from " + ".".join(map(identifier, table.split("."))))
