"""Rows and ids that only look like data: totals, footnotes, and what a spreadsheet has spoilt."""

import re

from eskd.base.sql import literal
from eskd.load.blanks import MISSING
from eskd.load.cells import Cells, trimmed
from eskd.load.placement import Placement
from eskd.load.readers import Reader

_TOTALS = "totals?|totale|totaal|totalt|gesamt|insgesamt|summe|合計"
# Total Renal Care is a company, so outside an id the word must stand nearly alone.
TOTAL = rf"(?i:(grand |sub-? ?)?({_TOTALS})( (patients|rows|records|count))?[ :=(\d,.)]*)"
_TOTAL_AS_ID = rf"{TOTAL}|(?i:({_TOTALS}) .*|.* ({_TOTALS}):?|(sum|count|mean|average):?|n ?=.*)"
_PROSE = r"[*†‡].*|# .*|.*:( .*)?|.*\pL\pL.*\s.*\pL\pL.*|\(?\d+ (rows?|patients|records)\b.*"

# Excel keeps six digits of a long number, and a float sixteen. R writes only what is exact.
LOST_DIGITS = r"\d([.,]\d+)?(E\+\d\d|e\+(1[5-9]|[2-9]\d))"
SPREADSHEET_ERROR = r"#(VALUE!|REF!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|N/A|#+)"
_EXPONENT = r"\d(\.\d+)?e\+(0\d|1[0-4])"
_WHOLE_FLOAT = r"\d+\.0"
_MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_DATE = rf"\d\d?-{_MONTH}|{_MONTH}-\d\d|(19|20)\d\d-[01]\d-[0-3]\d"
_NOTHING = f"(?i:{'|'.join(map(re.escape, filter(None, MISSING)))})"

# An id or a code of these forms needs the thorough reading, which may have something to say.
ODD_CODE = "|".join([LOST_DIGITS, SPREADSHEET_ERROR, _EXPONENT, _DATE, _NOTHING])
ODD_ID = "|".join([ODD_CODE, _WHOLE_FLOAT, _TOTAL_AS_ID, _PROSE])

_LISTED = 5


def id_positions(placement: Placement) -> list[int]:
    """The columns that say whose row it is."""
    return [
        at
        for at, column in placement.present.items()
        if column.kind == "id" or (column.name == "facility_id" and column.required)
    ]


def are_whole_floats(text: str) -> str:
    """An aggregate: whether every value that has a point ends as 23.0 does."""
    return f"bool_and(regexp_full_match({text}, '{_WHOLE_FLOAT}')) filter (contains({text}, '.'))"


def remark_rows(reader: Reader, source: str, placement: Placement) -> list[int]:
    """Totals and repeated headers anywhere, and words that stand alone below the last full row."""
    ids, fields = id_positions(placement), ", ".join(f"c{at}" for at in reader.positions)
    tests = [f"regexp_full_match(split_part(joined, chr(31), 1), '{TOTAL}')"] if ids else []
    for at in ids:
        title = literal(reader.title(at))
        tests += [f"regexp_full_match(trim(c{at}), '{_TOTAL_AS_ID}')", f"trim(c{at}) = {title}"]
    joined = rf"regexp_replace(concat_ws(chr(31), {fields}), '^[\x1f ]+|[\x1f ]+$', '', 'g')"
    ((last_full, remarks),) = reader.connection.execute(f"""
        select
            max(source_row) filter (not is_alone and not is_total),
            list((source_row, is_total, split_part(joined, chr(31), 1)) order by source_row)
                filter (is_total or is_alone and regexp_full_match(joined, '{_PROSE}'))
        from (
            select
                source_row, joined, not contains(joined, chr(31)) as is_alone,
                ({" or ".join(tests) or "false"}) is true as is_total
            from (select *, {joined} as joined from ({source}))
        )
    """).fetchall()
    found = {
        row: text for row, is_total, text in remarks or () if is_total or row > (last_full or row)
    }
    if found:
        lines = reader.lines_of(list(found)[:_LISTED])
        shown = ", ".join(
            f"{found[row][:60]!r} ({reader.unit} {lines[row]})" for row in sorted(lines)
        )
        reader.note(
            f"rows that look like a total, a footnote or a second header were not read as data "
            f"({len(found):,} in all): {shown}. Remove them, or correct them if they are data."
        )
    return list(found)


def odd_id(at: int) -> str:
    """SQL for an id that ``note_spoilt_codes`` must see. To gather every id would take long."""
    is_odd = f"contains(c{at}, '.') or regexp_full_match({trimmed(f'c{at}')}, '{ODD_CODE}')"
    return f"case when {is_odd} then c{at} end"


def note_spoilt_codes(cells: Cells, placement: Placement) -> None:
    """These may still join, if every file has them alike."""
    positions = [
        at for at in placement.positions("id", "text") if not placement.present[at].is_name
    ]
    codes = cells.of(positions)
    floats = codes.of(codes.columns_where(are_whole_floats("text")))
    ids = cells.of(placement.positions("id"))
    for among, form, problem in (
        (ids, _NOTHING, "looks like a missing id"),
        (codes, _EXPONENT, "is a number written with an exponent"),
        (floats, _WHOLE_FLOAT, "looks like a whole number that was written with a decimal point"),
        (codes, _DATE, "looks like an id or a code that a spreadsheet took for a date"),
    ):
        odd = among.of(positions, f"regexp_full_match(text, '{form}')")
        for at in odd.columns_where("true"):
            if first := odd.of([at]).first():
                cells.reader.note(
                    f"{first} in {cells.reader.title(at)} {problem} ({first.times:,} in all). It "
                    "was read as that text, and matches only the same text. Correct it, or export "
                    "the column again as text."
                )
