"""The report's figure of an estimator's table, with nothing hidden."""

import csv
from collections.abc import Mapping
from functools import cache

import duckdb
import pandas as pd
from pandas.api.types import is_numeric_dtype

from eskd.base.errors import ModelError, suggest
from eskd.base.extensions import shipped_files
from eskd.base.sql import Connection, count, offline_config
from eskd.charts.fairness import CURVES
from eskd.charts.figure import KINDS, Figure, Subject, draw_figure
from eskd.charts.labels import tick_days
from eskd.charts.plotted import named_rows
from eskd.charts.wording import Wording, in_sentence, interval_name
from eskd.results.kinds import FROM_ORIGIN, NUMBERED_GROUPS, POSITION, Kind
from eskd.results.steps import has_exit_days, missing_steps, on_days

_PLACES = ("x", "y", "series", "rows", "panel", "points")
_OPTIONS = (*_PLACES, "chart", "scales", "unit")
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
        rows = rows.sort_values(POSITION, ignore_index=True) if kind.ordered else rows
        _check(given, list(rows))
        if rows.empty:
            raise ModelError("The table has no rows to draw.")
        labels = _labels(kind, rows, given)
        is_curve = (given.get("chart") or kind.chart) in CURVES
        if is_curve and "day" not in labels:
            raise ModelError(f"The chart {given['chart']} is of a curve over days. Choose another.")
        if is_curve and not given.get("chart") and rows["day"].nunique() <= _FEW_DAYS:
            given = {"chart": "trend", "x": "day", **given}
        elif is_curve:
            rows = _with_numbers_at_risk(scratch, kind, rows, [n for n in labels if n != "day"])
    varying = [name for name in labels if rows[name].nunique(dropna=False) > 1]
    drawn = [name for name in rows if name in varying or name != "stratum"]
    alone = ["stratum"] * ("stratum" in rows and len(rows) == 1)
    options = {"panels": str(_MOST_PANELS)} | kind.layout(varying or alone, drawn, given)
    role, *places = KINDS[options["chart"]].role, *KINDS[options["chart"]].places
    for name in (n for n in _placed(options, (role, "points")) if not is_numeric_dtype(rows[n])):
        raise ModelError(f"{name} must hold numbers to be drawn. Choose another column.")
    if places[0] == "x" and "x" not in options:
        raise ModelError(f"The chart {options['chart']} needs x=, the column to draw it along.")

    say = Wording(_shipped_words())
    estimates = kind.held("estimates", list(rows))
    plotted = named_rows(_with_named_groups(rows, options, say), options, role, estimates, say)
    constants = {n: rows[n].iloc[0] for n in kind.stated if n in rows and rows[n].nunique() == 1}
    unit = kind.unit(constants) if options[role] == kind.value else say(options[role])
    interval = interval_name(options[role], estimates, options)
    subject = Subject("", unit, options, interval, is_protected=False)
    figure = draw_figure(options["chart"], plotted, plotted, subject, say)
    if not figure.charts:
        raise ModelError(" ".join(figure.notes))
    return Figure(figure.charts, [*figure.notes, *_notes(table, say)])


def _notes(table: pd.DataFrame, say: Wording) -> list[str]:
    notes = []
    if references := table.attrs.get("references"):
        levels = (f"{say(level)} ({in_sentence(say(name))})" for name, level in references.items())
        notes.append(f"Reference levels: {'; '.join(levels)}.")
    if FROM_ORIGIN in table and table[FROM_ORIGIN].eq(False).any():
        notes.append(_NOT_FROM_ORIGIN)
    return notes


def _check(given: Mapping[str, str], columns: list[str]) -> None:
    for option in (option for option in given if option not in _OPTIONS):
        raise ModelError(f"plot has no option {option}. Use: title, {', '.join(_OPTIONS)}.")
    if given.get("chart", _CHARTS[0]) not in _CHARTS:
        raise ModelError(f"There is no chart {given['chart']}. Use: {', '.join(_CHARTS)}.")
    for name in (name for name in _placed(given) if name not in columns):
        raise ModelError(
            f"There is no column {name}.{suggest(name, columns)} "
            f"The columns are: {', '.join(columns)}."
        )


def _placed(options: Mapping[str, str], places: tuple[str, ...] = _PLACES) -> list[str]:
    return [name for place in places for name in options.get(place, "").split(",") if name]


def _labels(kind: Kind, rows: pd.DataFrame, given: Mapping[str, str]) -> list[str]:
    """The kind's own, after as many other columns as it takes to tell the rows apart."""
    own = kind.held("labels", list(rows))
    groups = [name for name in _placed(given, ("series", "rows", "panel")) if name not in own]
    others = [name for name in rows if name not in (*kind.columns, *groups)]
    fractions = rows[others].select_dtypes("float").columns.difference(NUMBERED_GROUPS)
    numbers = rows[others].select_dtypes("number").columns.difference(NUMBERED_GROUPS)
    # An estimator puts the groups before its own columns, and a fraction after them is a figure.
    first = min(map(list(rows).index, kind.columns & set(rows)))
    for name in sorted(others, key=lambda name: (name in numbers, name in fractions)):
        is_group = name not in fractions or list(rows).index(name) < first
        if is_group and _distinct(rows, [*own, *groups, name]) > _distinct(rows, [*own, *groups]):
            groups.append(name)
    if _distinct(rows, [*own, *groups]) < len(rows):
        raise ModelError(
            "Some rows would cover one another. Keep the column that tells them apart, such as "
            "stratum, and name it with series= or panel=."
        )
    return [*groups, *own]


def _distinct(rows: pd.DataFrame, names: list[str]) -> int:
    return int((~rows.duplicated(names)).sum()) if names else 1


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


def _with_named_groups(
    rows: pd.DataFrame, options: Mapping[str, str], say: Wording
) -> pd.DataFrame:
    """A bare number, or a yes, would not say what its group is."""
    named = {}
    for name in _placed(options, ("series", "rows", "panel")):
        values = rows[name]
        if is_numeric_dtype(values) and name not in NUMBERED_GROUPS:
            values = values.map(lambda value, name=name: f"{say(name)}: {say(value)}")
        named[name] = values.astype(object).where(rows[name].notna(), "missing")
    return rows.assign(**named)


@cache
def _shipped_words() -> dict[str, str]:
    with shipped_files()["seeds/report/report_wording.csv"].open(encoding="utf-8") as seed:
        return {row["code"]: row["words"] for row in csv.DictReader(seed)}
