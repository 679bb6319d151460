"""What a caption states of an item's rows: their years, adjustment and reference levels."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from eskd.base.sql import Connection, has_table
from eskd.report.caption_years import Calendar, read_calendar
from eskd.report.catalog import Item
from eskd.report.disclosure.protect import Protected
from eskd.report.plotted import ADJUSTED
from eskd.report.wording import Wording

_CRUDE = "Not adjusted."
_MUTUAL = "The covariates of a model are adjusted for one another."
_NOTHING = "nothing"
_ADJUSTABLE = re.compile("rate|percent|per_million|mean")
_MOST_ADJUSTMENTS = 4


@dataclass(frozen=True)
class Captions:
    """``references`` has the reference level of each covariate, by the name of the fit's model."""

    calendar: Calendar
    references: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    def facts(self, data: Protected, say: Wording) -> str:
        """Of these rows alone, so that each view of an item has its own."""
        sentences = [
            self.calendar.years_of(data),
            _adjustment(data, say),
            self.calendar.named_years(data),
            self._reference_levels(data, say),
        ]
        return " ".join(filter(None, sentences))

    def _reference_levels(self, data: Protected, say: Wording) -> str:
        rows, item = data.rows, data.item
        fit = self.references.get(item.table.table_name.split(".")[-1].strip('"'), {})
        levels = [f"{say(name)}: {say(level)}" for name, level in fit.items() if "term" in rows]
        if "is_reference" in rows:
            named = [name for name in ("covariate", "characteristic", "level") if name in rows]
            own = rows[rows["is_reference"].eq(True)]
            levels = list(dict.fromkeys(say.joined(own, named or item.columns("rows"))))
        levels = [re.sub(r"^(.*?): (.*)", r"\2 (\1)", level) for level in levels if level]
        return f"Reference level{'s' * (len(levels) > 1)}: {'; '.join(levels)}." if levels else ""


def read_captions(connection: Connection) -> Captions:
    """A shipped fit names its reference levels in its note, and a workspace's own in a table."""
    references: dict[str, dict[str, str]] = {}
    if has_table(connection, "meta.step_notes"):
        query = "select step, message from meta.step_notes where position = 0"
        for step, message in connection.execute(query).fetchall():
            if listed := re.search(r" Reference levels: (.*)\.$", message or ""):
                pairs = re.split(r", (?=\S+ = )", listed[1])
                references[step] = dict(pair.split(" = ", 1) for pair in pairs)
    if has_table(connection, "meta.fit_references"):
        query = "select step, covariate, level from meta.fit_references order by all"
        for step, covariate, level in connection.execute(query).fetchall():
            references.setdefault(step, {})[covariate] = level
    return Captions(read_calendar(connection), references)


def _adjustment(data: Protected, say: Wording) -> str:
    item, rows = data.item, data.rows
    given = item.columns("adjusted")
    if given == ["none"]:
        return _CRUDE
    if given == ["mutually"] or (not given and "term" in item.table.keys and len(rows) > 1):
        return _MUTUAL
    shown = [name for name in item.columns("show") or item.table.numbers if name in rows]
    shown = [name for name in (item.lead, *shown) if name in item.table.estimates]
    adjusted = given or [name for name in item.table.estimates if ADJUSTED.search(name)]
    is_adjustable = any(map(_ADJUSTABLE.search, shown))
    if "adjusted_for" not in rows:
        return _CRUDE if is_adjustable and not adjusted and _is_crude_by_default(item) else ""
    own = [name for name in shown if name in (adjusted or shown)]
    stated = rows[rows["adjusted_for"].notna() & (rows[own].notna() | data.hidden[own]).any(axis=1)]
    if not own or rows["adjusted_for"].isna().all():
        return _CRUDE if is_adjustable or "ratio" in shown else ""
    has_crude = any(_ADJUSTABLE.search(name) and name not in own for name in shown)
    return _adjusted_for(
        stated, item, say, "Adjusted values are adjusted" if has_crude else "Adjusted"
    )


def _is_crude_by_default(item: Item) -> bool:
    """The annual report's tables say so if they are adjusted."""
    words = f"{item.title} {item.unit} {item.cohort}".lower()
    return item.table.table_name.startswith("adr.") and not ADJUSTED.search(words)


def _adjusted_for(rows: pd.DataFrame, item: Item, say: Wording, opening: str) -> str:
    """Where groups differ, each is named by the label that best tells them apart."""
    kinds = (
        rows["adjusted_for"].value_counts(sort=False).sort_values(ascending=False, kind="stable")
    )
    if kinds.empty:
        return ""
    lists = {kind: str(kind).split(", ") for kind in kinds.index}
    if list(lists) == [_NOTHING]:
        return _CRUDE
    if len(lists) == 1:
        return f"{opening} for {_listed(*lists.values(), say)}."
    for key in (key for key in item.table.keys if key in rows and key != "year"):
        is_decisive = rows.groupby(key)["adjusted_for"].nunique().max() == 1
        if is_decisive and rows[key].nunique() <= 2 * _MOST_ADJUSTMENTS:
            groups = rows.groupby("adjusted_for")[key].unique()
            parts = [
                f"{_listed(names, say)} ({', '.join(map(say, groups[kind]))})"
                for kind, names in lists.items()
            ]
            return f"{opening} for {'; for '.join(parts)}."
    every = [
        n for n in dict.fromkeys(n for names in lists.values() for n in names) if n != _NOTHING
    ]
    some = " and others for none" * (_NOTHING in lists)
    return (
        f"{opening} for {_listed(every, say)}, but some values for only part of these{some}. The "
        "CSV file gives the adjustment of each."
    )


def _listed(names: Sequence[str], say: Wording) -> str:
    *others, last = (
        word[0].lower() + word[1:] if word[1:].islower() else word for word in map(say, names)
    )
    return f"{', '.join(others)} and {last}" if others else last
