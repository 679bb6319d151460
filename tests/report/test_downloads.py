"""What a workbook and a CSV file say beside their figures, and where."""

from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from eskd.charts.wording import Wording
from eskd.report.catalog import Pooling
from eskd.report.downloads import ROUNDED, write_csv, write_workbook
from report.made_up_tables import made_up

DATA = made_up([(2001, 20), (2002, "*")], keys=["year"], counts=["deaths"])


@pytest.mark.parametrize("rounding", ["Counts are rounded to the nearest 5.", ""])
def test_a_sheet_says_above_its_headings_how_it_was_rounded_and_pooled(tmp_path, rounding):
    pooled = replace(DATA, item=replace(DATA.item, name="x" * 40, pooling=Pooling("year", {})))
    sheets = [(DATA, ""), (pooled, "Years are pooled.")]
    write_workbook(tmp_path / "a.xlsx", "Page", sheets, [], Wording({}), bool(rounding))
    book = CalamineWorkbook.from_path(tmp_path / "a.xlsx")
    contents, own, last = (book.get_sheet_by_index(n).to_python() for n in range(3))
    assert contents[1][0] == own[3][0] == rounding
    assert own[4:] == [["Year", "Deaths"], [2001, 20], [2002, "*"]]
    assert last[3][0] == f"{rounding} Years are pooled.".strip()
    assert book.sheet_names[1:] == ["1 Table 1", f"2 {'x' * 22} pooled"]


@pytest.mark.parametrize(
    ("column", "marks", "header"),
    [
        ("deaths", {}, "year,deaths"),
        ("deaths", ROUNDED, "year,deaths,counts"),
        ("counts", ROUNDED, "year,counts,eskd_counts"),
    ],
)
def test_only_a_rounded_csv_file_has_a_further_column(tmp_path, column, marks, header):
    write_csv(tmp_path / "a.csv", made_up([(2001, 20)], keys=["year"], counts=[column]), marks)
    assert (tmp_path / "a.csv").read_text("utf-8-sig").splitlines()[0] == header
