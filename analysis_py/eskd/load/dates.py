"""SQL that reads dates in the forms that registries write. An unsettled form is never guessed."""

from dataclasses import dataclass

from eskd.base.contract import YEARS
from eskd.base.read_settings import DateUnit, ReadSettings, setting
from eskd.base.sql import literal

YEAR_FIRST = r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)"
DOTTED = r"(\d\d?)\.(\d\d?)\.(\d{4})"
SLASHED = r"(\d\d?)[-/](\d\d?)[-/](\d{4})"
# Eight digits are a date such as 20100315.
BARE_NUMBER = r"-?(\d{1,7}|\d{9,})(\.\d+)?"
YEAR = r"\d{4}(\.0)?"

_TIME = r"[ T:]+\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[AaPp][Mm])?$"
_COMPACT = r"(\d{4})(\d\d)(\d\d)"
_SHORT = r"(\d\d?)[-/.](\d\d?)[-/.](\d\d?)"
_DAY_THEN_NAME = r"(\d\d?)[-/ .]*([A-Za-z]+)[-/ .,]*(\d{4}|\d\d)"
_NAME_THEN_DAY = r"([A-Za-z]+)[-/ .]*(\d\d?)[-/ ,]+(\d{4})"
_NUMBER = r"-?\d+(\.\d+)?"

_NAMES = "january february march april may june july august september october november december"
_MONTHS = [*_NAMES.split(), *(name[:3] for name in _NAMES.split())]
# A point stands only after the month, since 1950.03 may be a year with decimals.
_MONTH_FORMS = {
    r"(\d{4})[-/m](\d\d?)": "ym",
    r"(\d\d?)[-/.](\d{4})": "my",
    rf"((?i:{'|'.join(_MONTHS)}))[-/ .,]*(\d{{4}}|\d\d)": "by",
}
_MONTH = "|".join(_MONTH_FORMS)

# Day zero, and how many of the unit make a day.
UNITS: dict[DateUnit, tuple[str, int]] = {
    "excel_days": ("1899-12-30", 1),
    "excel_1904_days": ("1904-01-01", 1),
    "sas_days": ("1960-01-01", 1),
    "stata_days": ("1960-01-01", 1),
    "unix_days": ("1970-01-01", 1),
    "sas_seconds": ("1960-01-01", 86_400),
    "spss_seconds": ("1582-10-14", 86_400),
    "unix_seconds": ("1970-01-01", 86_400),
    "stata_milliseconds": ("1960-01-01", 86_400_000),
}

# What databases, spreadsheets and clerks write in place of a date that they do not have.
STAND_INS = (
    *("0001-01-01", "1111-11-11", "1753-01-01", "1800-01-01", "1899-12-30", "1899-12-31"),
    *("1900-01-01", "2099-01-01", "2099-12-31", "2999-12-31", "3000-01-01", "4712-12-31"),
    *("8888-08-08", "9999-01-01", "9999-09-09", "9999-12-31"),
)
_NO_DAY = r"[-/.0]+|[-/.9]{8,}|1900-01-00|00?[-/.]0?1[-/.]1900|0?1/00?/1900"


