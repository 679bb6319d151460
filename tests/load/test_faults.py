"""A fault is told once, however many rows have it."""

import duckdb
import pytest

from eskd.base.errors import InputError
from eskd.load.folder import load_folder
from support import write_workspace

GOOD = {"patients": "patient_id\n1\n", "evidence_forms": "patient_id,start_date\n1,2004-01-01\n"}


def load(folder, allowed=0, **tables):
    data = write_workspace(folder, **GOOD | tables) / "data"
    return load_folder(duckdb.connect(), data, {}, allowed).warnings


def refusal(folder, allowed=0, **tables):
    with pytest.raises(InputError) as raised:
        load(folder, allowed, **tables)
    return str(raised.value).splitlines()


def test_each_fault_has_one_line_with_its_count_lines_and_values(tmp_path):
    rows = "".join(f"{n},{'xz'[n % 2]},{19000 + n}\n" for n in range(1200))
    born, sex, age, total = refusal(
        tmp_path, patients=f"patient_id,sex,birth_date\ngood,,\n{rows}last,,soon\n"
    )
    assert sex.startswith("data/patients.csv, line 3, column sex: 'x' is not a known sex.")
    assert sex.endswith(
        "The same fault is in 1,200 rows: lines 3, 4, 5, 6, 7 and 1,195 more. "
        "The other values are 'z'."
    )
    assert "'19000'" in born
    assert born.endswith("'19004', '19005' and 1,194 more.")
    assert age.startswith("data/patients.csv, line 1203, column birth_date: 'soon'")
    assert "same fault" not in age
    assert total.startswith("Rows that cannot be read: 1,201.")


def test_overlaps_have_one_line(tmp_path):
    rows = "".join(f"p{n},2004-01-01,2004-03-01,capd\np{n},2004-02-01,,ccpd\n" for n in range(30))
    (line,) = refusal(
        tmp_path, treatment_periods="patient_id,start_date,end_date,modality\n" + rows
    )
    assert "line 3, column start_date: the period of patient 'p0' from 2004-02-01" in line
    assert line.endswith("in 30 rows: lines 3, 5, 7, 9, 11 and 25 more.")


@pytest.mark.parametrize("allowed", [0, 9])
@pytest.mark.parametrize(
    ("table", "column"), [("patients", "birth_date"), ("evidence_forms", "start_date")]
)
def test_a_needed_file_with_no_good_row_is_an_error_that_says_why(tmp_path, allowed, table, column):
    said = " ".join(refusal(tmp_path, allowed, **{table: f"patient_id,{column}\n1,May\n2,June\n"}))
    assert f"data/{table}.csv: every row was rejected (2 in all)" in said
    assert f"line 2, column {column}: 'May' is not a date" in said
    assert "Check the export" not in said


def test_another_file_with_no_good_row_is_a_warning_that_says_why(tmp_path):
    (warning,) = load(tmp_path, 9, death_reports="patient_id,death_date\n1,May\n")
    assert warning.startswith("data/death_reports.csv: every row was rejected (1 in all)")
    assert "'May' is not a date" in warning
    assert not load(tmp_path, 9, death_reports="patient_id,death_date\n1,May\n1,2005-01-01\n")
