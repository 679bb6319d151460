"""The report's figure of an estimator's table, with nothing hidden."""

import csv
from collections.abc import Mapping
from functools import cache

import duckdb
import pandas as pd

from eskd.base.errors import ModelError, suggest
from eskd.base.extensions import shipped_files
from eskd.base.sql import Connection, count, offline_config
from eskd.charts.fairness import CURVES
from eskd.charts.figure import KINDS, Figure, Subject, draw_figure
from eskd.charts.labels import tick_days
from eskd.charts.plotted import named_rows
from eskd.charts.wording import Wording, in_sentence, interval_name
from eskd.results.groups import with_group_names, with_labels
from eskd.results.kinds import COLUMN_OPTIONS, FROM_ORIGIN, GROUPS, POSITION, Kind
from eskd.results.steps import has_exit_days, missing_steps, on_days

_OPTIONS = (*COLUMN_OPTIONS, "chart", "scales", "unit")
_CHARTS = [name for name, kind in KINDS.items() if kind.places and kind.role != "colour"]
# A line between so few days would claim to know the curve between them.
_FEW_DAYS = 12
_MOST_PANELS = 24
_NOT_FROM_ORIGIN = (
    "There were days with nobody at risk, so where is_from_origin is false an estimate is not one "
    "from day 1."
)


def figure_of(kind: Kind, table: pd.DataFrame, given: Mapping[str, str]) -> Figure:
    """``given`` has the user's own options of the layout."""
    with duckdb.connect(config=offline_config(threads="1")) as scratch:
        scratch.register("given", table)
        rows = scratch.sql(f"from {kind.source('given')}").df()
        _check(given, rows)
        rows = rows.sort_values(POSITION, ignore_index=True) if kind.ordered else rows
        rows, labels = with_labels(kind, rows, _named_by(given, GROUPS))
        given = _with_chart(kind, rows, given)
        if given["chart"] in CURVES:
            rows = _with_numbers_at_risk(scratch, kind, rows, [n for n in labels if n != "day"])
    options = _options(kind, rows, labels, given)
    role, say = KINDS[options["chart"]].role, Wording(_shipped_words())
    estimates = kind.held("estimates", list(rows))
    constants = {n: rows[n].iloc[0] for n in kind.stated if n in rows and rows[n].nunique() == 1}
    unit = kind.unit(constants) if options[role] == kind.value else say(options[role])
    interval = interval_name(options[role], estimates, options)

    rows, say = with_group_names(rows, _named_by(options, GROUPS), say)
    plotted = named_rows(rows, options, role, estimates, say)
    subject = Subject("", unit, options, interval, is_protected=False)
    figure = draw_figure(options["chart"], plotted, plotted, subject, say)
    if not figure.charts:
        raise ModelError(" ".join(figure.notes))
    return Figure(figure.charts, [*figure.notes, *_notes(table, say)])


def _with_chart(kind: Kind, rows: pd.DataFrame, given: Mapping[str, str]) -> dict[str, str]:
    if given.get("chart") in CURVES and "day" not in kind.held("labels", list(rows)):
        raise ModelError(f"The chart {given['chart']} is of a curve over days. Choose another.")
    chosen = {"chart": kind.chart}
    if kind.chart in CURVES and "chart" not in given:
        if rows["day"].nunique() == 1:
            rows_by = [name for name in ("state", "stratum") if name in rows]
            chosen = {"chart": "intervals", "rows": ",".join([*rows_by[:1], "day"])}
        elif rows["day"].nunique() <= _FEW_DAYS:
            chosen = {"chart": "trend", "x": "day"}
    return chosen | dict(given)


def _options(
    kind: Kind, rows: pd.DataFrame, labels: list[str], given: Mapping[str, str]
) -> dict[str, str]:
    """A label that has one value takes no place, unless it names the only row."""
    varying = [name for name in labels if rows[name].nunique(dropna=False) > 1]
    alone = ["stratum"] * ("stratum" in rows and len(rows) == 1)
    drawn = [name for name in rows if name in varying or name != "stratum"]
    options = {"panels": str(_MOST_PANELS)} | kind.layout(varying or alone, drawn, given)
    chart = KINDS[options["chart"]]
    for name in _named_by(options, (chart.role, "points")):
        if not pd.api.types.is_numeric_dtype(rows[name]):
            raise ModelError(f"{name} must hold numbers to be drawn. Choose another column.")
    if chart.places[0] == "x" and "x" not in options:
        raise ModelError(f"The chart {options['chart']} needs x=, the column to draw it along.")
    return options


def _notes(table: pd.DataFrame, say: Wording) -> list[str]:
    notes = []
    if references := table.attrs.get("references"):
        levels = (f"{say(level)} ({in_sentence(say(name))})" for name, level in references.items())
        notes.append(f"Reference levels: {'; '.join(levels)}.")
    if FROM_ORIGIN in table and table[FROM_ORIGIN].eq(False).any():
        notes.append(_NOT_FROM_ORIGIN)
    return notes


def _check(given: Mapping[str, str], rows: pd.DataFrame) -> None:
    columns = list(rows)
    if rows.empty:
        raise ModelError("The table has no rows to draw.")
    for option in (option for option in given if option not in _OPTIONS):
        raise ModelError(f"plot has no option {option}. Use: title, {', '.join(_OPTIONS)}.")
    if given.get("chart", _CHARTS[0]) not in _CHARTS:
        raise ModelError(f"There is no chart {given['chart']}. Use: {', '.join(_CHARTS)}.")
    for name in (name for name in _named_by(given, COLUMN_OPTIONS) if name not in columns):
        raise ModelError(
            f"There is no column {name}.{suggest(name, columns)} "
            f"The columns are: {', '.join(columns)}."
        )


def _named_by(options: Mapping[str, str], places: tuple[str, ...]) -> list[str]:
    return [name for place in places for name in options.get(place, "").split(",") if name]


def _with_numbers_at_risk(
    scratch: Connection, kind: Kind, rows: pd.DataFrame, keys: list[str]
) -> pd.DataFrame:
    """A curve's rows from its start. Only those at the ticks of its axis keep ``at_risk``."""
    ticks, columns = tick_days(rows["day"].max()), list(rows)
    if "remaining" in rows:
        rows = rows.assign(at_risk=rows["remaining"].where(rows["day"] == 0, rows.get("at_risk")))
    elif has_exit_days(kind, columns):
        if count(scratch, missing_steps(kind, "given", keys, columns)):
            return rows.drop(columns="at_risk")
        marks = scratch.sql(on_days(kind, "given", keys, columns, ticks)).df()
        if FROM_ORIGIN in marks:
            marks = marks[(marks["day"] >= rows["day"].min()) | marks[FROM_ORIGIN]]
        rows = pd.concat([rows[~rows["day"].isin(ticks)], marks], ignore_index=True)
    rows = rows if kind.ordered else rows.sort_values([*keys, "day"], ignore_index=True)
    if "at_risk" not in rows:
        return rows
    at_risk = rows["at_risk"].astype("Int64").where(rows["day"].isin(ticks))
    is_known = at_risk[rows["day"].isin(ticks[1:])].notna()
    is_whole = is_known.all() and {*ticks[1:]} <= {*rows["day"]}
    return rows.assign(at_risk=at_risk) if is_whole else rows.drop(columns="at_risk")


@cache
def _shipped_words() -> dict[str, str]:
    with shipped_files()["seeds/report/report_wording.csv"].open(encoding="utf-8") as seed:
        return {row["code"]: row["words"] for row in csv.DictReader(seed)}
