"""A workbook's cells load as they show, or with a word on why not."""

import tracemalloc
import zipfile
from contextlib import contextmanager
from datetime import date

import pytest
import xlsxwriter
import xlwt

from eskd.base.errors import InputError
from load.forms import loaded

BIRTHS = "select birth_date from raw.patients"
ENDS = "select end_date from raw.treatment_periods"
PERIOD = [("patient_id", "start_date", "modality", "end_date"), (1, "2010-03-04", "capd")]


@contextmanager
def sheet_of(data, table, rows, **options):
    """A cell is a value, or a value and its display format."""
    with xlsxwriter.Workbook(data / f"{table}.xlsx", options) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            for at, cell in enumerate(row):
                value, shown = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.write(line, at, value, book.add_format({"num_format": shown}))
        yield sheet


def save(data, table, *rows, **options):
    with sheet_of(data, table, rows, **options):
        pass


def rewrite(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new))


@pytest.mark.parametrize(
    ("is_1904", "day"), [(True, date(2010, 3, 15)), (False, date(2006, 3, 14))]
)
def test_days_count_from_the_workbooks_own_day_zero(data, is_1904, day):
    save(data, "patients", ("id", "dob"), (1, 38790), (2, (38790, "d mmm yy")), date_1904=is_1904)
    with pytest.raises(InputError, match=f"excel_days gives {day}"):
        loaded(data, BIRTHS)
    assert loaded(data, BIRTHS, "read: {date_numbers: excel_days}") == ([(day,), (day,)], "")


def test_the_same_holds_in_the_older_format(data):
    book = xlwt.Workbook()
    book.dates_1904, sheet = True, book.add_sheet("Sheet1")
    for at, (title, value) in enumerate([("id", 71), ("dob", 38790), ("death_date", 38791)]):
        sheet.write(0, at, title)
        sheet.write(1, at, value, xlwt.easyxf(num_format_str=["0000", "0", "DD/MM/YY"][at]))
    book.save(data / "patients.xls")
    query = "select patient_id, birth_date, death_date from raw.patients"
    rows, _ = loaded(data, query, "read: {date_numbers: excel_days}")
    assert rows == [("0071", date(2010, 3, 15), date(2010, 3, 16))]


def test_a_cell_is_read_as_its_format_shows_it(data):
    header = ("id", "dob", "zip", "visits", "share", "at", "flag")
    row = [
        (71, "0000"),
        (18323, "mmm-yy"),
        (1002, "00000"),
        (7, "00"),
        (0.07, "0%"),
        (0.5, "h:mm"),
        True,
    ]
    save(data, "patients", header, row)
    save(data, "transplant_reports", ("id", "tx date", "pra"), ("0071", "2004-01-01", (0.07, "0%")))
    query = """
        select zip_code, birth_date, birth_date_precision, visits, share, "at", flag, pra
        from raw.patients natural join raw.patient_extras
        join raw.transplant_reports using (patient_id)
    """
    assert loaded(data, query)[0] == [
        ("01002", date(1950, 3, 1), "month", 7, 0.07, "12:00:00", "true", 7)
    ]


def test_an_error_cell_is_blank_with_a_note_in_both_formats(data):
    with sheet_of(data, "treatment_periods", PERIOD) as sheet:
        sheet.write_formula("D2", "=1/0", None, "#DIV/0!")
    rows, notes = loaded(data, ENDS)
    assert rows == [(None,)]
    assert "cells of end_date that show an error, as D2 shows #DIV/0!" in notes

    (data / "treatment_periods.xlsx").unlink()
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1")
    for line, row in enumerate(PERIOD):
        for at, value in enumerate(row):
            sheet.write(line, at, value)
    sheet.row(1).set_cell_error(3, "#DIV/0!")
    book.save(data / "treatment_periods.xls")
    assert loaded(data, ENDS) == (rows, notes.replace(".xlsx", ".xls"))


