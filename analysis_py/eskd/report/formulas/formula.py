"""A table with the formulas that were found in it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from eskd.base.sql import Connection
from eskd.charts.labels import TOTAL
from eskd.report.catalog import Layout
from eskd.report.series import series_of
from eskd.stats.frames import Flags, Floats


@dataclass(frozen=True)
class Formula:
    """``sql`` gives ``column`` in the ``rows``, from ``counts`` and from ``amounts``, such as
    person-years. If ``is_shifted``, it only moves a figure with its count, and cannot pool it.
    """

    column: str
    sql: str
    counts: tuple[str, ...]
    amounts: tuple[str, ...]
    rows: Flags
    is_shifted: bool = False


@dataclass
class Formulas:
    """``rows`` is the table, with a column for each figure that it only implies, such as the total
    of a share. ``implied`` has their SQL.
    """

    rows: pd.DataFrame
    found: list[Formula] = field(default_factory=list)
    implied: dict[str, str] = field(default_factory=dict)

    @property
    def counts(self) -> list[str]:
        return list(dict.fromkeys(name for formula in self.found for name in formula.counts))

    def values(self, column: str) -> Floats:
        return np.asarray(self.rows[column], float)

    def of(self, column: str) -> list[Formula]:
        return [formula for formula in self.found if formula.column == column]


def evaluate(scratch: Connection, rows: pd.DataFrame, expressions: Sequence[str]) -> list[Floats]:
    """Each SQL expression in each row. Null is NaN."""
    scratch.register("given", rows.assign(eskd_row=np.arange(len(rows))))
    listed = ", ".join(f"({sql})::double as eskd_{n}" for n, sql in enumerate(expressions))
    table = scratch.sql(f"select {listed} from given order by eskd_row").to_arrow_table()
    return [column.to_numpy() for column in table.columns]


def shared_over(rows: pd.DataFrame, layout: Layout, base: Floats, parts: Floats) -> str | None:
    """The label whose levels all have one ``base``: one whose ``parts`` add up to it, or else one
    that counts add up over. A base that is the same in every year is still each year's own.
    """
    known = pd.Series(np.where(np.isfinite(base), base, np.nan), rows.index)
    shared = []
    for over in sorted(layout.keys, key=lambda key: key not in layout.sums_over):
        others = series_of(rows, layout, along=over)
        groups = known.groupby(others)
        if groups.count().max() > 1 and groups.nunique().max() == 1:
            own = pd.Series(parts, rows.index).where(rows[over].astype(str) != TOTAL)
            if (own.groupby(others).transform("sum") == known)[known.notna()].all():
                return over
            if over in layout.sums_over and over != "year":
                shared.append(over)
    return next(iter(shared), None)
