"""What is read as missing, and the note that says so wherever the cell showed something."""

import re
from contextlib import suppress
from datetime import date

from eskd.base.contract import Column
from eskd.base.read_settings import ReadSettings, setting
from eskd.base.sql import literal
from eskd.load.cells import Cells
from eskd.load.placement import Placement

MISSING = ("", "na", "n/a", "#n/a", "null", "nan", ".")
_LISTED = 10


def is_missing(text: str, column: Column, settings: ReadSettings) -> str:
    """SQL, for a trimmed text."""
    declared = [] if column.kind == "id" else [value.lower() for value in settings.missing]
    words = ", ".join(map(literal, ["", *_assumed_words(column, settings), *declared]))
    return f"lower({text}) in ({words})"


def missing_dates(settings: ReadSettings) -> list[str]:
    """These are blank in whatever form the file writes them."""
    dates = []
    for value in filter(re.compile(r"\d{4}-\d\d-\d\d").fullmatch, settings.missing):
        with suppress(ValueError):
            dates.append(str(date.fromisoformat(value)))
    return dates


def note_missing_words(cells: Cells, placement: Placement) -> None:
    reader, assumed = cells.reader, "false"
    by_words: dict[tuple[str, ...], list[int]] = {}
    for at, column in placement.present.items():
        by_words.setdefault(_assumed_words(column, reader.settings), []).append(at)
    for words, positions in by_words.items():
        is_word = f"list_contains({list(words)}::varchar[], lower(text))"
        assumed += f" or list_contains({positions}, position) and {is_word}"
    blanked = cells.of(placement.present, assumed)
    if first := blanked.first():
        listed = ", ".join(f'"{text}"' for text in blanked.texts())
        is_open = blanked.of(at for at, c in placement.present.items() if c.name == "end_date")
        titles = [reader.title(at) for at in blanked.columns_where("true")]
        more = f" and {len(titles) - _LISTED:,} more columns" if titles[_LISTED:] else ""
        named = ", ".join(titles[:_LISTED]) + more
        reader.note(
            f"cells such as {first}, in {named}, were read as missing "
            f"({first.times:,} in all)."
            + " A missing end_date is a period that has not ended." * bool(is_open.first())
            + f" Confirm that with {setting(f'missing: [{listed}]')}."
        )


def _assumed_words(column: Column, settings: ReadSettings) -> tuple[str, ...]:
    """The usual words for a missing value, less those that eskd.yml gives a meaning."""
    if column.kind == "id":
        return ()
    settled = [*settings.missing, *settings.codes.get(column.name, ())]
    taken = {"", *(str(value).lower() for value in settled)}
    taken |= {"na"} if column.kind == "country" else set()
    return tuple(word for word in MISSING if word not in taken)
