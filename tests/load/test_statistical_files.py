"""What SAS, Stata and SPSS files say about their own values is believed."""

import shutil
import struct
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from eskd.base.errors import InputError
from eskd.load import statistical
from load.forms import loaded

WRITERS = {"dta": pyreadstat.write_dta, "sav": pyreadstat.write_sav, "xpt": pyreadstat.write_xport}
BIRTHS = "select birth_date, birth_date_precision from raw.patients"
OWN = "select * exclude (patient_id) from raw.patient_extras"
# 15 March 2010, counted from 1960 and from 14 October 1582.
DAYS, SPSS_SECONDS = 18_336, 13_487_990_400


def save(data, name, options=None, **columns):
    length = len(next(iter(columns.values())))
    table = pd.DataFrame({"patient_id": [str(n + 1) for n in range(length)]} | columns)
    WRITERS[name.rpartition(".")[2]](table, data / name, **(options or {}))


def formats(**written):
    return {"variable_format": written}


def labels(**columns):
    return {"variable_value_labels": columns}


@pytest.mark.parametrize(
    ("suffix", "written", "number"),
    [
        ("dta", "%tdDD/NN/CCYY", DAYS),
        ("dta", "%-td", DAYS),
        ("dta", "%tcDD/NN/CCYY_HH:MM", DAYS * 86_400_000 + 5_000_000),
        ("xpt", "WORDDATE18.", DAYS),
        ("xpt", "EURDFDD10.", DAYS),
        ("xpt", "DTDATE9.", DAYS * 86_400),
        ("sav", "WKYR10", SPSS_SECONDS),
    ],
)
def test_a_date_is_read_by_its_format_whatever_the_setting(data, suffix, written, number):
    save(data, f"patients.{suffix}", formats(birth_date=written), birth_date=[float(number)])
    assert loaded(data, BIRTHS, "read: {date_numbers: excel_days}") == (
        [(date(2010, 3, 15), None)],
        "",
    )


def test_a_stata_month_is_a_birth_month_and_no_other_date(data):
    settings = "read: {date_numbers: stata_days}"
    save(data, "patients.dta", formats(birth_date="%tm"), birth_date=[602.0, -1])
    assert loaded(data, BIRTHS, settings)[0] == [
        (date(2010, 3, 1), "month"),
        (date(1959, 12, 1), "month"),
    ]
    for written, message in (("%tm", "'2010-03' is a month.*%tm"), ("%tq", "'2110q03' is not")):
        save(data, "death_reports.dta", formats(death_date=written), death_date=[602.0])
        with pytest.raises(InputError, match=message):
            loaded(data, BIRTHS, settings)


@pytest.mark.parametrize("column", ["birth_date", "seen"])
def test_a_bad_date_costs_its_row_and_nothing_if_it_is_not_read(data, column):
    save(data, "patients.sav", formats(**{column: "DATETIME20"}), **{column: [6e12, SPSS_SECONDS]})
    ids = "select patient_id from raw.patients"
    with pytest.raises(InputError, match=f"patients.sav, row 1.*{column}.*DATETIME20"):
        loaded(data, ids)
    assert loaded(data, ids, "max_rejected_rows: 1")[0] == [("2",)]
    assert loaded(data, ids, f"tables: {{patients: {{ignore: [{column}]}}}}") == (
        [("1",), ("2",)],
        "",
    )


def test_only_the_columns_in_use_are_asked_for(data, monkeypatch):
    asked = []

    def read(*arguments, **options):
        asked.append(options.get("usecols"))
        return pyreadstat.read_xport(*arguments, **options)

    monkeypatch.setitem(statistical._FORMATS, ".xpt", (read, statistical.sas_display))
    save(data, "cancers.xpt", other=[1.0], diagnosis_date=["2004-01-01"])
    loaded(data, "select 1")
    assert asked == [None, ["patient_id", "diagnosis_date"]]


@pytest.mark.parametrize("version", [5, 8])
def test_a_transport_file_is_read_in_parts_and_only_if_it_is_one_whole_data_set(
    data, monkeypatch, version
):
    monkeypatch.setattr(statistical, "CHUNK_CELLS", 20)
    table = pd.DataFrame({"id": [f"{n:03}" for n in range(30)], "x": np.arange(1.0, 31)})
    pyreadstat.write_xport(table, path := data / "patients.xpt", file_format_version=version)
    query = "select source_row, x from raw.patients natural join raw.patient_extras order by 1"
    assert loaded(data, query)[0] == [(n, n) for n in range(1, 31)]
    whole = path.read_bytes()
    for content, message in (
        (whole[:-80], "not a whole"),
        (whole + whole[240:], "several data sets"),
    ):
        path.write_bytes(content)
        monkeypatch.setattr(statistical, "CHUNK_CELLS", 2000)
        with pytest.raises(InputError, match=message):
            loaded(data, query)


def test_a_float_is_read_at_its_own_width(data):
    narrow = pd.DataFrame({"patient_id": np.float32([71]), "bmi": np.float32([27.1])})
    narrow.to_stata(data / "patients.dta", write_index=False)
    assert loaded(data, "from raw.patient_extras") == ([("71", 27.1)], "")
    narrow.assign(patient_id=np.float32([123_456_789])).to_stata(data / "patients.dta")
    with pytest.raises(InputError, match=r"patient_id: '1.2345679E\+08' .* has lost digits"):
        loaded(data, OWN)


