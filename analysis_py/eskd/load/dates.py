"""SQL that reads dates in the forms that registries write. An unsettled form is never guessed."""

from eskd.base.contract import YEARS
from eskd.base.read_settings import ReadSettings, setting
from eskd.base.sql import literal

_TIME = r"[ T:]+\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[AaPp][Mm])?$"
_YEAR_FIRST = r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)"
_COMPACT = r"(\d{4})(\d\d)(\d\d)"
_DOTTED = r"(\d\d?)\.(\d\d?)\.(\d{4})"
_SLASHED = r"(\d\d?)[-/](\d\d?)[-/](\d{4})"
_SHORT = r"(\d\d?)[-/.](\d\d?)[-/.](\d\d?)"
_DAY_THEN_NAME = r"(\d\d?)[-/ .]*([A-Za-z]+)[-/ .,]*(\d{4}|\d\d)"
_NAME_THEN_DAY = r"([A-Za-z]+)[-/ .]*(\d\d?)[-/ ,]+(\d{4})"
_NUMBER = r"-?\d+(\.\d+)?"

_MONTHS = "january february march april may june july august september october november december"
_EPOCHS = {
    "sas_days": ("1960-01-01", 1),
    "sas_seconds": ("1960-01-01", 86_400),
    "stata_days": ("1960-01-01", 1),
    "excel_days": ("1899-12-30", 1),
}


def without_time(text: str) -> str:
    return f"regexp_replace({text}, '{_TIME}', '')"


def in_range(day: str) -> str:
    return f"{day} between date '{YEARS[0]}-01-01' and date '{YEARS[1]}-12-31'"


def slashed_date(day: str, order: str) -> str:
    """A date such as 03/04/2010, read in one order. Null for any other form."""
    date = _assemble(day, _SLASHED, order)
    return f"case when regexp_full_match({day}, '{_SLASHED}') then {date} end"


def read_date(day: str, order: str, settings: ReadSettings) -> str:
    """``day`` has no time, and ``order`` is that of the file's dates with slashes."""
    until = settings.two_digit_years_until
    forms = [
        (_YEAR_FIRST, "ymd"),
        (_COMPACT, "ymd" if settings.date_numbers != "sas_seconds" else None),
        (_DOTTED, "mdy" if settings.date_order == "mdy" else "dmy"),
        (_SLASHED, order if order != "ymd" else None),
        (_SHORT, settings.date_order),
        (_DAY_THEN_NAME, "dby"),
        (_NAME_THEN_DAY, "bdy"),
    ]
    readings = [(form, _assemble(day, form, parts, until)) for form, parts in forms if parts]
    if settings.date_numbers:
        epoch, per_day = _EPOCHS[settings.date_numbers]
        days = f"floor(try_cast({day} as double) / {per_day})"
        readings.append(
            (_NUMBER, f"case when abs({days}) < 1e5 then date '{epoch}' + {days}::integer end")
        )
    cases = " ".join(
        f"when regexp_full_match({day}, '{form}') then {read}" for form, read in readings
    )
    return f"case {cases} end"


def why_not_a_date(day: str, settings: ReadSettings) -> str:
    """SQL for the reason, which names the setting that would settle the value if one would."""
    century = "two_digit_years_until: 2025"
    reasons = {}
    if not (settings.date_order and settings.two_digit_years_until):
        reasons[_SHORT] = (
            "is not a date until its order and century are declared. Add `date_order: dmy` (or "
            f"mdy, ymd) and {setting(century)}"
        )
    if not settings.two_digit_years_until:
        reasons[r"\d\d?[-/ .]*[A-Za-z]+[-/ .,]*\d\d"] = (
            f"is not a date until its century is declared. Add {setting(century)}"
        )
    if not settings.date_numbers:
        reasons[r"-?(\d{1,7}|\d{9,})(\.\d+)?"] = (
            "is not a date until its unit is declared: sas_days, sas_seconds, stata_days or "
            f"excel_days. Add {setting('date_numbers: sas_days')}"
        )
    usual = (
        f"is not a date from {YEARS[0]} to {YEARS[1]}. Write a real date, as YYYY-MM-DD or in the "
        "file's own order, with no time zone"
    )
    cases = " ".join(
        f"when regexp_full_match({day}, '{form}') then {literal(reason)}"
        for form, reason in reasons.items()
    )
    return f"case {cases} else {literal(usual)} end" if cases else literal(usual)


def _assemble(day: str, form: str, order: str, until: int | None = None) -> str:
    """``order`` names the form's three groups: year, month, day, or b for a month's name."""
    parts = {
        letter: f"regexp_extract({day}, '^{form}$', {group})"
        for group, letter in enumerate(order, start=1)
    }
    short = f"{until} - ({until} - {parts['y']}::integer) % 100" if until else "null"
    year = f"case length({parts['y']}) when 4 then {parts['y']}::integer when 2 then {short} end"
    if "b" in parts:
        names = _MONTHS.split()
        listed = [*names, *(name[:3] for name in names)]
        parts["m"] = f"(list_position({listed}, lower({parts['b']})) - 1) % 12 + 1"
    return f"try_cast(({year}) || '-' || ({parts['m']}) || '-' || {parts['d']} as date)"
