"""Excel workbooks. A date cell becomes an ISO date, so cells and typed text can share a column."""

import codecs
import struct
import zipfile
import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from functools import cache, cached_property
from pathlib import Path
from xml.etree.ElementTree import ParseError

from xlrd import XLRDError
from xlrd.compdoc import CompDocError
from xlsxwriter.utility import xl_col_to_name

from eskd.base.contract import Column
from eskd.base.errors import InputError
from eskd.base.read_settings import MAX_COLUMNS, MAX_SHEET_CELLS, MAX_WORKBOOK_BYTES
from eskd.load.display_formats import Display
from eskd.load.readers import GridReader, Record
from eskd.load.sheets import CellError, Row, Value, Workbook
from eskd.load.xls import Xls
from eskd.load.xlsx import Xlsx

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls")

_DAMAGED = (
    *(zipfile.BadZipFile, zlib.error, EOFError, ParseError, XLRDError, CompDocError, struct.error),
    *(LookupError, ValueError, StopIteration, AssertionError),
)
# Excel keeps 15 digits of a number.
_EXACT = 1e15


def is_workbook(path: Path) -> bool:
    """CDC WONDER, like many web exports, names tab-separated text `.xls`."""
    if path.suffix.lower() != ".xls":
        return path.suffix.lower() in WORKBOOK_SUFFIXES
    with path.open("rb") as file:
        start = file.read(4096).removeprefix(codecs.BOM_UTF8)
    return start.startswith((b"\xd0\xcf", b"PK", b"<")) or b"\t" not in start


def filled_sheets(path: Path, name: str) -> list[str]:
    status = path.stat()
    return _filled_sheets(path, name, (status.st_size, status.st_mtime_ns))


@cache
def _filled_sheets(path: Path, name: str, _version: object) -> list[str]:
    with _opened(path, name) as book:
        return [sheet for sheet in book.sheet_names if next(book.sheet(sheet).rows, None)]


class SheetReader(GridReader):
    """Time and memory follow the filled cells, however far apart they lie."""

    unit = "row"
    is_text = True

    def grid(self) -> Iterator[Record]:
        for line, cells in self._rows:
            yield line, [self._text(*cell, None) for cell in cells.values()]

    def header(self) -> list[str]:
        return self._titles

    @property
    def positions(self) -> Sequence[int]:
        """A row that has something only where the header has no title is an empty row."""
        if self.columns is None:
            return super().positions
        return [at for at, title in enumerate(self._titles) if title.strip()]

    @property
    def has_decimal_points(self) -> bool:
        return False

    def is_written(self, position: int) -> bool:
        numbers = (cells[position][0] for _, cells in self._body if position in cells)
        return not any(isinstance(number, float) and number % 1 for number in numbers)

    def title(self, position: int) -> str:
        if title := self._titles[position].strip():
            return title
        line = self._first_lines.get(position)
        return f"one with no name, from cell {_cell_name(line, position)}" if line else ""

    def records(self) -> Iterator[Record]:
        read = [(at, (self.columns or {}).get(at)) for at in self.positions]
        if len(self._body) * len(read) > MAX_SHEET_CELLS:
            raise self._too_large()
        self._note_what_is_lost()
        for line, cells in self._body:
            yield (
                line,
                [self._text(*cells[at], column) if at in cells else "" for at, column in read],
            )

    @cached_property
    def _rows(self) -> list[Row]:
        rows, filled = [], 0
        with _opened(self.path, self.name) as book:
            self.is_1904 = book.is_1904
            sheet = book.sheet(self.source.sheet or book.sheet_names[0])
            for row in sheet.rows:
                rows.append(row)
                if (filled := filled + len(row[1])) > MAX_SHEET_CELLS:
                    raise self._too_large()
        self._merged = sheet.merged
        return sorted(rows, key=_line)

    @cached_property
    def _titles(self) -> list[str]:
        cells = self._rows[bisect_left(self._rows, self._header[0], key=_line)][1]
        width = 1 + max(at for at in (0, *cells, *self._first_lines) if at < MAX_COLUMNS)
        if far := [at for at in (*cells, *self._first_lines) if at >= MAX_COLUMNS]:
            cell = _cell_name(self._first_lines.get(far[0], self._header[0]), far[0])
            self.note(f"cells past column {MAX_COLUMNS:,}, such as {cell}, were not read.")
        return [self._text(*cells[at], None) if at in cells else "" for at in range(width)]

    @cached_property
    def _body(self) -> list[Row]:
        """A cell that is merged down a column shows its value in each of those rows."""
        rows = self._rows[bisect_right(self._rows, self._header[0], key=_line) :]
        for top, bottom, left, _ in self._merged:
            spanned = _between(rows, top, bottom)
            if spanned and spanned[0][0] == top and left in spanned[0][1]:
                for _, cells in spanned[1:]:
                    cells[left] = spanned[0][1][left]
        return rows

    @cached_property
    def _first_lines(self) -> dict[int, int]:
        return {at: line for line, cells in reversed(self._body) for at in cells}

    def _note_what_is_lost(self) -> None:
        read = set(self.columns or self.positions)
        errors: dict[int, list[tuple[str, str]]] = {}
        for line, cells in self._body:
            for at, (value, _) in cells.items():
                if isinstance(value, CellError) and at in read:
                    errors.setdefault(at, []).append((_cell_name(line, at), value.text))
        for at, found in errors.items():
            if unset := [cell for cell, text in found if not text]:
                raise InputError(
                    f"{self.name}, cell {unset[0]}: the formula in {self.title(at)} has no stored "
                    f"value ({len(unset):,} in all). Open the workbook in a spreadsheet program, "
                    "recalculate it and save it."
                )
            self.note(
                f"cells of {self.title(at)} that show an error, as {found[0][0]} shows "
                f"{found[0][1]}, were read as blank ({len(found):,} in all). Correct them."
            )
        for top, _, left, right in self._merged:
            covered = [at for at in read if left < at <= right]
            for _, cells in _between(self._body, top, top) if covered else ():
                if left in cells and len(cells) > 1:
                    self.note(
                        f"cell {_cell_name(top, left)} is merged across {self.title(covered[0])}, "
                        "which was read as blank in such rows. Give each column its own cell."
                    )
                    return

    def _text(self, value: Value, display: Display, column: Column | None) -> str:
        """A cell as a CSV file would hold it: 71.0 is the id 71."""
        if isinstance(value, str):
            return value
        if isinstance(value, CellError):
            return ""
        if isinstance(value, bool):
            return str(value).lower()
        if display.unit:
            return _date_text(value, display, column, is_1904=self.is_1904)
        if display.shows == "percent" and column and column.is_percent:
            value *= 100
        if abs(value) >= _EXACT:
            return f"{value:.14E}"
        if value.is_integer():
            return str(int(value)).zfill(display.padded_to(column, self.settings))
        return f"{value:.15g}" if display.shows == "percent" else repr(value)

    def _too_large(self) -> InputError:
        return InputError(
            f"{self.name} has more than {MAX_SHEET_CELLS:,} cells, which is the limit. Save the "
            "sheet as CSV."
        )


