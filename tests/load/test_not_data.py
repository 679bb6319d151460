"""Totals, footnotes, spoilt ids, files that were cut off, and stand-ins for a missing value."""

import gzip
from datetime import date

import pytest

from eskd.base.errors import InputError
from load.forms import loaded

IDS = "select patient_id from raw.patients order by 1"
PATIENTS = "patient_id,birth_date,sex\n1,1950-03-15,male\n2,1962-11-22,female\n"
PERIODS = (
    "patient_id,start_date,modality,end_date\n1,2010-03-04,capd,2012-06-25\n2,2010-03-04,capd,"
)
ENDS = "select end_date from raw.treatment_periods where patient_id = '2'"


@pytest.mark.parametrize(
    "row",
    [
        "Total,,",
        "GRAND TOTAL:,2,",
        "Total patients,2",
        "N = 2,,",
        "Source: the registry,,",
        "* provisional,,",
        "(2 rows affected)",
        "patient_id,birth_date,sex",
    ],
)
def test_a_total_or_a_footnote_is_named_and_is_no_patient(data, row):
    rows, notes = loaded(data, IDS, patients=f"{PATIENTS}\n{row}\n")
    assert rows == [("1",), ("2",)]
    assert f"were not read as data (1 in all): {row.split(',')[0]!r} (line 5)" in notes


def test_a_total_is_found_outside_the_column_of_ids(data):
    text = "unit,patient_id\nTotal Renal Care,1\nSubtotal,245\nSum,2\n"
    assert loaded(data, IDS, patients=text)[0] == [("1",), ("2",)]


def test_a_patient_with_only_an_id_is_still_a_patient(data):
    text = "patient_id,sex\nAB CD 1,\nTotaro,male\n123 456 7890,\n"
    assert loaded(data, IDS, patients=text) == ([("123 456 7890",), ("AB CD 1",), ("Totaro",)], "")


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("1.23457E+11", "has lost digits"),
        ('"1,23457E+11"', "has lost digits"),
        ("1.2345678901234568e+17", "has lost digits"),
        ("#REF!", "a spreadsheet's error"),
        ("#N/A", "a spreadsheet's error"),
        ("########", "a spreadsheet's error"),
    ],
)
def test_an_id_that_cannot_be_recovered_is_refused(data, value, message):
    with pytest.raises(InputError, match=f"line 2, column patient_id: .*{message}"):
        loaded(data, IDS, patients=f"patient_id,sex\n{value},male\n")


@pytest.mark.parametrize("column", ["patient_id", "cause_code"])
@pytest.mark.parametrize(
    ("value", "note"),
    [("1e+05", "an exponent"), ("23.0", "a decimal point"), ("02-Jan", "took for a date")],
)
def test_an_id_or_a_code_that_a_program_rewrote_is_named(data, column, value, note):
    row = {"patient_id": "1", "death_date": "2004-01-01", "cause_code": "23"} | {column: value}
    text = f"{','.join(row)}\n{','.join(row.values())}\n"
    rows, notes = loaded(data, f"select {column} from raw.death_reports", death_reports=text)
    assert rows == [(value,)]
    assert f"{value!r} (data/death_reports.csv, line 2) in {column}" in notes
    assert note in notes


def test_an_id_that_looks_missing_is_kept_and_named(data):
    rows, notes = loaded(data, IDS, patients="patient_id\nNA\n")
    assert rows == [("NA",)]
    assert "in patient_id looks like a missing id" in notes


def test_labels_that_look_alike_are_one_group(data):
    text = "patient_id,unit\n1,St Zoë\n2,St\N{NO-BREAK SPACE}Zoe\N{COMBINING DIAERESIS}\n"
    rows, _ = loaded(data, "select distinct unit from raw.patient_extras", patients=text)
    assert rows == [("St Zoë",)]


def test_codes_with_real_decimals_get_no_note(data):
    assert loaded(data, IDS, patients="patient_id,primary_cause_code\n1,250.0\n2,585.6\n")[1] == ""


def test_a_code_with_decimals_is_not_taken_for_another(data):
    settings = "read: {codes: {race: {1: white, 10: black}, x: {99: null}}}"
    query = "select race, x from raw.patients natural join raw.patient_extras order by patient_id"
    rows, _ = loaded(data, query, settings, patients="patient_id,race,x\n1,1.0,9.9\n2,10,99.0\n")
    assert rows == [("white", 9.9), ("black", None)]


