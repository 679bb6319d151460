"""An item's rows as CSV, and a page's items as a workbook."""

import csv
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Number
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter

from eskd.base.text import spreadsheet_safe
from eskd.charts.labels import HIDDEN
from eskd.charts.wording import Wording
from eskd.report.catalog import Item
from eskd.report.disclosure.policy import BASE
from eskd.report.disclosure.protect import Protected

_MAX_SHEET_NAME = 31
# The column that marks a figure which a partial build left as it was.
NOT_REBUILT = {"last_refresh": "not rebuilt"}
ROUNDED = {"counts": f"rounded to the nearest {BASE}"}
_ROUNDING = f"Counts are rounded to the nearest {BASE}."
# A sheet has its title, cohort and unit, a line for these notes, and then its headings.
_NOTES_ROW, _HEADINGS_ROW = 3, 4


def write_csv(path: Path, data: Protected, more: Mapping[str, str]) -> None:
    """``more`` are further columns, each with one value for all rows."""
    with path.open("w", newline="", encoding="utf-8-sig") as file:
        writer = csv.writer(file, lineterminator="\n")
        added = [f"eskd_{name}" if name in data.rows else name for name in more]
        writer.writerow([*map(spreadsheet_safe, data.rows.columns), *added])
        for row in _cells(data):
            writer.writerow([*map(spreadsheet_safe, row), *more.values()])


def write_workbook(
    path: Path,
    title: str,
    items: Sequence[tuple[Protected, str]],
    notes: Sequence[str],
    say: Wording,
    is_rounded: bool = False,
) -> None:
    """Each item comes with its own note, which for a pooled one says what it pools.

    ``notes`` go under the contents and under every table.
    """
    rounding = [_ROUNDING] * is_rounded
    options = {"strings_to_formulas": False, "strings_to_urls": False, "nan_inf_to_errors": True}
    with xlsxwriter.Workbook(path, options | {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        heading = book.add_format({"bold": True, "bottom": 1, "text_wrap": True})
        marked = book.add_format({"align": "right", "bg_color": "#d9d9d9"})
        contents = book.add_worksheet("Contents")
        contents.write_string(0, 0, title, bold)
        _write_lines(contents, 1, rounding)
        contents.set_column(0, 0, 34)
        contents.set_column(1, 1, 100)
        _write_lines(contents, len(items) + 3, notes)
        for number, (data, note) in enumerate(items, start=1):
            item, name = data.item, _sheet_name(number, data.item)
            above, below = rounding, [item.table.footnote, note]
            if item.pooling:
                item = replace(item, name=f"{item.name} pooled", title=f"{item.title}, pooled")
                above, below = [*rounding, note], [item.table.footnote]
            contents.write_url(number + 1, 0, f"internal:'{name}'!A1", string=item.name)
            contents.write_string(number + 1, 1, item.title)

            sheet = book.add_worksheet(name)
            sheet.write_string(0, 0, f"{item.name}. {item.title}", bold)
            _write_lines(sheet, 1, [item.cohort, f"Unit: {item.unit}." if item.unit else ""])
            _write_lines(sheet, _NOTES_ROW, [" ".join(above)] * bool(above))
            sheet.write_row(
                _HEADINGS_ROW, 0, [say(column) for column in data.rows.columns], heading
            )
            sheet.set_column(0, len(data.rows.columns), 16)
            sheet.freeze_panes(_HEADINGS_ROW + 1, 0)
            for line, row in enumerate(_cells(data), start=_HEADINGS_ROW + 1):
                for place, cell in enumerate(row):
                    if isinstance(cell, str):
                        sheet.write_string(line, place, cell, marked if cell == HIDDEN else None)
                    elif type(cell) in (int, float):
                        sheet.write_number(line, place, cell)
                    elif isinstance(cell, np.bool_ | Number):
                        sheet.write(line, place, cell)
                    elif cell is not None:
                        sheet.write_string(line, place, str(cell))
            _write_lines(sheet, _HEADINGS_ROW + len(data.rows) + 2, [*filter(None, below), *notes])


def _sheet_name(number: int, item: Item) -> str:
    ending = " pooled" if item.pooling else ""
    name = re.sub(r"[\[\]:*?/\\']", "", f"{number} {item.name}")
    return name[: _MAX_SHEET_NAME - len(ending)] + ending


def _write_lines(sheet: Any, first: int, lines: Sequence[str]) -> None:
    for row, text in enumerate(lines, start=first):
        sheet.write_string(row, 0, text)


def _cells(data: Protected) -> list[list[Any]]:
    values = data.rows.to_numpy(object, copy=True)
    values[pd.isna(values)] = None
    values[data.hidden.to_numpy(bool)] = HIDDEN
    return list(values.tolist())
