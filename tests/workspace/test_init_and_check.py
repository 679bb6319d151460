import re

from eskd.base.layout import Workspace
from eskd.base.settings import Settings, read_settings
from support import run_eskd, write_workspace


def test_a_new_workspace_is_checked_as_it_is_filled(tmp_path):
    run_eskd("init", tmp_path)
    assert "There are no patients" in run_eskd("check", tmp_path, status=1).stderr

    write_workspace(
        tmp_path,
        patients="patient_id,sex,birth_date\n1,x,1950-02-31\n",
        death_reports="patient_id,death_date\n1,03/04/2005\n",
    )
    (tmp_path / "data" / "Evidence Forms.tsv").write_text("id\tstart\n1\t2004-01-01\n2\n")
    errors = run_eskd("check", tmp_path, status=1).stderr
    for problem in ("'x' is not a known sex", "'1950-02-31'", "date_order", "Forms.tsv, line 3"):
        assert problem in errors

    write_workspace(
        tmp_path, "read: {date_order: dmy}\nmax_rejected_rows: 1\n", patients="patient_id\n1\n"
    )
    printed = run_eskd("check", tmp_path).stdout
    assert "data/Evidence Forms.tsv: 1 rows of evidence_forms, 1 rejected" in printed
    assert not (tmp_path / "warehouse.duckdb").exists()


def test_init_overwrites_nothing(tmp_path):
    write_workspace(tmp_path, "memory_limit: 1GB\n", patients="patient_id\n1\n")
    run_eskd("init", tmp_path)
    assert (tmp_path / "eskd.yml").read_text() == "memory_limit: 1GB\n"
    assert (tmp_path / "data" / "patients.csv").read_text() == "patient_id\n1\n"
    assert (tmp_path / "data" / "death_reports.csv").read_text().startswith("patient_id,death_date")


def test_the_template_sets_nothing_and_is_valid_once_uncommented(tmp_path):
    run_eskd("init", tmp_path)
    workspace = Workspace(tmp_path)
    assert read_settings(workspace) == Settings()
    text = workspace.settings_file.read_text()
    workspace.settings_file.write_text(re.sub("(?m)^# ", "", text))
    patients = read_settings(workspace).tables["patients"]
    assert (patients.sheet, patients.date_order) == ("People", "dmy")
