"""What a whole file settles for its values: the order of day and month, the decimal mark."""

from collections.abc import Sequence
from dataclasses import dataclass

from eskd.base.contract import Column
from eskd.base.errors import InputError
from eskd.base.read_settings import setting
from eskd.load.dates import slashed_date, without_time
from eskd.load.readers import Reader

# An alias, its column, and its position in the file if the file has it.
Placed = tuple[str, Column, int | None]

MISSING = ("", "na", "n/a", "#n/a", "null", "nan", ".")

# 1,200 could be either. These can only be one.
_EITHER = r"[+-]?[1-9]\d{0,2},\d{3}"
_COMMA = r"[+-]?(\d*,\d+([eE][+-]?\d+)?|[1-9]\d{0,2}(\.\d{3})+,\d+)"
_THOUSANDS = r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?"


@dataclass(frozen=True)
class Conventions:
    """``numeric`` has the positions whose values are numbers that may hold commas."""

    date_order: str
    decimal: str
    numeric: frozenset[int]
    is_text: bool

    def plain_number(self, text: str) -> str:
        """SQL for a number's text with a decimal point and no grouping, where it has a comma."""
        if self.decimal == ",":
            # A stored number has a point whatever the user's locale, so there 1.234 is not 1234.
            grouped = r"|[+-]?[1-9]\d{0,2}(\.\d{3})+" if self.is_text else ""
            return (
                f"case when regexp_full_match({text}, '{_COMMA}{grouped}') "
                f"then replace(replace({text}, '.', ''), ',', '.') else {text} end"
            )
        return (
            f"case when regexp_full_match({text}, '{_THOUSANDS}') "
            f"then replace({text}, ',', '') else {text} end"
        )


def trimmed(text: str) -> str:
    return rf"regexp_replace({text}, '^[ \t\p{{Zs}}\x{{feff}}]+|[ \t\p{{Zs}}]+$', '', 'g')"


def survey(reader: Reader, source: str, columns: Sequence[Placed]) -> Conventions:
    """Raises InputError if the file contradicts itself, or cannot settle what its values need."""
    present = [(column, at) for _, column, at in columns if at is not None]
    dates = [at for column, at in present if column.kind == "date"]
    numbers = [at for column, at in present if column.kind in ("number", "integer")]
    own = [at for c, at in present if c.kind == "note" and c.name not in reader.settings.types]
    order = reader.settings.date_order or (_date_order(reader, source, dates) if dates else "dmy")
    marks = "[,.]" if reader.settings.decimal == "," else ","
    numeric = numbers + _numeric_with(marks, reader, source, own)
    decimal = reader.settings.decimal or (_decimal(reader, source, numeric) if numeric else ".")
    return Conventions(order, decimal, frozenset(numeric), reader.is_text)


def _cells(source: str, positions: Sequence[int], holding: str) -> str:
    """A query for the row, position and trimmed text of the cells that hold a pattern."""
    cells = ", ".join(f"{{position: {at}, text: c{at}}}" for at in positions)
    matches = " or ".join(f"regexp_matches(c{at}, '{holding}')" for at in positions)
    return f"""
        select source_row, position, {trimmed("text")} as text from (
            select source_row, unnest([{cells}], recursive := true)
            from ({source}) where row_fault is null and ({matches})
        ) where regexp_matches(text, '{holding}')
    """


def _firsts(reader: Reader, cells: str, conditions: Sequence[str]) -> list[str | None]:
    """For each condition, the place and text of the first cell that meets it."""
    firsts = ", ".join(f"min((source_row, text)) filter ({condition})" for condition in conditions)
    (found,) = reader.connection.execute(f"select {firsts} from ({cells})").fetchall()
    return [first and f"{first[1]!r} ({reader.place(first[0])})" for first in found]


def _date_order(reader: Reader, source: str, dates: list[int]) -> str:
    dmy, mdy = (slashed_date(without_time("text"), order) for order in ("dmy", "mdy"))
    cells = _cells(source, range(len(reader.header())), r"^\W*\d\d?[-/]\d\d?[-/]\d{4}")
    day_first, month_first, unsettled = _firsts(
        reader,
        f"select *, {dmy} as dmy, {mdy} as mdy from ({cells})",
        [
            "dmy is not null and mdy is null",
            "mdy is not null and dmy is null",
            f"dmy <> mdy and position in {tuple(dates)}",
        ],
    )
    if day_first and month_first and (unsettled or _has_slashes(reader, cells, dates)):
        raise InputError(
            f"{day_first} has the day first, but {month_first} has the month first. A file has "
            f"one order. Correct it, or add {setting('date_order: dmy')} to reject the others."
        )
    if unsettled and not (day_first or month_first):
        raise InputError(
            f"{unsettled} could have the day or the month first, and no date in the file settles "
            f"it. Add {setting('date_order: dmy')}, or mdy."
        )
    return "mdy" if month_first else "dmy"


def _has_slashes(reader: Reader, cells: str, dates: list[int]) -> bool:
    return bool(_firsts(reader, cells, [f"position in {tuple(dates)}"])[0])


def _numeric_with(marks: str, reader: Reader, source: str, own: list[int]) -> list[int]:
    """The user's own columns that hold only numbers, some with one of the marks."""
    if not own:
        return []
    number = rf"{_COMMA}|{_THOUSANDS}|[+-]?[\d.]+([eE][+-]?\d+)?"
    return [
        position
        for (position,) in reader.connection.execute(f"""
            select position from ({_cells(source, own, ".")}) where lower(text) not in {MISSING}
            group by position
            having bool_and(regexp_full_match(text, '{number}'))
                and bool_or(regexp_matches(text, '{marks}'))
        """).fetchall()
    ]


def _decimal(reader: Reader, source: str, numeric: list[int]) -> str:
    either = f"regexp_full_match(text, '{_EITHER}')"
    comma, point, unsettled, dotted = _firsts(
        reader,
        _cells(source, numeric, "[,.]"),
        [
            f"regexp_full_match(text, '{_COMMA}') and not {either}",
            f"regexp_full_match(text, '{_THOUSANDS}') and not {either}",
            either,
            r"regexp_full_match(text, '[+-]?\d*\.\d+')",
        ],
    )
    remedy = f"""Correct it, or add {setting('decimal: ","')}, or "."; or `types:` for text."""
    if comma and (other := point or dotted):
        raise InputError(f"{comma} has a decimal comma, but {other} has a point. {remedy}")
    if unsettled and not (comma or point):
        raise InputError(f"In {unsettled} the comma could mark decimals or thousands. {remedy}")
    return "," if comma else "."
