"""Excel workbooks. A date cell becomes an ISO date, so cells and typed text can share a column."""

import codecs
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property, partial, reduce
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from eskd.base.errors import InputError
from eskd.base.read_settings import MAX_SHEET_CELLS, MAX_WORKBOOK_BYTES
from eskd.load.readers import GridReader, Record, cell_text

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls")

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>')
_ERROR_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+\d+)"[^>]* t="e"')


def is_workbook(path: Path) -> bool:
    """CDC WONDER, like many web exports, names tab-separated text `.xls`."""
    if path.suffix.lower() != ".xls":
        return path.suffix.lower() in WORKBOOK_SUFFIXES
    with path.open("rb") as file:
        start = file.read(4096).removeprefix(codecs.BOM_UTF8)
    return start.startswith((b"\xd0\xcf", b"PK", b"<")) or b"\t" not in start


def filled_sheets(path: Path, name: str) -> list[str]:
    with _opened(path, name) as book:
        _inspect(path, name)
        return [sheet for sheet in book.sheet_names if book.get_sheet_by_name(sheet).height]


class SheetReader(GridReader):
    unit = "row"

    def grid(self) -> Iterator[Record]:
        return ((line, [*map(cell_text, row)]) for line, row in enumerate(self._cells, start=1))

    @cached_property
    def _cells(self) -> list[list[object]]:
        with _opened(self.path, self.name) as book:
            if errors := _inspect(self.path, self.name):
                self.notes.append(
                    f"{self.name}: cells of the workbook that show an error such as #N/A, as "
                    f"{errors[0]} does, are read as blank."
                )
            sheet = book.get_sheet_by_name(self.source.sheet or book.sheet_names[0])
            return [list(row) for row in sheet.to_python(skip_empty_area=False)]


@contextmanager
def _opened(path: Path, name: str) -> Iterator[CalamineWorkbook]:
    try:
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                size = sum(part.file_size for part in archive.infolist())
            if size > MAX_WORKBOOK_BYTES:
                raise InputError(
                    f"{name} unpacks to {size:,} bytes, and the limit is {MAX_WORKBOOK_BYTES:,}. "
                    "Save its sheets as CSV."
                )
        with CalamineWorkbook.from_path(path) as book:
            yield book
    except (CalamineError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(
            f"{name} cannot be read as a workbook ({error}). Save it again, with no password."
        ) from None


def _inspect(path: Path, name: str) -> list[str]:
    status = path.stat()
    return _inspect_once(path, name, (status.st_size, status.st_mtime_ns))


@cache
def _inspect_once(path: Path, name: str, _version: object) -> list[str]:
    """Refuse a sheet that would fill the memory, as one far stray cell can. Return error cells."""
    if not zipfile.is_zipfile(path):
        return []
    errors = []
    with zipfile.ZipFile(path) as archive:
        for part in (part for part in archive.namelist() if "/worksheets/" in part):
            rows, letters, tail = 0, {b"A"}, b""
            with archive.open(part) as file:
                for chunk in iter(partial(file.read, 1 << 22), b""):
                    text, tail = tail + chunk, chunk[-200:]
                    cells = _FILLED_CELL.findall(text)
                    letters.update(column for column, _ in cells)
                    rows = max([rows, *(int(row) for _, row in cells)])
                    errors += _ERROR_CELL.findall(text)[:1]
            columns = max(
                reduce(lambda n, letter: 26 * n + letter - 64, word, 0) for word in letters
            )
            if rows * columns > MAX_SHEET_CELLS:
                raise InputError(
                    f"{name} has a sheet of {rows:,} rows by {columns:,} columns, and the limit is "
                    f"{MAX_SHEET_CELLS:,} cells. Delete any stray cell, or save the sheet as CSV."
                )
    return [cell.decode() for cell in errors]
