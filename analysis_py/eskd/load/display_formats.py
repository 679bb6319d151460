"""What a display format of Excel, SAS, Stata or SPSS says about the number that it shows."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Literal

from eskd.base.contract import Column
from eskd.base.read_settings import DateUnit, TableSettings


@dataclass(frozen=True)
class Display:
    """``unit`` is what a date or a time counts, and ``shows`` is how much of it is shown.

    A ``period`` is one of Stata's, such as a month: its letter, and how many make a year.
    """

    shows: Literal["number", "percent", "day", "month", "year", "moment", "time"] = "number"
    unit: DateUnit | None = None
    period: tuple[str, int] | None = None
    digits: int = 0

    def padded_to(self, column: Column | None, settings: TableSettings) -> int:
        """The zeros that a format shows are part of an id or a code, and of nothing else."""
        if column is None or not settings.value_labels:
            return 0
        is_code = column.kind in ("id", "text") or settings.types.get(column.name) == "text"
        return self.digits if is_code else 0


_SAS = {
    r"DATETIME|DATEAMPM|MDYAMPM|(E|B|IS)8601(DT|DZ|DX|LX)|NLDATM.*|[A-Z]{3}DFDT": Display(
        "moment", "sas_seconds"
    ),
    r"DT(DATE|MONYY|WKDATX|YEAR|YYQC)|(E|B|IS)8601DN": Display("day", "sas_seconds"),
    r"TIME|TIMEAMPM|HHMM|TOD|(E|B|IS)8601(TM|TZ|LZ)|NLTIM(E|AP)": Display("time", "sas_seconds"),
    r"YEAR|NLDATEYR": Display("year", "sas_days"),
    r"MONYY|YYMON|(MMYY|YYMM)[CDNPS]?|NLDATEYM[LMNS]?|[A-Z]{3}DFMY": Display("month", "sas_days"),
    r"DATE|(DDMMYY|MMDDYY|YYMMDD)[BCDNPS]?|(WEEK|WORD)DAT[EX]|(E|B|IS)8601DA|NLDATE.*|JULIAN|NENGO"
    r"|MINGUO|YYQR?[CDNPS]?|WEEK[UVW]|[A-Z]{3}DF(DD|DE|WDX|WKX)": Display("day", "sas_days"),
    r"PERCENTN?|NLPCT[INP]?": Display("percent"),
}
_SPSS = {
    r"DATETIME|YMDHMS": Display("moment", "spss_seconds"),
    r"[AEJS]?DATE|QYR|WKYR": Display("day", "spss_seconds"),
    r"MOYR": Display("month", "spss_seconds"),
    r"[DM]?TIME": Display("time", "spss_seconds"),
}
_STATA = {
    r"%-?t[cC][Hh][^CcYyNnDd]*": Display("time", "stata_milliseconds"),
    r"%-?t[cC].*": Display("moment", "stata_milliseconds"),
    r"%-?t?d.*": Display("day", "stata_days"),
    r"%-?tw.*": Display(period=("w", 52)),
    r"%-?tm.*": Display(period=("-", 12)),
    r"%-?tq.*": Display(period=("q", 4)),
    r"%-?th.*": Display(period=("h", 2)),
}
# The formats that a workbook may use by their numbers, without spelling them out.
EXCEL_BUILT_IN = (
    dict.fromkeys((9, 10), "0%")
    | dict.fromkeys((14, 15, 16, 22, *range(27, 37), *range(50, 59), *range(71, 82)), "y-m-d")
    | dict.fromkeys((18, 19, 20, 21, 32, 33, 45, 47), "h:m")
    | {17: "mmm-yy", 46: "[h]:m"}
)


def format_name(written: str) -> str:
    """A format of SAS or SPSS without its width: DATE for DATE9."""
    return written.upper().rstrip(".0123456789")


def sas_display(written: str) -> Display:
    return _match(_SAS, format_name(written)) or _zeros(r"[Zz](\d+)\.?0?", written)


def spss_display(written: str) -> Display:
    return _match(_SPSS, format_name(written)) or _zeros(r"N(\d+)(?:\.0)?", written)


def stata_display(written: str) -> Display:
    return _match(_STATA, written) or _zeros(r"%0(\d+)\.0[fg]", written)


@cache
def excel_display(written: str) -> Display:
    first = written.partition(";")[0].lower()
    bare = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^]]*\]|general|standard', "", first)
    if re.search(r"\[[hms]", bare) or (re.search("[hs]", bare) and not re.search("[dy]", bare)):
        return Display("time", "excel_days")
    if re.search("[dmy]", bare):
        return Display("day" if "d" in bare else "month", "excel_days")
    if "%" in bare:
        return Display("percent")
    return Display(digits=len(first)) if re.fullmatch("00+", first) else Display()


def _match(displays: dict[str, Display], name: str) -> Display | None:
    return next((shown for form, shown in displays.items() if re.fullmatch(form, name)), None)


def _zeros(form: str, written: str) -> Display:
    width = re.fullmatch(form, written)
    return Display(digits=int(width[1])) if width else Display()
