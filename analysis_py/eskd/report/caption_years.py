"""The years that an item covers: from its rows, or else those of its study or of the report."""

import calendar
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from eskd.base.sql import Connection, has_table, records, shipped_table
from eskd.report.disclosure.protect import Protected

# Of the columns that a row has, the first says its years.
_YEAR_COLUMNS = ("years", "period", "year_group", "year")
_YEARS = re.compile(r"((?:19|20)\d\d)(?:\.0| Q[1-4]|[-\N{EN DASH}]((?:19|20)\d\d))?")
_MONTH = re.compile(r"(\d{4})-(0[1-9]|1[0-2])")
_MOST_LISTED = 4

Span = tuple[int, int]


@dataclass(frozen=True)
class Calendar:
    """``end`` is the last month of follow-up. ``studies`` are by the name of their page."""

    first_year: int | None
    end: str
    report: Span | None = None
    reference_year: int | None = None
    studies: Mapping[str, Span] = field(default_factory=dict)

    def years_of(self, data: Protected) -> str:
        item, given = data.item, data.item.options.get("years", "")
        report = self.report if item.table.table_name.startswith("adr.") or given else None
        if given == "none":
            return ""
        if report and (last := re.fullmatch(r"report|last_(\d+)", given)):
            return _sentence([(max(report[0], report[1] - int(last[1] or 1) + 1), report[1])])
        if own := _years_in_rows(data):
            return own
        if item.page in self.studies:
            years = _span(self.studies[item.page])
            return (
                f"The study's years are {years}, and the registry's follow-up ends in {self.end}."
            )
        if report:
            return f"The report covers {_span(report)}."
        if self.first_year:
            return f"The registry's follow-up runs from {self.first_year} to {self.end}."
        return f"The registry's follow-up ends in {self.end}."

    def named_years(self, data: Protected) -> str:
        """Which years the item means by the reference year, the report year and the base year."""
        item, rows = data.item, data.rows
        words = f"{item.title} {item.cohort}".lower()
        years: dict[str, object] = {}
        if self.report and item.table.table_name.startswith("adr."):
            known = {"reference year": self.reference_year, "report year": self.report[1]}
            years = {name: year for name, year in known.items() if name in words}
        if self.years_of(data) == f"Year: {years.get('report year')}.":
            del years["report year"]
        if "reference_year" in rows and rows["reference_year"].nunique() == 1:
            years["reference year"] = int(rows["reference_year"].max())
        if "change" in item.lead and "base_year" in rows and rows["base_year"].nunique() == 1:
            years["base year"] = int(rows["base_year"].max())
        return " ".join(f"The {name} is {year}." for name, year in years.items())


def read_calendar(connection: Connection) -> Calendar:
    (overview,) = records(connection, "from analysis.overview")
    first_year, report, reference_year, studies = None, None, None, {}
    if table := shipped_table(connection, "model.eskd.calendar_years"):
        ((first_year,),) = connection.execute(f"select min(year) from {table}").fetchall()
    if has_table(connection, "adr.report_years"):
        for years in records(connection, "from adr.report_years where first_year <= report_year"):
            report = years["first_year"], years["report_year"]
            reference_year = years["reference_year"]
    if has_table(connection, "studies.year_groups"):
        query = "select study, min(first_year), max(last_year) from studies.year_groups group by 1"
        studies = {row[0]: row[1:] for row in connection.execute(query).fetchall() if all(row)}
    return Calendar(first_year, f"{overview['study_end']:%B %Y}", report, reference_year, studies)


def _years_in_rows(data: Protected) -> str:
    """Of the rows that have a figure, even a hidden one."""
    item, numbers = data.item, data.item.table.numbers
    rows = data.rows[(data.rows[numbers].notna() | data.hidden[numbers]).any(axis=1)]
    if {"first_year", "last_year"} <= set(rows) and rows["first_year"].notna().any():
        return _sentence([(int(rows["first_year"].min()), int(rows["last_year"].max()))])
    names = [name for name in item.columns("years") if name in rows] or list(_YEAR_COLUMNS)
    if item.pooling and item.pooling.column == "year":
        names = ["year"]
    labels = pd.Series(None, rows.index, dtype=object)
    for name in (name for name in names if name in item.table.labels):
        labels = labels.where(labels.notna(), rows[name].astype(object))
    texts = sorted(set(map(str, labels.dropna())) - {"all"})
    months = [found for text in texts if (found := _MONTH.fullmatch(text))]
    # In a table of the workspace's own, 2010-11 may be a financial year.
    if texts and len(months) == len(texts) and item.table.table_name.startswith("adr."):
        ends = (f"{calendar.month_name[int(m[2])]} {m[1]}" for m in (months[0], months[-1]))
        return f"Month{'s' * (len(months) > 1)}: {' to '.join(dict.fromkeys(ends))}."
    spans = [(int(m[1]), int(m[2] or m[1])) for text in texts if (m := _YEARS.fullmatch(text))]
    return _sentence(spans) if spans and len(spans) == len(texts) else ""


def _sentence(spans: list[Span]) -> str:
    """Spans that meet are joined, so that years which the item lacks are never claimed."""
    joined: list[Span] = []
    for first, last in sorted(spans):
        if joined and first <= joined[-1][1] + 1:
            joined[-1] = joined[-1][0], max(last, joined[-1][1])
        else:
            joined.append((first, last))
    if len(joined) > _MOST_LISTED:
        return f"Years: some of {_span((joined[0][0], joined[-1][1]))}."
    plural = "s" * (joined[0][0] < joined[-1][1])
    return f"Year{plural}: {', '.join(map(_span, joined))}."


def _span(years: Span) -> str:
    return " to ".join(map(str, dict.fromkeys(years)))
