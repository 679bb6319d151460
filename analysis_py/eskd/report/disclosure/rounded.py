"""Rounded counts: every count is rounded, and what follows from one is worked out again."""

import numpy as np
import pandas as pd

from eskd.base.sql import Connection
from eskd.report.disclosure.policy import rounded_counts
from eskd.report.disclosure.tables import Table
from eskd.report.formulas.formula import evaluate


def rounded_rows(scratch: Connection, table: Table) -> pd.DataFrame:
    """The table's rows as they would be if the rounded counts were the true ones."""
    rows = table.rows.assign(**{name: rounded_counts(table.rows[name]) for name in table.counts})
    if formulas := table.formulas.found:
        values = evaluate(scratch, rows, [formula.sql for formula in formulas])
        for formula, own in zip(formulas, values, strict=True):
            rows[formula.column] = np.where(formula.rows, own, rows[formula.column])
    if table.layout.shape == "baseline":
        rows["standardised_difference"] = _standardised_differences(rows)
    return rows


def _standardised_differences(rows: pd.DataFrame) -> pd.Series:
    """Those of shares, as eskd.baseline_table defines them. The first group has none."""
    own, given = rows["percentage"] / 100, rows["standardised_difference"]
    base = own.groupby([rows["characteristic"], rows["level"]]).transform("first")
    spread = np.sqrt((own * (1 - own) + base * (1 - base)) / 2)
    return given.mask(own.notna() & given.notna(), (own - base) / spread.where(spread > 0))