@pytest.mark.parametrize(
    "save", [str.encode, lambda t: t.encode("utf-16"), lambda t: gzip.compress(t.encode())]
)
def test_a_file_that_stops_inside_a_date_is_refused(data, save):
    (data / "treatment_periods.csv").write_bytes(save(PERIODS + "2013-11-2"))
    with pytest.raises(InputError, match="line 3: the file stops at '2013-11-2' with no line end"):
        loaded(data, ENDS)
    for whole in ("2013-11-2\n", "2013-11-02"):
        (data / "treatment_periods.csv").write_bytes(save(PERIODS + whole))
        assert loaded(data, ENDS) == ([(date(2013, 11, 2),)], "")


def test_a_file_that_was_cut_off_is_refused_whatever_else_is_wrong_in_it(data):
    with pytest.raises(InputError, match="the file stops at"):
        loaded(data, ENDS, treatment_periods=PERIODS.replace("\n2,", "\n1,") + "2091-11-2")


@pytest.mark.parametrize("day", ["1900-01-01", "2099-12-31"])
def test_a_stand_in_that_another_rule_refuses_is_named_beside_the_refusal(data, day):
    with pytest.raises(InputError, match=rf"Note: .*end_date is {day} .*`missing: \[{day}\]`"):
        loaded(data, ENDS, treatment_periods=f"{PERIODS}{day}\n")


def test_a_file_that_may_stop_short_of_its_last_value_is_named(data):
    assert "line 3: the file stops at ''" in loaded(data, ENDS, treatment_periods=PERIODS)[1]
    assert "stops at '12'" in loaded(data, IDS, patients="patient_id,x\n1,125\n2,12")[1]


@pytest.mark.parametrize("word", ["NA", "#N/A", "null", "."])
def test_a_word_for_missing_is_named_until_it_is_declared(data, word):
    rows, notes = loaded(data, ENDS, treatment_periods=f"{PERIODS}{word}\n")
    assert rows == [(None,)]
    assert "A missing end_date is a period that has not ended" in notes
    assert f'missing: ["{word}"]' in notes
    assert loaded(data, ENDS, f'read: {{missing: ["{word}"]}}') == ([(None,)], "")


def test_a_word_for_missing_can_be_a_value(data):
    settings, text = "read: {codes: {state: {NA: NA}}}", "patient_id,state\n1,NA\n"
    assert loaded(data, "select state from raw.patients", settings, patients=text) == (
        [("NA",)],
        "",
    )


@pytest.mark.parametrize(
    ("written", "declared"),
    [("31/12/9999", "9999-12-31"), ("9999-12-31 23:59:59", "9999-12-31"), ("0000-00-00",) * 2],
)
def test_a_stand_in_outside_the_range_is_refused_with_the_setting_that_blanks_it(
    data, written, declared
):
    with pytest.raises(InputError, match=rf"looks like a stand-in.*`missing: \[{declared}\]`"):
        loaded(data, ENDS, treatment_periods=f"{PERIODS}{written}\n")
    assert loaded(data, ENDS, f"read: {{missing: [{declared}]}}") == ([(None,)], "")


@pytest.mark.parametrize(
    ("days", "named"),
    [
        (["1900-01-01", "01JAN1900", "1950-03-15"], "1900-01-01 in 2"),
        (["1960-01-01"] * 3 + ["1950-03-15"], "1960-01-01 in 3"),
        (["1960-01-01", "1961-01-01"] * 3, None),
    ],
)
def test_a_stand_in_that_is_a_real_day_is_named(data, days, named):
    text = "patient_id,birth_date\n" + "".join(f"{n},{day}\n" for n, day in enumerate(days))
    blanks = "select count(*) - count(birth_date) from raw.patients"
    rows, notes = loaded(data, blanks, patients=text)
    assert rows == [(0,)]
    assert (f"birth_date is {named} row(s)" in notes) if named else not notes
    if named:
        assert f"`missing: [{days[0]}]`" in notes
        assert loaded(data, blanks, f"read: {{missing: [{days[0]}]}}") == ([(int(named[-1]),)], "")
