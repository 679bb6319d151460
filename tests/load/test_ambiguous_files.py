"""What a file settles for itself, what must be declared, and what is refused."""

import shutil
import zipfile
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

from eskd.base.errors import InputError
from eskd.load import workbooks
from load.forms import FORMS, add_sheet, load, load_patients


@pytest.mark.parametrize(
    ("settler", "born"), [("13/01/2000", date(1950, 4, 3)), ("01/13/2000", date(1950, 3, 4))]
)
def test_one_date_anywhere_in_the_file_settles_them_all(data, settler, born):
    filler = "".join(f"x{number},,\n" for number in range(30_000))
    tables, _ = load_patients(
        data, f"patient_id,birth_date,seen\n1,03/04/1950,\n{filler}2,,{settler}\n"
    )
    assert tables["patients"][0][1] == born


@pytest.mark.parametrize(
    ("values", "settings", "expected"),
    [
        ("1,200|2,5", "", [1.2, 2.5]),
        ("1,200|1,200.5", "", [1200, 1200.5]),
        ("1.200,5|3", "", [1200.5, 3]),
        ("1,200|3", "read: {decimal: '.'}", [1200, 3]),
        ("1,200|3", "tables: {patients: {types: {x: text}}}", ["1,200", "3"]),
        ("1.200|3", "read: {decimal: ','}", [1200, 3]),
        ("1,200|a, b", "", ["1,200", "a, b"]),
        ("683.000|2,5", "", [683_000, 2.5]),
        ("683.000|1.234.567", "", [683_000, 1_234_567]),
        ("683.000|0.125", "", [683, 0.125]),
        ("683.000|3", "read: {decimal: '.'}", [683, 3]),
        ("1.5|3", "read: {decimal: ','}", [1.5, 3]),
    ],
)
def test_marks_in_numbers(data, values, settings, expected):
    text = "patient_id;x\n" + "".join(f"{n};{value}\n" for n, value in enumerate(values.split("|")))
    assert [x for _, x in load_patients(data, text, settings)[0]["patient_extras"]] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "birth_date\n1;03/04/1950",
            r"'03/04/1950' \(data/patients.csv, line 2\) could .*date_order: dmy",
        ),
        ("birth_date\n1;03/04/1950\n2;13/13/1950", "no date in the file settles it"),
        (
            "birth_date\n1;13/04/1950\n2;04/13/1950",
            r"line 2\) has the day first.*line 3\).*one order",
        ),
        ("birth_date\n1;09/11/48\n2;13/11/1948", "'09/11/48' .*date_order.*two_digit_years_until"),
        ("birth_date\n1;15MAR48", "its century is declared.*two_digit_years_until"),
        ("birth_date\n1;18336", "'18336' .*date_numbers"),
        ("birth_date\n1;1584230400", "'1584230400' .*date_numbers"),
        ("birth_date\n1;15031950", "'15031950' is not a date"),
        ("birth_date\n1;03.15.1950", "'03.15.1950' is not a date"),
        ("birth_date\n1;1950-03-15T23:00:00Z", "with no time zone"),
        ("x\n1;1,200", "'1,200' .*line 2.* decimals or thousands.*decimal:"),
        ("x\n1;1,5\n2;1.5", "'1,5' .* has a decimal comma, but '1.5' .* has a point"),
        ("x\n1;683.000\n2;12", "'683.000' .*line 2.* point could mark decimals or thousands"),
        (
            "birth_date\n1;03.04.1950\n2;03.15.1950",
            "'03.04.1950' .* would be read with the day first, but '03.15.1950'",
        ),
        (
            "birth_date;death_date\n1;03/04/1950;04/13/2000\n2;15.03.1950;",
            "'15.03.1950' .* has the day first, but '04/13/2000'",
        ),
        ("sex\n1;1", r"'1' is not a known sex.*codes: \{sex"),
        ("DOB;Born\n1;;", "birth_date appears twice, as 'DOB' and 'Born'"),
        ("Died\n1;", "a death is its death_date"),
        pytest.param("x\n1;" + "a" * 2_000_001, "line 2: .*longer than the limit", id="long line"),
        pytest.param(
            ";".join(map(str, range(5000))), "5,001 columns, and the limit is 5,000", id="wide"
        ),
    ],
)
def test_an_ambiguous_file_is_refused_with_the_setting_that_settles_it(data, text, message):
    with pytest.raises(InputError, match=message):
        load_patients(data, f"patient_id;{text}\n")


def test_a_point_is_not_doubted_between_commas_or_in_a_small_number(data):
    assert load_patients(data, "patient_id,x\n1,683.125\n")[0]["patient_extras"] == [("1", 683.125)]
    assert load_patients(data, "patient_id;age_at_start\n1;63.125\n")[0]["patients"][0][2] == 63.125


def test_a_count_with_a_point_is_doubted_between_commas_too(data):
    (data / "population.csv").write_text("country,year,age,population\nDE,2010,0,683.000\n")
    with pytest.raises(InputError, match=r"'683.000' \(data/population.csv, line 2\)"):
        load_patients(data, "patient_id\n1\n")
    tables, _ = load_patients(data, None, "read: {decimal: ','}")
    assert tables["population"][0][-1] == 683_000


