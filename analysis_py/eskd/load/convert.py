"""SQL that converts text to the contract's types. Nothing is left to DuckDB's guesses."""

from collections.abc import Sequence
from dataclasses import dataclass

from eskd.base.contract import Column, RowRule
from eskd.base.read_settings import ReadSettings, setting
from eskd.base.sql import literal
from eskd.load.conventions import MISSING, Conventions, Placed, trimmed
from eskd.load.dates import in_range, read_date, why_not_a_date, without_time
from eskd.load.vocabulary import code_synonyms, fold_sql

_NUMBER = r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?"
_BAND = r"^(\d+) *(\+|(\p{Pd}|to) *\d+)$"
_TYPES = {"date": "date", "number": "double", "integer": "integer"}
_LIMIT = (-1e300, 1e300)


@dataclass(frozen=True)
class Conversion:
    """SQL for a reading of a column, for whether that is valid, and for why not."""

    reading: str
    valid: str
    reason: str


def column_type(column: Column) -> str:
    return _TYPES.get(column.kind, "varchar")


def convert_query(
    source: str,
    columns: Sequence[Placed],
    rules: Sequence[RowRule],
    settings: ReadSettings,
    conventions: Conventions,
) -> str:
    """A query over a reader's rows, with a typed column for each alias.

    It adds ``source_row``, and ``faults``: null for a good row, else a list of column, value and
    reason. Rows with nothing in any field have ``is_blank``.
    """
    cleaned, read, typed, faults = [], [], [], []
    for alias, column, position in columns:
        text, reading = f"{alias}_text", f"{alias}_reading"
        cleaned.append(f"{_clean(column, position, settings)} as {text}")
        value = conventions.plain_number(text) if position in conventions.numeric else text
        conversion = convert(column, value, reading, settings, conventions.date_order)
        read.append(f"{conversion.reading} as {reading}")
        typed.append(
            f"case when {conversion.valid} then {reading}::{column_type(column)} end as {alias}"
        )
        faults.append((f"{text} is not null and {alias} is null", column, text, conversion.reason))
        if column.required and not column.may_be_blank:
            faults.append((f"{text} is null", column, "''", literal("is blank. Fill it in")))
        faults += [
            (rule.broken_when, column, text, literal(rule.reason))
            for rule in rules
            if rule.column == column.name
        ]
    listed = ", ".join(
        f"case when {broken} then {fault(literal(column.name), text, reason)} end"
        for broken, column, text, reason in faults
    )
    return f"""
        with cleaned as (
            select
                {", ".join(cleaned)}, source_row, row_fault,
                concat(*columns('^c[0-9]+$')) as whole_row
            from ({source})
        ),
        readings as (select *, {", ".join(read)} from cleaned),
        typed as (select *, {", ".join(typed)} from readings)
        select
            {", ".join(alias for alias, _, _ in columns)},
            source_row,
            row_fault is null and trim(whole_row) = '' as is_blank,
            case
                when row_fault is not null then [{fault("null", "null", "row_fault")}]
                when {" or ".join(f"({broken})" for broken, *_ in faults)}
                    then list_filter([{listed}], lambda fault: fault is not null)
            end as faults
        from typed
    """


def fault(column: str, value: str, reason: str) -> str:
    return f"{{column_name: {column}::varchar, value: {value}::varchar, reason: {reason}}}"


def inferred_type(text: str) -> str:
    """An aggregate that names the type for a column of the user's own.

    A leading zero marks a code, and so does a whole number too long to be held exactly.
    """
    is_code = f"regexp_matches({text}, '^[+-]?(0[0-9]|[0-9]{{19,}}$)')"
    return f"""case
        when bool_or({is_code}) then 'varchar'
        when bool_and(regexp_full_match({text}, '[+-]?[0-9]+')) then 'bigint'
        when bool_and(regexp_full_match({text}, '{_NUMBER}'))
            and bool_and(isfinite(try_cast({text} as double))) then 'double'
        else 'varchar'
    end"""


def is_mostly_numbers(text: str) -> str:
    """An aggregate: whether a few stray values keep a column from being numbers."""
    loosely = rf"regexp_full_match({text}, '[+-]?\d[\d.,\p{{Zs}}]*')"
    return f"avg({loosely}::int) >= 0.5 and not bool_and(regexp_full_match({text}, '{_NUMBER}'))"


def _clean(column: Column, position: int | None, settings: ReadSettings) -> str:
    """The trimmed text, or null where it says that the value is missing."""
    if position is None:
        return literal(column.default) if column.default else "null::varchar"
    text = trimmed(f"c{position}")
    blanks = {"id": ("",), "country": tuple(word for word in MISSING if word != "na")}
    is_missing = f"lower({text}) in {blanks.get(column.kind, MISSING)}"
    if nothing := [k for k, code in code_synonyms(column, settings).items() if code is None]:
        is_missing += f" or {fold_sql(text)} in ({', '.join(map(literal, nothing))})"
    default = literal(column.default) if column.default else "null"
    return f"case when c{position} is null or {is_missing} then {default} else {text} end"


def convert(
    column: Column, text: str, reading: str, settings: ReadSettings, date_order: str
) -> Conversion:
    """``reading`` is the name that the caller gives to the result's reading."""
    synonyms = {key: code for key, code in code_synonyms(column, settings).items() if code}
    if synonyms:
        cases = " ".join(
            f"when {literal(key)} then {literal(code)}" for key, code in synonyms.items()
        )
        text = f"case {fold_sql(text)} {cases} else {text} end"
    match column.kind:
        case "date":
            day = without_time(text)
            date = read_date(day, date_order, settings)
            return Conversion(date, in_range(reading), why_not_a_date(day, settings))
        case "number" | "integer":
            return _number(column, text, reading)
        case "code":
            reason = (
                f"is not a known {column.name}. Use one of: {', '.join(column.values)}. Or add "
                + setting(f"codes: {{{column.name}: {{yours: {column.values[0]}}}}}")
            )
            return Conversion(text, f"{reading} in {column.values}", literal(reason))
        case "country":
            reason = "is not a country code. Use two letters, such as US"
            valid = f"regexp_full_match({reading}, '[A-Z]{{2}}')"
            return Conversion(f"upper({text})", valid, literal(reason))
        case "note":
            return Conversion(text, "true", "''")
    # A stray quote swallows the rows up to the next one.
    reason = "holds a line break or a control character. Remove it, or look for a stray quote"
    valid = rf"not regexp_matches({reading}, '[\x00-\x08\x0a-\x1f]')"
    return Conversion(text, valid, literal(reason))


def _number(column: Column, text: str, reading: str) -> Conversion:
    if column.is_band:
        text = rf"regexp_replace({text}, '{_BAND}', '\1')"
    number = f"case when regexp_full_match({text}, '{_NUMBER}') then try_cast({text} as double) end"
    span = " from {} to {}".format(*column.limits) if column.limits else ""
    kind = "whole number" if column.kind == "integer" else "number"
    reason = f"is not a {kind}{span}. Check the unit"
    return Conversion(number, number_is_valid(column, reading), literal(reason))


def number_is_valid(column: Column, number: str) -> str:
    low, high = column.limits or _LIMIT
    return f"{number} between {low} and {high}" + f" and {number} % 1 = 0" * (
        column.kind == "integer"
    )