@dataclass(frozen=True)
class DateReading:
    """How to read one column's dates. Each method takes SQL for a text with no time of day.

    ``order`` is that of dates with slashes. If ``holds_years``, every bare number in the column
    could be a year, and none is read as a count of days. Only if ``may_be_partial`` is a month or
    a year accepted, as its first day.
    """

    settings: ReadSettings
    order: str = "dmy"
    is_1904: bool = False
    holds_years: bool = False
    may_be_partial: bool = False
    years: tuple[int, int] = YEARS

    def date(self, day: str) -> str:
        unit, until = self.settings.date_numbers, self.settings.two_digit_years_until
        forms = [
            (YEAR_FIRST, "ymd"),
            (_COMPACT, None if unit and UNITS[unit][1] > 1 else "ymd"),
            (DOTTED, "mdy" if self.settings.date_order == "mdy" else "dmy"),
            (SLASHED, self.order if self.order != "ymd" else None),
            (_SHORT, self.settings.date_order),
            (_DAY_THEN_NAME, "dby"),
            (_NAME_THEN_DAY, "bdy"),
            *(_MONTH_FORMS.items() if self.may_be_partial else ()),
        ]
        readings = {form: _assemble(day, form, parts, until) for form, parts in forms if parts}
        if self.holds_years:
            first_day = f"make_date({day}[:4]::integer, 1, 1)"
            readings[YEAR] = first_day if self.may_be_partial else "null"
        if unit:
            readings[_NUMBER] = self._counted(day, unit)
        return _by_form(day, readings)

    def precision(self, day: str) -> str:
        return _by_form(day, {_MONTH: "'month'"} | ({YEAR: "'year'"} if self.holds_years else {}))

    def why_not(self, day: str, date: str) -> str:
        """The reason for a refusal, which names the setting that would settle the value."""
        century, reasons = "two_digit_years_until: 2025", {}
        if not (self.settings.date_order and self.settings.two_digit_years_until):
            reasons[_SHORT] = (
                "is not a date until its order and century are declared. Add `date_order: dmy` (or "
                f"mdy, ymd) and {setting(century)}"
            )
        if not self.may_be_partial:
            reasons[_MONTH] = (
                "is a month, such as Stata's format %tm gives, and not a day. Write the whole date"
            )
        if not self.settings.two_digit_years_until:
            reasons[r"(\d\d?)?[-/ .]*[A-Za-z]+[-/ .,]*\d\d"] = (
                f"is not a date until its century is declared. Add {setting(century)}"
            )
        if self.holds_years:
            reasons[YEAR] = (
                "looks like a year, as all the numbers of this column do, and is not read as a "
                "count of days. Write the whole date"
            )
        said = {form: literal(reason) for form, reason in reasons.items()}
        if not self.settings.date_numbers:
            said[BARE_NUMBER] = self._under_each_unit(day)
        refusal = "is not a date from {} to {}".format(*self.years)
        usual = literal(
            f"{refusal}. Write a real date, as YYYY-MM-DD or in the file's own order, with no time "
            "zone"
        )
        before, after = map(literal, setting("missing: [{}]").split("{}"))
        stand_in = (
            f"'{refusal}, and looks like a stand-in. If it means that there is no date, add ' || "
            f"{before} || coalesce({date}::varchar, {day}) || {after}"
        )
        is_stand_in = (
            f"{date} in {STAND_INS} or regexp_full_match({day}, '{_NO_DAY}') and {day} <> '0'"
        )
        return f"case when {is_stand_in} then {stand_in} else {_by_form(day, said, usual)} end"

    def _counted(self, number: str, unit: DateUnit) -> str:
        unit = "excel_1904_days" if unit == "excel_days" and self.is_1904 else unit
        return counted_date(f"try_cast({number} as double)", unit)

    def _under_each_unit(self, number: str) -> str:
        """A number too small to be many days is not shown as seconds."""
        shown = []
        for unit, (_, per_day) in UNITS.items():
            date = self._counted(number, unit)
            is_likely = (
                f"{in_range(date, self.years)} and abs({number}::double) >= {(per_day - 1) * 30}"
            )
            shown.append(f"case when {is_likely} then '{unit} gives ' || {date} end")
        choose = f". Name the unit that your export uses with {setting('date_numbers:')}"
        dates = f"nullif(concat_ws(', ', {', '.join(shown)}), '')"
        return f"""'is a number, and not a date until its unit is declared. ' || coalesce(
            'Of the units, ' || {dates} || {literal(choose)},
            'No unit makes it a date. Write the date as YYYY-MM-DD'
        )"""


def without_time(text: str) -> str:
    return f"regexp_replace({text}, '{_TIME}', '')"


def in_range(day: str, years: tuple[int, int] = YEARS) -> str:
    return f"{day} between date '{years[0]}-01-01' and date '{years[1]}-12-31'"


def counted_date(number: str, unit: DateUnit) -> str:
    """Null where the year would have more than four digits."""
    epoch, per_day = UNITS[unit]
    days = f"floor({number} / {per_day})"
    span = f"date '0001-01-01' - date '{epoch}' and date '9999-12-31' - date '{epoch}'"
    return f"case when {days} between {span} then date '{epoch}' + {days}::integer end"


def date_in_order(day: str, order: str) -> str:
    """A date such as 03/04/2010 or 03.04.2010, read in one order. Null for any other form."""
    return _by_form(day, {form: _assemble(day, form, order) for form in (SLASHED, DOTTED)})


def _by_form(text: str, results: dict[str, str], otherwise: str = "null") -> str:
    cases = (f"when regexp_full_match({text}, '{form}') then {r}" for form, r in results.items())
    return f"case {' '.join(cases)} else {otherwise} end"


def _assemble(day: str, form: str, order: str, until: int | None = None) -> str:
    """``order`` names the form's groups: year, month, day, or b for a month's name."""
    parts = {"d": "'1'"} | {
        letter: f"regexp_extract({day}, '^{form}$', {group})"
        for group, letter in enumerate(order, start=1)
    }
    short = f"{until} - ({until} - {parts['y']}::integer) % 100" if until else "null"
    year = f"case length({parts['y']}) when 4 then {parts['y']} when 2 then ({short})::varchar end"
    if "b" in parts:
        parts["m"] = f"(list_position({_MONTHS}, lower({parts['b']})) - 1) % 12 + 1"
    return f"try_cast(({year}) || '-' || ({parts['m']}) || '-' || {parts['d']} as date)"