def test_a_shared_decimal_comma_does_not_multiply_the_fractions_of_another_file(data):
    with pytest.raises(
        InputError, match=r"'1.250' .* in the thousands, but '0.5' .* decimal point"
    ):
        load_patients(data, "patient_id,x\n1,0.5\n2,1.250\n", "read: {decimal: ','}")


def test_a_column_that_is_not_read_settles_the_order_but_never_contradicts_it(data):
    ignored = "tables: {patients: {ignore: [seen]}}"
    for born, expected in (("03/04/1950", date(1950, 3, 4)), ("13/04/1950", date(1950, 4, 13))):
        text = f"patient_id,birth_date,seen\n1,{born},01/13/2000\n"
        assert load_patients(data, text, ignored)[0]["patients"][0][1] == expected


def test_a_declared_order_that_only_the_file_contradicts_is_questioned(data):
    text = "patient_id,birth_date,seen\n1,03/04/1950,01/13/2000\n"
    (note,) = load_patients(data, text, "read: {date_order: dmy}")[1]
    assert "'01/13/2000' (data/patients.csv, line 2) has the other" in note


def test_settings_for_other_files_do_not_garble_a_file_that_says_what_it_is(data):
    pd.DataFrame({"patient_id": ["1"], "x": [1.234]}).to_parquet(data / "patients.parquet")
    (data / "death_reports.csv").write_text(
        "patient_id,death_date,source\n1,2005-01-01,é\n", "utf-8"
    )
    tables, _ = load_patients(data, None, "read: {decimal: ',', encoding: cp1251}")
    assert (tables["patient_extras"][0][1], tables["death_reports"][0][2]) == (1.234, "é")


def test_a_sas_data_set(data):
    shutil.copy(Path(__file__).parent / "sas" / "patients.sas7bdat", data)
    tables, _ = load_patients(data, None)
    assert [row[:2] + row[3:5] for row in tables["patients"]] == [
        ("0071", date(2010, 3, 15), "female", "Métis"),
        ("71", None, "male", None),
    ]
    # The same day, as a number that has no format.
    settings = "tables: {patients: {rename: {plain: birth_date}, ignore: [BORN]%s}}"
    with pytest.raises(InputError, match=r"sas7bdat, row 1, column birth_date: '18336'"):
        load_patients(data, None, settings % "")
    tables, _ = load_patients(data, None, settings % ", date_numbers: sas_days")
    assert tables["patients"][0][1] == date(2010, 3, 15)


def test_a_bad_cell_is_named_by_its_sheet_and_row(data):
    with xlsxwriter.Workbook(data / "book.xlsx") as book:
        add_sheet(
            book, "Patients", pd.DataFrame({"patient_id": [1, 2], "birth_date": [None, 18336]})
        )
        add_sheet(book, "Deaths", pd.DataFrame({"patient_id": [1]}))
    with pytest.raises(
        InputError, match=r"book.xlsx\[Patients\], row 5, column birth_date: '18336'"
    ):
        load_patients(data, None)
    _, warnings = load_patients(data, None, "read: {date_numbers: excel_days}")
    assert (
        "book.xlsx[Deaths] matches no input table and was not read. Did you mean death_reports?"
        in warnings[0]
    )


def test_a_sheet_is_chosen_and_never_guessed(data):
    with xlsxwriter.Workbook(data / "patients.xlsx") as book:
        for year in (2003, 2004):
            add_sheet(book, str(year), pd.DataFrame({"patient_id": [year]}))
    with pytest.raises(
        InputError, match=r"no sheet named patients, but has: 2003, 2004. .*`sheet:`"
    ):
        load_patients(data, None)
    (data / "patients.xlsx").rename(data / "people.xlsx")
    settings = "tables: {patients: {file: people.xlsx, sheet: '2004'}}"
    assert load_patients(data, None, settings)[0]["patient_extras"] == [("2004",)]


def test_what_was_assumed_is_said(data):
    (data / "patients.csv").write_bytes(b"Extract\npatient_id,race\n1,M\xe9tis\n")
    encoding, caption = load_patients(data, None)[1]
    assert "is not UTF-8 (see line 3)" in encoding
    assert "the header is on line 2" in caption


def test_a_workbook_past_the_limits_is_refused(data, monkeypatch):
    with xlsxwriter.Workbook(data / "patients.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "patient_id")
        sheet.write("XFD1048576", "stray")
    monkeypatch.setattr(workbooks, "MAX_SHEET_CELLS", 1)
    with pytest.raises(InputError, match="more than 1 cells, which is the limit"):
        load_patients(data, None)
    monkeypatch.setattr(workbooks, "MAX_WORKBOOK_BYTES", 1_000_000)
    with zipfile.ZipFile(data / "patients.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(1_000_000))
    with pytest.raises(InputError, match=r"unpacks to .* the limit is 1,000,000"):
        load_patients(data, None)


@pytest.mark.parametrize(
    "form", ["gzip", "parquet", "a workbook per table", "stata", "spss", "sas transport"]
)
def test_a_file_that_was_cut_short_is_refused(data, form):
    FORMS[form](data)
    (path,) = data.glob("population_mortality.*")
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4 + 1])
    with pytest.raises(InputError, match=f"data/{path.name} (is not a whole|cannot be read)"):
        load(data.parent)
