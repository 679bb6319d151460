import re

import duckdb
import pytest

from eskd.base.layout import Workspace
from eskd.base.settings import Settings, read_settings
from eskd.load.folder import load_folder
from eskd.refresh.cause_codes import unlisted_causes
from support import run_eskd, write, write_workspace


@pytest.mark.long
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
        tmp_path,
        "read: {date_order: dmy}\nmax_rejected_rows: 1\n",
        patients="patient_id,primary_cause_code\n1,007\n",
    )
    printed = run_eskd("check", tmp_path).stdout
    assert "Note: 1 of 1 patients have a primary_cause_code" in printed
    assert "data/Evidence Forms.tsv: 1 rows of evidence_forms, 1 rejected" in printed
    assert not (tmp_path / "warehouse.duckdb").exists()


def test_init_overwrites_nothing(tmp_path):
    write_workspace(tmp_path, "memory_limit: 1GB\n", patients="patient_id\n1\n")
    run_eskd("init", tmp_path)
    assert (tmp_path / "eskd.yml").read_text() == "memory_limit: 1GB\n"
    assert (tmp_path / "data" / "patients.csv").read_text() == "patient_id\n1\n"
    assert (tmp_path / "data" / "death_reports.csv").read_text().startswith("patient_id,death_date")


def test_the_template_only_rounds_counts_and_is_valid_once_uncommented(tmp_path):
    run_eskd("init", tmp_path)
    workspace = Workspace(tmp_path)
    assert read_settings(workspace) == Settings(report={"counts": "rounded"})
    text = workspace.settings_file.read_text()
    workspace.settings_file.write_text(re.sub("(?m)^# ", "", text))
    patients = read_settings(workspace).tables["patients"]
    assert (patients.sheet, patients.date_order) == ("People", "dmy")


def test_unlisted_causes_are_found_by_the_seeds_in_force(tmp_path):
    write_workspace(
        tmp_path,
        patients="""
            patient_id,country,primary_cause,primary_cause_code,death_date,death_cause_code
            listed,US,,250.40,,
            lettered,US,,25000A,2005-01-01,777
            unlisted,US,diabetes,0123,,
            gives_way,FR,diabetes,X99.9,,
            no_code,,,,,
        """,
        evidence_forms="patient_id,start_date\nlisted,2004-01-01\n",
        death_reports="""
            patient_id,death_date,cause_code
            listed,2005-01-01,23
            gives_way,2005-01-01,23
            no_code,2005-01-01,Cardiac_arrest
            unlisted,2005-01-01,
        """,
    )
    load_folder(connection := duckdb.connect(), tmp_path / "data", {}, 0)
    primary, death = unlisted_causes(connection, Workspace(tmp_path), {})
    assert re.match(r"1 of 5 patients .*: '0123' \(1\)\.", primary)
    assert re.match(r"2 of 4 patients .*: '23' \(1\), '777' \(1\)\.", death)

    own = "\ufeffcode,primary_cause,usrds_group,source\n0123,other,other,\n25000,other,other,\n"
    write(tmp_path, {"seeds/primary_cause_codes.csv": own})
    primary, _ = unlisted_causes(connection, Workspace(tmp_path), {})
    assert re.match(r"1 of 5 patients .*: '250.40' \(1\)\.", primary)