@pytest.mark.parametrize("stored", [b"<v>0</v>", b"<v/>", b""])
def test_a_formula_that_was_never_worked_out_is_refused_only_where_it_is_read(data, stored):
    with sheet_of(data, "treatment_periods", PERIOD) as sheet:
        sheet.write_formula("D2", "=B2+30")
    rewrite(data / "treatment_periods.xlsx", b"</f><v>0</v>", b"</f>" + stored)
    with pytest.raises(InputError, match="cell D2: the formula in end_date has no stored value"):
        loaded(data, ENDS)
    assert loaded(data, ENDS, "tables: {treatment_periods: {ignore: [end_date]}}") == (
        [(None,)],
        "",
    )


def test_a_formula_gives_its_stored_value_which_may_be_empty(data):
    with sheet_of(data, "treatment_periods", [*PERIOD, (2, "2010-03-04", "capd")]) as sheet:
        sheet.write_formula("D2", "=B2", None, "2010-04-03")
        sheet.write_formula("D3", '=""', None, "empty")
    rewrite(data / "treatment_periods.xlsx", b"<v>empty</v>", b"<v></v>")
    assert loaded(data, ENDS) == ([(date(2010, 4, 3),), (None,)], "")


def test_a_cell_merged_down_fills_its_rows_and_one_merged_across_is_named(data):
    with sheet_of(data, "patients", [("id", "state", "zip"), (1,), (2,), (3,)]) as sheet:
        sheet.merge_range("B2:B3", "TX")
        sheet.merge_range("B4:C4", "NY")
    rows, notes = loaded(data, "select state, zip_code from raw.patients")
    assert rows == [("TX", None), ("TX", None), ("NY", None)]
    assert "cell B4 is merged across zip" in notes


def test_dates_that_a_spreadsheet_converted_by_half_are_named(data):
    # 4 March 1950 is what 03/04/1950 becomes in the US.
    save(data, "patients", ("id", "dob"), (1, (18326, "m/d/yy")), (2, "22/11/1962"))
    assert "dob mixes dates such as '1950-03-04'" in loaded(data, BIRTHS)[1]
    save(data, "patients", ("id", "dob"), (1, (18337, "m/d/yy")), (2, "22/11/1962"))
    assert loaded(data, BIRTHS)[1] == ""


def test_years_in_date_cells_are_named(data):
    save(data, "patients", ("id", "dob"), *((y, (y, "yyyy-mm-dd")) for y in (1950, 1962, 1971)))
    assert "as it would if the years 1950 to 1971 had been given" in loaded(data, BIRTHS)[1]


def test_a_point_is_doubted_in_typed_text_and_not_in_a_number(data):
    save(data, "patients", ("id", "stored", "typed"), (1, 1.234, "683.000"))
    with pytest.raises(InputError, match=r"'683\.000' .* decimals or thousands"):
        loaded(data, BIRTHS)
    rows, _ = loaded(data, "from raw.patient_extras", "read: {decimal: ','}")
    assert rows == [("1", 1.234, 683_000)]


def test_an_id_past_fifteen_digits_is_refused(data):
    save(data, "patients", ("id",), (123_456_789_012_345,), (1_234_567_890_123_450,))
    with pytest.raises(InputError, match=r"^data/patients.xlsx, row 3, .* has lost digits"):
        loaded(data, BIRTHS)


@pytest.mark.parametrize("cell", ["CL1048576", "XFD1048576", "XFD3", "FAA1"])
def test_a_far_off_cell_is_named_and_takes_no_room(data, cell):
    with sheet_of(data, "death_reports", [("id", "death_date"), (1, "2004-01-01")]) as sheet:
        sheet.write(cell, "stray")
    tracemalloc.start()
    rows, notes = loaded(data, "select patient_id from raw.death_reports")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert rows == [("1",)]
    assert ("stray" if cell == "FAA1" else cell) in notes
    assert peak < 20_000_000


def test_inline_styled_and_escaped_text_and_the_strict_format(data):
    with sheet_of(data, "patients", [("id", "race")], constant_memory=True) as sheet:
        sheet.write("A2", "a_x0041_")
        sheet.write_rich_string("B2", "Mé", xlsxwriter.format.Format({"bold": True}), "tis")
    rewrite(
        data / "patients.xlsx",
        b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        b"http://purl.oclc.org/ooxml/spreadsheetml/main",
    )
    assert loaded(data, "select patient_id, race from raw.patients")[0] == [("a_x0041_", "Métis")]
