"""The series of a table: its rows along one label, such as the years or the days of a curve."""

import pandas as pd

from eskd.report.catalog import Layout


def series_of(rows: pd.DataFrame, layout: Layout, along: str) -> pd.Series:
    """A number for each row, which it shares with those that differ from it only in ``along``."""
    others = [key for key in layout.keys if key != along]
    return rows.groupby(others, dropna=False).ngroup() if others else pd.Series(0, rows.index)
