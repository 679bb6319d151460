"""The binary workbooks of Excel 97 to 2003."""

import io
from collections.abc import Iterator
from pathlib import Path

import xlrd

from eskd.load.display_formats import EXCEL_BUILT_IN, Display, excel_display
from eskd.load.sheets import CellError, Row, Sheet, Value


class Xls:
    def __init__(self, path: Path) -> None:
        self._book = xlrd.open_workbook(
            str(path), logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
        self.is_1904 = bool(self._book.datemode)
        self.sheet_names: list[str] = self._book.sheet_names()
        self._displays = [self._display(style.format_key) for style in self._book.xf_list]

    def sheet(self, name: str) -> Sheet:
        sheet = self._book.sheet_by_name(name)
        merged = [(top + 1, end, left, right - 1) for top, end, left, right in sheet.merged_cells]
        return Sheet(self._rows(sheet), merged)

    def close(self) -> None:
        self._book.release_resources()

    def _display(self, number: int) -> Display:
        own = self._book.format_map.get(number)
        return excel_display(EXCEL_BUILT_IN.get(number) or (own and own.format_str) or "")

    def _rows(self, sheet: xlrd.sheet.Sheet) -> Iterator[Row]:
        for index in range(sheet.nrows):
            cells = {
                at: (_value(cell), self._displays[cell.xf_index])
                for at, cell in enumerate(sheet.row(index))
                if cell.value != ""
            }
            if cells:
                yield index + 1, cells


def _value(cell: xlrd.sheet.Cell) -> Value:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return CellError(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    return cell.value if isinstance(cell.value, str) else float(cell.value)
