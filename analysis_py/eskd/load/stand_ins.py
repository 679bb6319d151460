"""Dates that are valid, but stand for something else: no date at all, or only a year."""

from datetime import date, timedelta

from eskd.base.contract import YEARS
from eskd.base.read_settings import setting
from eskd.base.sql import count, literal
from eskd.load.dates import STAND_INS, UNITS
from eskd.load.placement import Placement
from eskd.load.readers import Reader

# A zero gives one of these. They are real days too, so one is named only if it is much the
# commonest date of its column.
_ZEROS = ("1904-01-01", "1960-01-01", "1970-01-01")
_FEWEST, _TIMES_THE_NEXT = 3, 3


def note_stand_ins(reader: Reader, draft: str, placement: Placement) -> None:
    """For the file's rows as they are in the draft."""
    rows = f"{draft} where source_file = {literal(reader.name)}"
    for alias, column, at in placement.columns:
        if column.kind != "date" or at is None:
            continue
        whole = f"{rows} and {column.precision} is null" if column.precision else rows
        for day, times, row in reader.connection.execute(f"""
            select {alias}::varchar, count(*), min(source_row) from {whole}
                and {alias} in {STAND_INS + _ZEROS}
            group by {alias} order by {alias}
        """).fetchall():
            if day not in _ZEROS or _stands_out(reader, whole, alias, day, times):
                reader.note(
                    f"{reader.title(at)} is {day} in {times:,} row(s), first at "
                    f"{reader.place(row)}, and was read as that day. If it stands for no date, "
                    f"add {setting(f'missing: [{day}]')}."
                )
        _note_years_as_days(reader, whole, alias, at)


def _stands_out(reader: Reader, rows: str, alias: str, day: str, times: int) -> bool:
    others = f"select count(*) as times from {rows} and {alias} <> '{day}' group by {alias}"
    commonest = f"select coalesce(max(times), 0) from ({others})"
    return times >= _FEWEST and times >= _TIMES_THE_NEXT * count(reader.connection, commonest)


def _note_years_as_days(reader: Reader, rows: str, alias: str, at: int) -> None:
    """A year in a cell with a date's format is shown, and stored, as that many days."""
    ((first, last, filled),) = reader.connection.execute(
        f"select min({alias}), max({alias}), count({alias}) from {rows}"
    ).fetchall()
    for epoch in {date.fromisoformat(epoch) for epoch, _ in UNITS.values()}:
        low, high = (epoch + timedelta(year) for year in YEARS)
        if filled >= _FEWEST and low <= first < last <= high:
            reader.note(
                f"every date in {reader.title(at)} lies from {first} to {last}, as it would if the "
                f"years {(first - epoch).days} to {(last - epoch).days} had been given a date's "
                "format. They were read as those days. Check the column."
            )
