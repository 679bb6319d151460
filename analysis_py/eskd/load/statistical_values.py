"""SQL that turns the numbers stored by SAS, Stata and SPSS into what their files show."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from eskd.base.contract import Column
from eskd.base.read_settings import TableSettings
from eskd.base.sql import literal
from eskd.load.dates import UNITS, counted_date
from eskd.load.display_formats import Display
from eskd.load.readers import float_text


@dataclass
class Variable:
    """A column of the file. ``value`` is SQL for it, of the DuckDB type ``kind``.

    ``column`` is what it is read as, if that is known. ``labels`` replace those texts.
    """

    value: str
    kind: str
    written_format: str
    display: Display
    column: Column | None
    labels: Mapping[str, str] = field(default_factory=dict)

    @property
    def stored_text(self) -> str:
        is_float = self.kind in ("DOUBLE", "FLOAT")
        return float_text(self.value, self.kind) if is_float else f"{self.value}::varchar"

    @property
    def date(self) -> str | None:
        """The day, if the format makes it one."""
        unit = self.display.unit if self.display.shows != "time" else None
        return counted_date(self.value, unit) if unit else None

    @property
    def is_whole_day(self) -> bool:
        return bool(self.date and self.column and self.column.kind == "date" and not self._is_month)

    @property
    def is_bad_date(self) -> str:
        return f"{self.value} is not null and {self.date} is null" if self.date else "false"

    def text(self, settings: TableSettings) -> str:
        if self.labels:
            values, labels = (
                ", ".join(map(literal, side)) for side in zip(*self.labels.items(), strict=True)
            )
            label = f"[{labels}][list_position([{values}], {self.stored_text})]"
            return f"coalesce({label}, {self.stored_text})"
        if self.date:
            # With its format beside it, a bad number is never read again in another unit.
            unread = f"{self.stored_text} || {literal(f' in the format {self.written_format}')}"
            return f"coalesce({self._date_text}, {unread})"
        if self.display.shows == "time":
            hours = f"({self._seconds} // 3600)::varchar"
            return f"if(length({hours}) = 1, '0', '') || {hours} || ({self._clock})[3:]"
        if self.display.period:
            mark, in_a_year = self.display.period
            number = f"try_cast(floor({self.value}) as integer) + 1960 * {in_a_year}"
            return (
                f"printf('%d{mark}%02d', ({number}) // {in_a_year}, ({number}) % {in_a_year} + 1)"
            )
        if self.display.shows == "percent" and self.column and self.column.is_percent:
            return float_text(f"round({self.value} * 100, 10)", "DOUBLE")
        if digits := self.display.padded_to(self.column, settings):
            is_short = f"regexp_full_match({self.stored_text}, '[0-9]{{1,{digits}}}')"
            return f"if({is_short}, lpad({self.stored_text}, {digits}, '0'), {self.stored_text})"
        return self.stored_text

    @property
    def _is_month(self) -> bool:
        return self.display.shows == "month" and bool(self.column and self.column.precision)

    @property
    def _date_text(self) -> str:
        day = f"{self.date}::varchar"
        if self._is_month:
            return f"regexp_replace({day}, '-01$', '')"
        if self.is_whole_day:
            return day
        if self.display.shows == "year":
            return f"({day})[:4]"
        if self.display.shows == "moment":
            return f"{day} || coalesce(' ' || nullif({self._clock}, '00:00:00'), '')"
        return day

    @property
    def _seconds(self) -> str:
        per_second = UNITS[self.display.unit or "sas_seconds"][1] // 86_400
        return f"try_cast(floor({self.value} / {per_second}) as bigint)"

    @property
    def _clock(self) -> str:
        return f"(time '00:00:00' + to_seconds({self._seconds} % 86400))::varchar"
