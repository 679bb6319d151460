"""The quick way in, for a file that is already in the contract's own form.

It accepts only values that ``convert`` would read the same way. At any other it gives up, and the
file is read again the thorough way. Text is tested after it is stored, once per distinct value.
"""

from collections.abc import Sequence

from eskd.base.contract import YEARS, Column, RowRule
from eskd.base.read_settings import ReadSettings
from eskd.base.sql import Connection, count, literal
from eskd.load.conventions import MISSING, Placed
from eskd.load.convert import column_type, number_is_valid
from eskd.load.dates import in_range
from eskd.load.readers import REFUSALS, Reader

TIDY = r"[!-~\pL]([ -~\pL]*[!-~\pL])?"
PLAIN_NUMBER = r"-?\d+(\.\d+)?"
# An update is held in memory until it ends.
_UPDATE_ROWS = 10_000_000


def applies(columns: Sequence[Placed], settings: ReadSettings) -> bool:
    """A column that must be filled is what tells an empty row."""
    has_filled = any(must_be_filled(column) for _, column, _ in columns)
    is_recoded = any(column.name in settings.codes for _, column, at in columns if at is not None)
    return has_filled and not is_recoded and settings.decimal != ","


def insert_directly(
    reader: Reader, draft: str, columns: Sequence[Placed], rules: Sequence[RowRule]
) -> int | None:
    """Add the file's rows to the draft and count them, or leave it as it was and return None."""
    connection, source = reader.connection, reader.direct_query()
    if source is None:
        return None
    name = literal(reader.name)
    try:
        types = {row[0]: row[1] for row in connection.execute(f"describe {source}").fetchall()}
        query = _query(source, columns, rules, types)
        rows = count(
            connection,
            f"insert into {draft} by name select *, {name} as source_file from ({query})",
        )
    except REFUSALS:
        return None
    own = f"source_file = {name}"
    # As a `where`, the test would be pushed below the `distinct`, and run on every row.
    strays = (
        f"select count(*) filter (not ({test})) "
        f"from (select distinct {alias} from {draft} where {own})"
        for alias, column, at in columns
        if at is not None and (test := _stored_test(column, alias))
    )
    is_plain = not any(count(connection, query) for query in strays)
    if is_plain and ("source_row" in types or _number_rows(connection, draft, own, rows)):
        return rows
    connection.execute(f"delete from {draft} where {own}")
    return None


def _query(
    source: str, columns: Sequence[Placed], rules: Sequence[RowRule], types: dict[str, str]
) -> str:
    values, tests = ["source_row"] if "source_row" in types else [], []
    for alias, column, at in columns:
        value, passes = ("null", []) if at is None else _read(column, f"c{at}", types[f"c{at}"])
        if column.default:
            value = f"coalesce({value}, {literal(column.default)})"
        values.append(f"{value}::{column_type(column)} as {alias}")
        tests += passes + [f"c{at} is not null"] * must_be_filled(column)
    faults = " or ".join(["not is_plain", *(f"({rule.broken_when})" for rule in rules)])
    # A blank makes a test null, which is no fault.
    return f"""
        select * exclude (is_plain), case when {faults} then error('not plain') end as is_blank
        from (select {", ".join(values)}, {" and ".join(tests)} as is_plain from ({source}))
    """


def _read(column: Column, field: str, file_type: str) -> tuple[str, list[str]]:
    """SQL for the value, and for the tests of a date or a number on its way in."""
    if file_type == "DATE" and column.kind == "date":
        return field, [in_range(field)]
    text = f"{field}::varchar" if must_be_filled(column) else f"nullif({field}::varchar, '')"
    if column.kind == "date":
        span = f"{text} between '{YEARS[0]}' and '{YEARS[1] + 1}'"
        return text, [f"{text} like '____-__-__'", span]
    if column.kind in ("number", "integer"):
        number = f"try_cast({text} as double)"
        is_plain = f"regexp_full_match({text}, '{PLAIN_NUMBER}')"
        return number, [is_plain, number_is_valid(column, number)]
    return text, []


def _stored_test(column: Column, text: str) -> str | None:
    is_tidy = f"regexp_full_match({text}, '{TIDY}')"
    match column.kind:
        case "code" | "label":
            return f"{text} in {column.values}"
        case "country":
            return f"regexp_full_match({text}, '[A-Z]{{2}}')"
        case "id":
            return is_tidy
        case "text":
            return f"{is_tidy} and lower({text}) not in {MISSING}"
        case "note":
            return f"{is_tidy} and lower({text}) not in {MISSING} and not contains({text}, ',')"
    return None


def _number_rows(connection: Connection, draft: str, own: str, rows: int) -> bool:
    """Rows are stored in the file's order. Numbering them on the way in would use only one core."""
    ((first, last),) = connection.execute(
        f"select min(rowid), max(rowid) from {draft} where {own}"
    ).fetchall()
    if not rows:
        return True
    if last - first + 1 != rows:
        return False
    # A checkpoint may move the rows between updates, so each finds its own first row.
    for done in range(0, rows, _UPDATE_ROWS):
        first = count(
            connection, f"select min(rowid) from {draft} where {own} and source_row is null"
        )
        connection.execute(
            f"update {draft} set source_row = rowid - {first} + {done + 1} "
            f"where {own} and rowid between {first} and {first + _UPDATE_ROWS - 1}"
        )
    return True


def must_be_filled(column: Column) -> bool:
    return column.required and not column.may_be_blank
