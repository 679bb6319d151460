"""Where a table states each label that names no row or column, and what it says that it lacks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product

import pandas as pd

from eskd.charts.labels import TOTAL
from eskd.charts.wording import Wording, in_sentence
from eskd.report.disclosure.protect import Protected
from eskd.report.tabulation.cells import known_interval
from eskd.report.tabulation.labels import Key, keys_of, label, listed, names_of, phrase
from eskd.report.tabulation.plan import OWNERS, TIMES, Plan, described_by

_SHORT_NOTE = 16
_DATES = ("years", *TIMES)


@dataclass(frozen=True)
class Remarks:
    """Labels that go in a band's heading or in a column, and sentences for the others."""

    in_bands: list[str] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    captions: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def remarks_on(data: Protected, plan: Plan, say: Wording) -> Remarks:
    rows, line, found = data.rows, [*plan.blocks, *plan.down], Remarks()
    for name in described_by(data.item, [*plan.fields, *plan.lacking]):
        known = rows[rows[name].notna() & rows[name].ne("")]
        values = [label(name, value, say) for value in known[name].unique()]
        if not values or _is_said(name, data, plan):
            continue
        is_in_column = not plan.across or _follows(rows, name, line)
        if len(values) == 1 and (len(known) == len(rows) or not is_in_column):
            if name not in (data.item.slice or "") and values != [say(TOTAL)]:
                found.captions.append(f"{say(name)}: {values[0]}.")
        elif plan.down[1:] and _follows(known if plan.across else rows, name, line[:-1]):
            found.in_bands.append(name)
        elif is_in_column:
            is_short = max(map(len, values)) <= _SHORT_NOTE and values[0][0].isdigit()
            (found.before if is_short else found.after).append(name)
        else:
            found.notes.append(_by_label(known, name, plan, say))
    return found


def _is_said(name: str, data: Protected, plan: Plan) -> bool:
    """Whether another label or the item's caption says it, or it bears on no figure shown."""
    rows, layout = data.rows, data.item.table
    if name in (*plan.labels, *data.item.columns("omit")) or f"{name}s" in layout.labels:
        return True
    if name.endswith("_name") and f"{name.removesuffix('_name')}_id" in plan.down[-1:]:
        return True
    if name == "characteristic" and "level" in (*plan.labels, *(data.item.slice or "").split()):
        return True
    if name == "adjusted_for" or (name in _DATES and _is_one_period(rows[name], data)):
        return True
    if name == "joined_levels":
        is_adjusted = any(field.startswith("adjusted") for field in plan.fields)
        return not is_adjusted or rows[name].dropna().eq("none").all()
    texts = rows[name].astype(object).map(str)
    return any(texts.eq(rows[other].astype(object).map(str)).all() for other in plan.labels)


def _is_one_period(values: pd.Series, data: Protected) -> bool:
    """The caption states the years of a table that has only these."""
    others = [name for name in _DATES if name in data.rows and data.rows[name].notna().any()]
    is_dated = values.astype(str).str.fullmatch(r"(19|20)\d\d(-\d{4})?").all()
    return values.nunique() == len(others) == 1 and is_dated and not data.item.options.get("years")


def _follows(rows: pd.DataFrame, name: str, others: Sequence[str]) -> bool:
    """Whether rows that agree in the others agree in this label too."""
    return len(set(keys_of(rows, [*others, name]))) == len(set(keys_of(rows, others)))


def _by_label(rows: pd.DataFrame, name: str, plan: Plan, say: Wording) -> str:
    """Each of its values, with the rows or columns that have it."""
    candidates = [*([other] for other in plan.labels), plan.across]
    if not (by := next((own for own in candidates if _follows(rows, name, own)), None)):
        return f"The downloads have a column \u201c{say(name)}\u201d, which differs between cells."
    said = []
    for value, own in rows.groupby(name, sort=False):
        keys = dict.fromkeys(keys_of(own, by))
        places = [phrase(dict(zip(by, key, strict=True)), say, True) for key in keys]
        said.append(f"{in_sentence(label(name, value, say))} ({', '.join(places)})")
    return f"{say(name)}: {'; '.join(said)}."


def omissions(data: Protected, whole: Protected, plan: Plan, say: Wording) -> Iterator[str]:
    """A sentence for each kind of column that a reader might look for in vain."""
    layout = data.item.table
    if columns := _absent_columns(whole, plan.across):
        names = [", ".join(map(label, plan.across, key, [say] * len(key))) for key in columns]
        yield f"Not available, so without a column: {'; '.join(names)}."
    if len(set(keys_of(data.rows, [*plan.blocks, *plan.across]))) < len(
        set(keys_of(data.rows, plan.blocks))
    ) * len(set(keys_of(data.rows, plan.across))):
        yield "Each block has only the columns for which it has figures."
    if lacking := [in_sentence(say(name)) for name in plan.lacking if name in layout.numbers]:
        yield f"Not available in any row: {listed(lacking)}."
    elsewhere = [
        "standard errors" if name.endswith("std_error") else in_sentence(say(name))
        for name in plan.left_out
    ]
    if not plan.has_intervals and any(known_interval(data, name) for name in plan.fields):
        elsewhere.insert(0, "confidence intervals")
    if elsewhere:
        yield f"The CSV file and the workbook also give {listed(list(dict.fromkeys(elsewhere)))}."


def _absent_columns(data: Protected, across: Sequence[str]) -> list[Key]:
    """The gaps among labels that are crossed, as cohort and sex are. Nested labels leave none."""
    held = set(keys_of(data.rows, across))
    values = [list(dict.fromkeys(x for (x,) in keys_of(data.rows, [name]))) for name in across]
    if {*OWNERS} & {*across} or len(held) <= max(map(len, values), default=1):
        return []
    return [key for key in product(*values) if key not in held]


def columns_caption(plan: Plan, rows: pd.DataFrame, cells: str, say: Wording) -> list[str]:
    """``cells`` says what the cells hold, if no heading does. Years need no introduction."""
    plain = (*TIMES, "measure", *(["level", *OWNERS] if {*OWNERS} & {*plan.across} else []))
    # A heading that is only Yes or No comes with its label's name.
    named = [n for n in plan.across if {*map(say, rows[n].unique())} <= {"Yes", "No"} and not cells]
    names = names_of([name for name in plan.across if name not in (*plain, *named)], rows, say)
    by = listed([in_sentence(name) for name in names])
    if cells and plan.across and (cells != say("estimate") or "measure" not in plan.across):
        return [f"{cells}, with columns by {by}." if by else f"{cells}."]
    return [f"Columns are by {by}."] if by else []
