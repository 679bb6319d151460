"""Logs and JSON say what failed and where. Only the terminal and one file quote a value."""

import json
import os
import shutil
import stat

import duckdb
import pytest

from eskd.base.errors import PrivateError
from eskd.base.layout import Workspace
from eskd.base.privacy import check_for_logs, keep_messages, outline
from eskd.base.withholding import WithheldError, withholding_errors
from eskd.refresh import build
from eskd.refresh.summary import read_summary
from eskd.workspace.dbt_plugin import Plugin
from support import run_dbt, write, write_workspace
from workspace.holders import holders_of

CAST = "select cast(name as integer) from (values ('Okafor')) as people (name)"


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    monkeypatch.setenv("ESKD_WORKSPACE", str(tmp_path))
    return Workspace(write(tmp_path, {"data/patients.csv": "", "data/a, b.xlsx": ""}))


def test_an_outline_keeps_only_files_lines_and_input_columns(workspace):
    message = """data/patients.csv, line 7, column sex: 'Okafor' is not a known sex.
data/a, b.xlsx[Okafor], row 2, column Okafor: it is wrong.
data/Okafor, line 1950: the rest of a cell that holds a line break.
The check Okafor failed.
The check feed_patients_not_shrunk failed. Okafor"""
    assert outline(workspace, "It failed", message) == (
        "It failed (data/patients.csv, line 7, column sex: not a known code; data/a, b.xlsx, "
        "row 2; the check feed_patients_not_shrunk). The message may quote patients' values, so "
        f"it is in {workspace.root / 'build_messages.txt'}."
    )


@pytest.mark.parametrize(
    ("name", "message", "is_kept"),
    [
        ("country_assumed", "3 of 1,200 patients have no country", True),
        ("feed_patients_completeness", "patients: 3 of 9 rows have no sex.", True),
        ("dbt_key_patients_patient_id", "The dbt test found 2 failing rows.", True),
        ("feed_patients_drift", "patients: the median of age_at_start is 61.37", False),
        ("feed_profiles", "The feeds could not be profiled: Okafor", False),
        ("manifest_note_1", "3 of 9 rows are Okafor's", False),
        ("own_fit", "3 of 9 rows are Okafor's", False),
        ("something_new", "Okafor", False),
    ],
)
def test_only_a_check_that_holds_counts_alone_keeps_its_words(workspace, name, message, is_kept):
    logged = check_for_logs(workspace, name, message, {"manifest", "own_fit"})
    assert logged == message if is_kept else logged.endswith("build_messages.txt.")
    assert (message in logged) == is_kept


def test_dbt_sees_no_value_in_the_error_of_a_query_or_a_python_model(workspace):
    cursor = Plugin("eskd", {}).modify_cursor(duckdb.connect())
    with pytest.raises(WithheldError, match="failed with ConversionException") as raised:
        cursor.execute(CAST)
    assert "Okafor" not in str(raised.value)
    with pytest.raises(duckdb.BinderException, match="misspelt"):
        cursor.execute("select misspelt")

    @withholding_errors
    def model():
        with pytest.raises(duckdb.ConversionException, match="Okafor"):
            cursor.execute(CAST)
        raise KeyError("Nguyen")

    with pytest.raises(WithheldError, match="failed with KeyError") as raised:
        model()
    assert "Nguyen" not in str(raised.value)
    kept = workspace.messages.read_text()
    assert (kept.count("Could not convert string 'Okafor'"), "Nguyen" in kept) == (1, True)


def test_an_error_of_duckdb_outside_dbt_is_kept_out_of_the_logs(workspace, monkeypatch):
    monkeypatch.setattr(build, "run_dbt", lambda *_: duckdb.execute(CAST))
    with pytest.raises(PrivateError, match="Okafor") as raised:
        build.build(workspace, build.Request({"parts": []}, report=False), print)
    assert "Okafor" not in raised.value.for_logs
    assert holders_of("Okafor", workspace.root) == ["build_messages.txt"]


def test_the_json_of_a_good_build_has_no_note_that_could_quote_a_value(worked, workspace):
    with duckdb.connect(shutil.copy(worked / "warehouse.duckdb", workspace.root)) as connection:
        row = "'manifest_note_9', 'warn', 0, 0, 'data/patients.csv, line 4: Okafor is a total.'"
        connection.execute(f"insert into quality.checks values ({row})")
    summary = read_summary(workspace)
    assert "Okafor" in "".join(summary.lines)
    printed = json.dumps(summary.for_json(workspace), default=str)
    assert "Okafor" not in printed
    assert "A note on the inputs (data/patients.csv, line 4)" in printed


@pytest.mark.skipif(os.name == "nt", reason="uses modes")
@pytest.mark.parametrize(("folder", "file"), [(0o700, 0o600), (0o750, 0o640), (0o555, 0o644)])
def test_the_messages_are_no_more_open_than_the_data(workspace, folder, file):
    workspace.messages.touch()
    workspace.messages.chmod(0o666)
    workspace.data.chmod(folder)
    keep_messages(workspace, "Okafor")
    assert stat.S_IMODE(workspace.messages.stat().st_mode) == file


@pytest.mark.long
def test_plain_dbt_leaves_no_value_in_its_output_log_or_results(tmp_path):
    write_workspace(tmp_path, patients="patient_id,sex\n1,Okafor\n")
    done = run_dbt(tmp_path, "build", "-s", "manifest", "--vars", "{parts: []}", status=1)
    assert "(data/patients.csv, line 2, column sex: not a known code" in done.stdout
    assert "Okafor" not in done.stdout + done.stderr
    assert (tmp_path / "target" / "run_results.json").exists()
    assert holders_of("Okafor", tmp_path) == ["build_messages.txt", "data/patients.csv"]