def _line(row: Row) -> int:
    return row[0]


def _between(rows: list[Row], first: int, last: int) -> list[Row]:
    return rows[bisect_left(rows, first, key=_line) : bisect_right(rows, last, key=_line)]


def _cell_name(line: int, position: int) -> str:
    return f"{xl_col_to_name(position)}{line}"


def _date_text(days: float, display: Display, column: Column | None, *, is_1904: bool) -> str:
    try:
        elapsed = timedelta(seconds=round(days * 86_400))
        if display.shows == "time" and not (days >= 1 and column and column.kind == "date"):
            hours, seconds = divmod(int(elapsed.total_seconds()), 3600)
            return f"{hours:02}:{seconds // 60:02}:{seconds % 60:02}"
        if is_1904:
            moment = datetime(1904, 1, 1) + elapsed
        elif elapsed.days == 0:
            return "1900-01-00"
        else:
            # Excel takes 1900 for a leap year.
            moment = datetime(1899, 12, 30 + (0 < elapsed.days < 60)) + elapsed
    except (OverflowError, ValueError):
        return f"{days:.15g} in a date's format"
    text = moment.isoformat(" ").removesuffix(" 00:00:00")
    is_month = display.shows == "month" and column and column.precision
    return text.removesuffix("-01") if is_month else text


@contextmanager
def _opened(path: Path, name: str) -> Iterator[Workbook]:
    try:
        with path.open("rb") as file:
            is_zipped = file.read(2) == b"PK"
        if is_zipped:
            with zipfile.ZipFile(path) as archive:
                size = sum(part.file_size for part in archive.infolist())
            if size > MAX_WORKBOOK_BYTES:
                raise InputError(
                    f"{name} unpacks to {size:,} bytes, and the limit is {MAX_WORKBOOK_BYTES:,}. "
                    "Save its sheets as CSV."
                )
        book: Workbook = Xlsx(path) if is_zipped else Xls(path)
        with closing(book):
            yield book
    except _DAMAGED:
        raise InputError(
            f"{name} cannot be read as a workbook. Open it in a spreadsheet program, and save it "
            "as .xlsx with no password."
        ) from None
