"""Marking the calendar years that the study covers only in part, wherever an item shows one."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path

import pandas as pd

from eskd.base.sql import Connection, shipped_table
from eskd.report.disclosure.protect import Protected

_YEARS = re.compile(r"(\d{4})(?:-(\d{4}))?")


@dataclass(frozen=True)
class PartYears:
    """``spans`` says what each one covers. It gives months, since a day may be one patient's.

    ``cut_periods``, such as 2024-05 and 2024 Q2, are those within which the records begin or end.
    """

    spans: Mapping[str, str]
    cut_periods: Collection[str] = ()

    def marks(self, data: Protected) -> pd.DataFrame:
        """For each label that holds years or months, whether each row's is covered only in part."""
        return self._held(data).map(bool).astype(bool)

    def paler(self, data: Protected) -> pd.Series:
        """The rows that a chart draws paler. A period that all share sets none apart."""
        marks = self.marks(data)
        return marks.loc[:, ~marks.all()].any(axis=1)

    def note(self, data: Protected) -> str:
        """Empty if the item shows no part year."""
        shown = sorted({year for years in self._held(data).to_numpy().flat for year in years})
        if not shown:
            return ""
        notes = [f"{year} is a part year: {self.spans[year]}." for year in shown]
        return " ".join([*notes, "Counts in a part year are not those of a whole year."])

    def write_list(self, path: Path) -> None:
        """The items' CSV files keep their columns, so the part years are listed beside them."""
        if self.spans:
            lines = ["year,note", *(f"{year},{span}" for year, span in sorted(self.spans.items()))]
            path.write_text("\n".join([*lines, ""]), encoding="utf-8-sig", newline="")

    def labelled(self, data: Protected) -> Protected:
        """The same rows for a table, in which a part year says so."""
        marks, rows = self.marks(data), data.rows.copy()
        for name in marks.columns[marks.any()]:
            rows[name] = (
                rows[name].astype(object).mask(marks[name], _years(rows[[name]])[name] + " (part)")
            )
        return replace(data, rows=rows)

    def _held(self, data: Protected) -> pd.DataFrame:
        """The part years within each row's year, period or month."""
        labels = [name for name in data.item.table.labels if re.search("year|period|month", name)]
        if not self.spans or data.item.options.get("whole_years"):
            labels = []
        return _years(data.rows[labels]).astype(object).map(self._within)

    def _within(self, label: str) -> list[str]:
        if label in self.cut_periods:
            return [label[:4]]
        ends = _YEARS.fullmatch(label)
        return [year for year in self.spans if ends and ends[1] <= year <= (ends[2] or ends[1])]


def read_part_years(connection: Connection) -> PartYears:
    table, years = shipped_table(connection, "model.eskd.calendar_years"), []
    if table:
        query = f"select first_date, last_date from {table} where is_part_year"
        years = connection.sql(query).fetchall()
    edges = [day for first, last in years for day in (first, last + timedelta(days=1))]
    spans = {str(first.year): _span(first, last) for first, last in years}
    return PartYears(spans, {label for day in edges for label in _cut_by(day)})


def _cut_by(day: date) -> list[str]:
    """The month and the quarter that hold both this day and the one before."""
    month, quarter = f"{day:%Y-%m}", f"{day.year} Q{(day.month + 2) // 3}"
    return [month, quarter] if day.day > 1 else [quarter] if day.month % 3 != 1 else []


def _span(first: date, last: date) -> str:
    begins = [f"begin in {first:%B}"] if first > date(first.year, 1, 1) else []
    ends = [f"end in {last:%B}"] if last < date(last.year, 12, 31) else []
    return f"the records {' and '.join(begins + ends)}"


def _years(labels: pd.DataFrame) -> pd.DataFrame:
    return labels.astype(object).map(str).replace(r"[.]0$", "", regex=True)