@pytest.mark.parametrize("width", [4, 5, 7])
def test_a_number_that_sas_cut_to_its_length_is_read_as_it_was_typed(width):
    typed = [3.14, -27.1, 0.001, 18_336, 0, 1234.5]
    cut = [struct.unpack(">d", struct.pack(">d", n)[:width].ljust(8, b"\0"))[0] for n in typed]
    assert cut != typed
    assert statistical._as_typed(np.array(cut), width).tolist() == typed


@pytest.mark.parametrize(("suffix", "written"), [("xpt", "Z5."), ("dta", "%05.0f"), ("sav", "N5")])
def test_the_zeros_of_a_format_belong_to_a_code_and_not_to_a_number(data, suffix, written):
    save(
        data, f"patients.{suffix}", formats(zip_code=written, x=written), zip_code=[1002.0], x=[7.0]
    )
    query = "select zip_code, x from raw.patients, raw.patient_extras"
    assert loaded(data, query)[0] == [("01002", 7)]


def test_a_label_never_replaces_an_id_a_code_or_a_number(data):
    named = labels(
        facility_id={101: "General", 102: "General"},
        modality={1: "CAPD", 2: "Home HD"},
        weight_kg={999: "Unknown"},
    )
    columns = {"facility_id": [101, 102], "modality": [1, 2], "weight_kg": [99.9, 999]}
    save(data, "forms.dta", named, start_date=["2004-01-01"] * 2, **columns)
    query, settings = (
        f"select {', '.join(columns)} from raw.evidence_forms",
        "tables: {evidence_forms: {file: forms.dta%s}}",
    )
    rows, notes = loaded(data, query, settings % "")
    assert rows == [("101", "capd", 99.9), ("102", "home_hd", 999)]
    assert "101 in facility_id is labelled 'General'. The column holds ids" in notes
    assert "codes: {weight_kg: {999: null}}" in notes
    rows, notes = loaded(
        data, query, settings % ", codes: {weight_kg: {999: null}, modality: {1: ccpd}}"
    )
    assert rows == [("101", "ccpd", 99.9), ("102", "home_hd", None)]
    assert "1 in modality is labelled 'CAPD', but was read as ccpd" in notes


@pytest.mark.parametrize(
    ("name", "named", "settings", "expected", "note"),
    [
        ("shift", {1: "Day", 2: "Night"}, "", ["Day", "Night"], "read by its labels"),
        ("shift", {1: "Day", 2: "Night"}, "value_labels: false", [1, 2], ""),
        ("shift", {1: "Day", 2: "Night"}, "types: {shift: number}", [1, 2], "was read as 1"),
        ("shift", {1: "Day", 2: "Night"}, "codes: {shift: {2: Late}}", ["Day", "Late"], ""),
        ("centre", {1: "General", 2: "General"}, "", [1, 2], "two of them have one label"),
        ("centre_id", {1: "North", 2: "South"}, "", [1, 2], "named as an id"),
        ("visits", {2: "Two or more"}, "", [1, 2], "some have no label"),
        ("visits", {2: "Two or more"}, "types: {visits: text}", ["1", "Two or more"], ""),
    ],
)
def test_labels_name_the_groups_of_an_own_column(data, name, named, settings, expected, note):
    save(data, "patients.sav", labels(**{name: named}), **{name: [1, 2]})
    rows, notes = loaded(data, OWN, f"tables: {{patients: {{{settings}}}}}")
    assert [value for (value,) in rows] == expected
    assert note in notes


def test_a_known_code_outlasts_a_label_in_another_language(data):
    save(
        data,
        "patients.sav",
        labels(sex={"M": "Männlich"}, country={"DE": "Deutschland"}),
        sex=["M"],
        country=["DE"],
    )
    assert loaded(data, "select sex, country from raw.patients") == ([("male", "DE")], "")


@pytest.mark.parametrize("catalogue", ["formats.sas7bcat", "FORMATS.SAS7BCAT", "labels.sas7bcat"])
def test_a_sas_catalogue_applies(data, catalogue):
    shutil.copy(Path(__file__).parent / "sas" / "formats.sas7bcat", data / catalogue)
    save(data, "patients.xpt", formats(sex="SEXF6.", donor="SEXF."), sex=[1.0, 2], donor=[2.0, 2])
    query = "select sex, donor from raw.patients join raw.patient_extras using (patient_id)"
    assert sorted(loaded(data, query)[0]) == [("female", "Female"), ("male", "Female")]


@pytest.mark.parametrize(
    ("name", "options", "mark"),
    [
        ("patients.sav", {"missing_ranges": {"x": [{"lo": 98, "hi": 99}]}}, 99),
        ("patients.dta", {"missing_user_values": {"x": ["a"]}}, "a"),
    ],
)
def test_a_value_that_the_file_calls_missing_is_blank_with_a_note(data, name, options, mark):
    save(data, name, options, x=[5.0, mark, None])
    rows, notes = loaded(data, OWN)
    assert rows == [(5,), (None,), (None,)]
    assert "were read as blank in x (1)." in notes
